; A per-user installer. It adds Cutline to "Open with", and leaves the choice of default program to the user.
; build.sh defines VERSION, FILES (the folder of what is installed), OUTPUT and COMPRESSOR.
Target amd64-unicode
Name "Cutline"
OutFile "${OUTPUT}"
SetCompressor /SOLID ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true
Icon "../../assets/icons/cutline.ico"
UninstallIcon "../../assets/icons/cutline.ico"

!define CLASSES "Software\Classes"
!define PHOTO "${CLASSES}\Cutline.Photo"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Cutline"
!define SHCNE_ASSOCCHANGED 0x08000000

InstallDir "$LOCALAPPDATA\Programs\Cutline"
InstallDirRegKey HKCU "${UNINSTALL}" "InstallLocation"

Page directory
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

; A test keeps this list the same as the program's.
!macro ForEachEnding STEP
  !insertmacro ${STEP} jpg
  !insertmacro ${STEP} jpeg
  !insertmacro ${STEP} jpe
  !insertmacro ${STEP} mpo
  !insertmacro ${STEP} tif
  !insertmacro ${STEP} tiff
  !insertmacro ${STEP} heic
  !insertmacro ${STEP} heif
  !insertmacro ${STEP} hif
  !insertmacro ${STEP} avif
  !insertmacro ${STEP} png
  !insertmacro ${STEP} apng
  !insertmacro ${STEP} webp
  !insertmacro ${STEP} jxl
  !insertmacro ${STEP} dng
  !insertmacro ${STEP} nef
  !insertmacro ${STEP} nrw
  !insertmacro ${STEP} cr2
  !insertmacro ${STEP} cr3
  !insertmacro ${STEP} arw
  !insertmacro ${STEP} sr2
  !insertmacro ${STEP} pef
  !insertmacro ${STEP} kdc
  !insertmacro ${STEP} iiq
  !insertmacro ${STEP} raf
  !insertmacro ${STEP} rw2
  !insertmacro ${STEP} orf
!macroend

!macro Register ENDING
  WriteRegStr HKCU "${CLASSES}\.${ENDING}\OpenWithProgids" "Cutline.Photo" ""
!macroend

; The ending's keys stay, since other programs share them.
!macro Unregister ENDING
  DeleteRegValue HKCU "${CLASSES}\.${ENDING}\OpenWithProgids" "Cutline.Photo"
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i ${SHCNE_ASSOCCHANGED}, i 0, p 0, p 0)"
!macroend

Section
  SetOutPath "$INSTDIR"
  File "${FILES}/cutline.exe"
  File "${FILES}/cutlinew.exe"
  File "${FILES}/licences.txt"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Cutline.lnk" "$INSTDIR\cutlinew.exe"

  WriteRegStr HKCU "${PHOTO}" "" "Photo"
  WriteRegStr HKCU "${PHOTO}\DefaultIcon" "" "$INSTDIR\cutlinew.exe,0"
  WriteRegStr HKCU "${PHOTO}\shell\open" "FriendlyAppName" "Cutline"
  WriteRegStr HKCU "${PHOTO}\shell\open\command" "" '"$INSTDIR\cutlinew.exe" "%1"'
  !insertmacro ForEachEnding Register

  WriteRegStr HKCU "${UNINSTALL}" "DisplayName" "Cutline"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" "DisplayIcon" "$INSTDIR\cutlinew.exe"
  WriteRegStr HKCU "${UNINSTALL}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL}" "NoRepair" 1
  !insertmacro TellExplorer
SectionEnd

; Only what was installed goes. The journal, drafts and settings stay, and so does anything else in the folder.
Section "Uninstall"
  ClearErrors
  Delete "$INSTDIR\cutlinew.exe"
  Delete "$INSTDIR\cutline.exe"
  IfErrors 0 programs_are_gone
    Abort "Cutline is still running. Close it, and uninstall again."
  programs_are_gone:

  Delete "$INSTDIR\licences.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Cutline.lnk"

  !insertmacro ForEachEnding Unregister
  DeleteRegKey HKCU "${PHOTO}"
  DeleteRegKey HKCU "${UNINSTALL}"
  !insertmacro TellExplorer
SectionEnd

# Sourced by build.sh: a Wine of its own, and the tests that need the installer or a screen.

CLASSES='HKCU\Software\Classes'
UNINSTALL_KEY='HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Cutline'
started=()

fail() {
  echo "Failed: $*" >&2
  exit 1
}

# Waits until a command succeeds. The limit only keeps a failure from hanging.
wait_for() {
  local what=$1 deadline=$((SECONDS + 120))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for $what"
    sleep 0.2
  done
}

# Starts a display and a new Wine prefix. Neither touches the user's own, and both end with the script.
start_wine() {
  export WINEPREFIX=$WORK/prefix WINEARCH=win64 WINEDEBUG=-all LC_ALL=C.UTF-8
  # No offers to download .NET or a browser, and no entries in the user's menus.
  export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
  unset WAYLAND_DISPLAY
  trap stop_wine EXIT

  rm -rf "$WINEPREFIX" "$WORK/display" "$WORK/home"
  mkdir "$WINEPREFIX" "$WORK/home"
  Xvfb -displayfd 3 -noreset -screen 0 1400x900x24 3>"$WORK/display" 2>/dev/null &
  started+=($!)
  wait_for "the display" test -s "$WORK/display"
  export DISPLAY=:$(<"$WORK/display")
  HOME=$WORK/home openbox >/dev/null 2>&1 &
  started+=($!)

  # Wine links the prefix's Documents and Desktop to those in the home folder.
  HOME=$WORK/home wineserver --persistent
  HOME=$WORK/home wine wineboot --init 2>/dev/null
  local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
  [[ -e $library ]] || $MINGW-gcc -shared -o "$library" packaging/windows/process-prng.c -ladvapi32
}

stop_wine() {
  wineserver --kill || true
  kill "${started[@]}" 2>/dev/null || true
}

# Where a path with Windows' variables in it is on this system.
unix_path() {
  wine winepath --unix "$(wine cmd /c "echo $1" | tr -d '\r')"
}

is_registered() {
  wine reg query "$@" >/dev/null 2>&1
}

registered_endings() {
  wine reg query "$CLASSES" /s | tr -d '\r' | awk '/^HKEY/ { key = $0 } /^ +Cutline\.Photo / { print key }' |
    sed -n 's/.*\\\.\(.*\)\\OpenWithProgids$/\1/p' | sort
}

test_install() {
  local installer=$1 version=$2
  installed=$(unix_path '%LOCALAPPDATA%\Programs\Cutline')
  shortcut=$(unix_path '%APPDATA%\Microsoft\Windows\Start Menu\Programs\Cutline.lnk')
  wine "$installer" /S

  [[ $(wine "$installed/cutline.exe" --version) == "cutline $version" ]] || fail "the installed program does not run"
  [[ -s $installed/licences.txt && -s $shortcut ]] || fail "the licences or the Start menu's entry are missing"
  is_registered "$UNINSTALL_KEY" /v UninstallString || fail "Windows is not told how to uninstall"
  [[ $(wine reg query "$CLASSES"'\Cutline.Photo\shell\open\command') == *'\Programs\Cutline\cutlinew.exe" "%1"'* ]] ||
    fail "the command that opens a photo is not registered"
  diff <(registered_endings) <(sed -n 's/^  !insertmacro ${STEP} //p' packaging/windows/cutline.nsi | sort) ||
    fail "not every ending is registered"
  echo "The installer installs."
}

title_matches() {
  [[ $(xdotool getactivewindow getwindowname 2>/dev/null) == $1 ]]
}

shows_a_picture() {
  (($(import -window root -crop 300x200+400+300 -format %k info:) > 500))
}

# Opens a photo in the installed program, steps to the next, and captions and saves that twice.
test_window() {
  local photos="$WINEPREFIX/drive_c/My photos" sample=assets/samples/2-dusk-rotated-right.jpg caption
  mkdir "$photos"
  cp $sample "$photos/a.jpg"
  cp $sample "$photos/b.jpg"
  wine "$installed/cutlinew.exe" 'C:\My photos\a.jpg' &
  local window=$!

  wait_for "the first photo" title_matches 'a.jpg*'
  wait_for "a picture" shows_a_picture
  xdotool key Right
  wait_for "the second photo" title_matches 'b.jpg*'
  for caption in "Over the bay" "Under the bridge"; do
    xdotool key --delay 200 ctrl+e ctrl+a
    xdotool type "$caption"
    wait_for "the edit" title_matches '•*'
    xdotool key ctrl+s
    wait_for "the save" title_matches 'b.jpg*'
  done
  xdotool key ctrl+q
  wait_for "the window to close" has_ended $window
  wait $window || fail "the window ended with an error"

  [[ $(wine "$installed/cutline.exe" info 'C:\My photos\b.jpg') == *"$caption"* ]] || fail "the caption is not saved"
  cmp $sample "$photos/a.jpg" || fail "the other photo has changed"
  [[ $(ls -A "$photos" | xargs) == "a.jpg b.jpg" ]] || fail "the saves left files behind"
  echo "The window opens, steps, captions and saves."
}

has_ended() {
  ! kill -0 "$1" 2>/dev/null
}

test_uninstall() {
  wine "$installed/uninstall.exe" /S
  # The uninstaller hands over to a copy of itself.
  wait_for "the uninstaller" is_uninstalled

  [[ ! -e $installed && ! -e $shortcut ]] || fail "the uninstaller left files"
  [[ -z $(registered_endings) ]] && ! is_registered "$CLASSES\\Cutline.Photo" || fail "the uninstaller left registrations"
  [[ -d $(unix_path '%LOCALAPPDATA%\Cutline\data\journal') ]] || fail "the uninstaller took the journal"
  echo "The uninstaller uninstalls."
}

is_uninstalled() {
  ! is_registered "$UNINSTALL_KEY"
}

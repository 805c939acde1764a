# Builds target\cutline-VERSION-setup.exe. It needs the Windows SDK, Python and Inno Setup 6.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
[string] $root = Resolve-Path "$PSScriptRoot\..\.."
Set-Location $PSScriptRoot
New-Item -ItemType Directory -Force "$root\target" | Out-Null

[string] $compiler = (Get-ChildItem "${env:ProgramFiles(x86)}\Windows Kits\10\bin\*\x64\rc.exe")[-1].FullName
& $compiler /nologo /fo "$root\target\cutline.res" cutline.rc
# A static C runtime spares users the redistributable.
$env:RUSTFLAGS = '-C target-feature=+crt-static'
foreach ($program in 'cutline', 'cutlinew') {
    cargo rustc --release --locked --features windows-launcher --bin $program '--' -C "link-arg=$root\target\cutline.res"
}
python "$root\packaging\check-licences.py" --notices | Set-Content "$root\target\licences.txt"
[string] $version = (& "$root\target\release\cutline.exe" --version).Split(' ')[1]
& "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" "/DVersion=$version" cutline.iss

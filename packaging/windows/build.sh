#!/usr/bin/env bash
# Cross-builds the Windows programs and target/cutline-VERSION-setup.exe, and tests both under Wine. It installs what it
# needs on Debian or Ubuntu. With --dev it uses the quicker dev profile, and leaves the installer in target/wine.
set -euo pipefail
cd "$(dirname "$0")/../.."
source packaging/debian-packages.sh
source packaging/windows/wine.sh

TARGET=x86_64-pc-windows-gnu
MINGW=x86_64-w64-mingw32
WORK=$PWD/target/wine

case "$*" in
  "") profile=release programs=target/$TARGET/release installer_folder=$PWD/target compressor=lzma ;;
  --dev) profile=dev programs=target/$TARGET/debug installer_folder=$WORK compressor=zlib ;;
  *) echo "Usage: $0 [--dev]" >&2 && exit 2 ;;
esac

# Without rustup's target, Debian's compiler builds the standard library from its source.
choose_compiler() {
  if [[ -d $(rustc --print target-libdir --target $TARGET) ]]; then
    cargo_test=(cargo test)
  else
    install_missing rustc-web cargo-web rust-web-src
    cargo_test=(env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo test -Zbuild-std)
  fi
}

# One run of Cargo builds both programs and tests them, so the installer holds the very files that passed.
build_and_test_commands() {
  local resources=$WORK/resources.o
  if [[ packaging/windows/cutline.rc -nt $resources || assets/icons/cutline.ico -nt $resources ]]; then
    $MINGW-windres --include-dir packaging/windows packaging/windows/cutline.rc "$resources"
  fi
  CUTLINE_WINDOWS_RESOURCES=$resources CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine \
    "${cargo_test[@]}" --locked --target $TARGET --profile $profile --features windows-launcher --test program
}

build_installer() {
  local files=$WORK/files program
  mkdir -p "$files"
  for program in cutline.exe cutlinew.exe; do
    $MINGW-strip -o "$files/$program" "$programs/$program"
    [[ $($MINGW-objdump -h "$files/$program") == *.rsrc* ]] || fail "$program has no icon"
  done
  packaging/check-licences.py --notices --target $TARGET >"$files/licences.txt"
  makensis -V2 -WX -DVERSION="$version" -DFILES="$files" -DOUTPUT="$installer" -DCOMPRESSOR=$compressor \
    packaging/windows/cutline.nsi
}

install_missing gcc-mingw-w64-x86-64 nsis wine wine64 xvfb openbox xdotool imagemagick fonts-dejavu-core python3 \
  "${WINDOW_PACKAGES[@]}"
choose_compiler
mkdir -p "$WORK"
start_wine

build_and_test_commands
version=$(wine "$programs/cutline.exe" --version | cut -d' ' -f2)
installer=$installer_folder/cutline-$version-setup.exe
build_installer

test_install "$installer" "$version"
test_window
test_uninstall
echo "Built and tested $installer"

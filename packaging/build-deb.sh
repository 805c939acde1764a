#!/usr/bin/env bash
# Builds target/cutline_VERSION_ARCH.deb. Set MAINTAINER to "Name <address>" before publishing one.
set -euo pipefail
umask 022
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/packaging/debian-packages.sh"
source "$root/packaging/linux/layout.sh"
install_missing dpkg-dev python3

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tree=$work/debian/cutline
lay_out "$root" "$tree/usr"
"$root/packaging/check-licences.py" --notices >"$tree/usr/share/doc/cutline/copyright"

# dpkg-shlibdeps sees only what is linked. The window's libraries are loaded at run time.
touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O "$tree/usr/bin/cutline" | sed 's/^shlibs:Depends=//')
version=$("$tree/usr/bin/cutline" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)
mkdir "$tree/DEBIAN"
cat >"$tree/DEBIAN/control" <<CONTROL
Package: cutline
Version: $version
Architecture: $architecture
Maintainer: ${MAINTAINER:-Cutline project <cutline@example.invalid>}
Section: graphics
Priority: optional
Installed-Size: $(du -sk "$tree/usr" | cut -f1)
Depends: $linked$(printf ', %s' "${WINDOW_PACKAGES[@]}"), hicolor-icon-theme
Recommends: xdg-desktop-portal | zenity, fonts-noto-cjk
Description: photo viewer and metadata editor
 Cutline shows Exif, TIFF and TIFF/EP photos, steps through bursts, and edits
 captions and copyright. A save never recompresses the picture, and can be
 undone byte for byte.
CONTROL
(cd "$tree" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
mkdir -p "$root/target"
dpkg-deb --root-owner-group --build "$tree" "$root/target/cutline_${version}_$architecture.deb"

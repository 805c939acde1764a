#!/usr/bin/env bash
# Compares Cutline's speed with that of other programs, and prints the table of docs/performance.md.
# It builds Cutline, unless CUTLINE names a binary. `--help` lists the options.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

source "$root/packaging/debian-packages.sh"
install_missing "${WINDOW_PACKAGES[@]}" xvfb openbox feh libvips-tools exiv2 libimage-exiftool-perl libheif-examples \
  python3-numpy python3-pil python3-xlib

if [[ -z ${CUTLINE:-} ]]; then
  cargo build --release --locked --manifest-path "$root/Cargo.toml"
  CUTLINE=${CARGO_TARGET_DIR:-$root/target}/release/cutline
fi

# Debian's packages are for its own Python, which another one on the path may hide.
exec "${PYTHON:-/usr/bin/python3}" -B "$root/benchmarks/compare/main.py" --cutline "$CUTLINE" "$@"

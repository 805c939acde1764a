#!/usr/bin/env bash
# Builds Cutline and opens the samples, or the files and folders given.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/packaging/debian-packages.sh"

command -v cc >/dev/null || WINDOW_PACKAGES+=(gcc libc6-dev)
install_missing "${WINDOW_PACKAGES[@]}" || echo "Some window libraries could not be installed; trying without them." >&2
(($#)) || set -- "$root/assets/samples"
exec cargo run --release --manifest-path "$root/Cargo.toml" -- "$@"

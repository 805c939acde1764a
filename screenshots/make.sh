#!/usr/bin/env bash
# Regenerates the screenshots from a copy of the samples, on a display of its own. CUTLINE may name a built program.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/packaging/debian-packages.sh"

if [[ ${1:-} != --on-display ]]; then
  install_missing "${WINDOW_PACKAGES[@]}" "${TEST_PACKAGES[@]}" fonts-noto-cjk
  [[ -n ${CUTLINE:-} ]] || cargo build --release --manifest-path "$root/Cargo.toml"
  exec xvfb-run -a -s "-screen 0 1600x1000x24" "$0" --on-display
fi

cutline=${CUTLINE:-${CARGO_TARGET_DIR:-$root/target}/release/cutline}
work=$(mktemp -d)
trap 'kill $(jobs -p) && wait; rm -rf "$work"' EXIT
export XDG_DATA_HOME=$work/data XDG_CONFIG_HOME=$work/config
unset WAYLAND_DISPLAY
install -D /dev/stdin "$work/config/cutline/settings.json" <<<'{"version": 1, "cell-size": 270}'
cp -r "$root/assets/samples" "$work/samples"
"$cutline" set "$work"/samples/2-*.jpg --headline "Dusk on the lake" --keyword dusk --keyword 湖 --keyword парус \
  --caption $'The last boat comes home at dusk.\n夕暮れ、最後の舟が帰る。\nПоследняя лодка возвращается домой.'

press() { for key in "$@"; do xdotool key "$key" && sleep 0.7; done; }
write() { xdotool type --delay 30 "$1" && sleep 0.7; }
shoot() { sleep 1.5 && import -window "$(xdotool getactivewindow)" -strip "$root/screenshots/$1.png"; }

openbox 2>/dev/null &
sleep 1
xdotool mousemove 0 0
"$cutline" "$work/samples" &
sleep 4
press Right Right Right && shoot viewer
press Next ctrl+e && shoot editor
press Escape g shift+Right shift+Right && shoot grid
press ctrl+d && write /photos/client && shoot deliver
press Escape p End ctrl+e && write " Seen from the pier." && press ctrl+s && shoot unknown-tags

#!/usr/bin/env bash
# Installs Cutline for this user under ~/.local, or removes it with --uninstall. Settings, drafts and the journal stay.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/packaging/linux/layout.sh"
bin=$HOME/.local/bin
share=${XDG_DATA_HOME:-$HOME/.local/share}
list=$share/doc/cutline/installed-files

uninstall() {
  [[ -f $list ]] || return 0
  xargs -0 rm -f -- <"$list"
  rm "$list"
  rmdir --ignore-fail-on-non-empty "$share/doc/cutline"
}

case ${1:-} in
  --uninstall)
    uninstall
    echo "Cutline is removed."
    ;;
  "")
    stage=$(mktemp -d)
    trap 'rm -rf "$stage"' EXIT
    lay_out "$root" "$stage"
    uninstall
    # A desktop session may not have ~/.local/bin on its PATH.
    entry=$stage/share/applications/cutline.desktop
    { grep -v '^Exec=' "$entry" && printf 'Exec="%s" %%F\n' "$bin/cutline"; } >"$stage/entry"
    mv "$stage/entry" "$entry"
    mkdir -p "$bin" "$share/doc/cutline"
    { printf '%s\0' "$bin/cutline" && find "$stage/share" -type f -printf '%P\0' |
      while IFS= read -rd '' file; do printf '%s\0' "$share/$file"; done; } >"$list"
    install "$stage/bin/cutline" "$bin"
    cp -R "$stage/share/." "$share"
    echo "Cutline is installed as $bin/cutline."
    ;;
  *)
    echo "usage: $0 [--uninstall]" >&2
    exit 2
    ;;
esac
if command -v update-desktop-database >/dev/null && [[ -d $share/applications ]]; then
  update-desktop-database "$share/applications"
fi

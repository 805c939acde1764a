# Sourced by the package build and the per-user install, so that both install the same files.

# Builds the program, and lays it out with its desktop files under the folder $2. $1 is the checkout.
lay_out() {
  local root=$1 prefix=$2 generated size
  cargo build --release --locked --manifest-path "$root/Cargo.toml"
  install -Dm755 "${CARGO_TARGET_DIR:-$root/target}/release/cutline" "$prefix/bin/cutline"
  install -Dm644 -t "$prefix/share/applications" "$root/packaging/linux/cutline.desktop"
  install -Dm644 -t "$prefix/share/metainfo" "$root"/packaging/linux/*.metainfo.xml
  install -Dm644 -t "$prefix/share/icons/hicolor/scalable/apps" "$root/assets/icons/cutline.svg"
  for size in 16 24 32 48 64 128 256 512; do
    install -Dm644 "$root/assets/icons/cutline-$size.png" "$prefix/share/icons/hicolor/${size}x$size/apps/cutline.png"
  done
  generated=$(mktemp -d)
  "$prefix/bin/cutline" manual "$generated"
  gzip -9n "$generated"/*.1
  install -Dm644 -t "$prefix/share/man/man1" "$generated"/*.1.gz
  install -Dm644 "$generated/cutline.bash" "$prefix/share/bash-completion/completions/cutline"
  install -Dm644 -t "$prefix/share/zsh/vendor-completions" "$generated/_cutline"
  install -Dm644 -t "$prefix/share/fish/vendor_completions.d" "$generated/cutline.fish"
  rm -r "$generated"
  install -Dm644 -t "$prefix/share/doc/cutline" "$root"/docs/*.md
}

#!/usr/bin/env bash
# Fuzzes each target for SECONDS (default 600). Needs `cargo install cargo-fuzz`.
# Usage: fuzz/run.sh [SECONDS [FOLDER_OF_MORE_SEEDS...]]
set -euo pipefail
cd "$(dirname "$0")/.."
cargo test --lib write_fuzz_seeds -- --ignored
for target in parse decode save; do
  mkdir -p "fuzz/corpus/$target"
  cargo fuzz run --sanitizer none --debug-assertions "$target" "fuzz/corpus/$target" fuzz/corpus/seeds "${@:2}" -- \
    -max_total_time="${1:-600}" -max_len=16384 -timeout=10 -malloc_limit_mb=1024
done

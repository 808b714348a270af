#!/usr/bin/env bash
# The fuzz targets are a workspace of their own, so nothing else would notice if they stopped compiling.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/common.sh
need c++:g++
cargo fmt --manifest-path fuzz/Cargo.toml --check
cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target --all-targets -- -D warnings

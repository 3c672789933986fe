#!/usr/bin/env bash
# Builds the core natively with assertions, ASan and UBSan, and tests it against brute force on random theories.
# Usage: scripts/fuzz-core.sh [RUNS [FIRST_SEED]]
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p build

# As one unit it compiles several times faster. api.cc is for WebAssembly alone.
for source in $(find wasm/core -name "*.cc" | sort) wasm/test/fuzz.cc; do
  [[ $source == */api.cc ]] || echo "#include \"$source\""
done | "${CXX:-clang++-14}" -x c++ - -I. -std=c++20 -O1 -g -Wall -Wextra -Werror \
  -fsanitize=address,undefined -fno-sanitize-recover=all -o build/fuzz-core
build/fuzz-core "${1:-6000}" "${2:-0}"

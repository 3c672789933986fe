#!/usr/bin/env bash
# Builds the core natively with assertions, ASan and UBSan, and tests it against brute force on random theories.
# Usage: scripts/fuzz-core.sh [RUNS [FIRST_SEED]]
# Without arguments it tries fixed seeds, which must reach every technique, and then some that depend on the commit.
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p build

# As one unit it compiles several times faster. api.cc is for WebAssembly alone.
for source in $(find wasm/core -name "*.cc" | sort) wasm/test/fuzz.cc; do
  [[ $source == */api.cc ]] || echo "#include \"$source\""
done | "${CXX:-clang++-14}" -x c++ - -I. -std=c++20 -O1 -g -Wall -Wextra -Werror \
  -fsanitize=address,undefined -fno-sanitize-recover=all -o build/fuzz-core
fuzz() { echo "scripts/fuzz-core.sh $1 $2" && build/fuzz-core "$1" "$2"; }
fuzz "${1:-3000}" "${2:-0}"
if (($# == 0)); then fuzz 1000 $((16#$(git rev-parse HEAD 2>/dev/null | cut -c 1-8 | grep . || echo ffff))); fi

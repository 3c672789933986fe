#!/usr/bin/env bash
# Builds the core natively with assertions, ASan and UBSan, and tests it against brute force on random theories.
# Usage: scripts/fuzz-core.sh [RUNS [FIRST_SEED]]
# The first seed is by default the start of the commit's hash, so that each commit tries other theories.
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p build

# As one unit it compiles several times faster. api.cc is for WebAssembly alone.
for source in $(find wasm/core -name "*.cc" | sort) wasm/test/fuzz.cc; do
  [[ $source == */api.cc ]] || echo "#include \"$source\""
done | "${CXX:-clang++-14}" -x c++ - -I. -std=c++20 -O1 -g -Wall -Wextra -Werror \
  -fsanitize=address,undefined -fno-sanitize-recover=all -o build/fuzz-core
runs=${1:-6000}
first=${2:-$((16#$(git rev-parse HEAD 2>/dev/null | cut -c 1-8 | grep . || echo 0)))}
echo "scripts/fuzz-core.sh $runs $first"
build/fuzz-core "$runs" "$first"

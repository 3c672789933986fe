#pragma once

#include <cstdio>

#include "../core/solver.h"

// Of the trial that is running.
inline uint64_t seed;

inline void printRepetition() {
  std::fprintf(stderr, "repeat this with: scripts/fuzz-core.sh 1 %llu\n", static_cast<unsigned long long>(seed));
}

inline void check(bool condition, const char* claim, const char* technique = nullptr) {
  if (condition) return;
  std::fprintf(stderr, "it is not so that %s\n", claim);
  if (technique) std::fprintf(stderr, "the constraint comes from %s\n", technique);
  printRepetition();
  std::_Exit(1);
}

// One slice. These theories are so small that no step may take it far beyond its ticks.
inline Status searchSlice(Solver& solver, uint64_t ticks, uint64_t conflicts) {
  const uint64_t before = solver.kernel.counters.ticks;
  const Status status = solver.search(ticks, conflicts);
  check(solver.kernel.counters.ticks - before < ticks + kLongestStep / 20, "a slice ends in time");
  return status;
}

// Each option is its default, its most, or near its least.
inline void randomise(Context& context, Random& random) {
  Options& options = context.options;
  if (random.below(8) == 0) context.longestAnalysis = random.below(8);
  auto pick = [&](int32_t fallback, int32_t least, int32_t most) {
    const uint32_t kind = random.below(8);
    return kind < 3 ? fallback : kind == 3 ? most : std::min<int32_t>(most, least + random.below(4));
  };
#define RANDOMISE(name, fallback, least, most, help) options.name = pick(fallback, least, most);
  CORE_OPTIONS(RANDOMISE)
  options.corruptPercent = random.below(3) ? 0 : random.below(101);
}

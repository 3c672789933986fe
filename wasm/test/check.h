#pragma once

#include <cstdio>

#include "../core/solver.h"

// Of the trial that is running.
inline uint64_t seed;

inline void check(bool condition, const char* claim) {
  if (condition) return;
  std::fprintf(stderr, "seed %llu: it is not so that %s\n", static_cast<unsigned long long>(seed), claim);
  std::exit(1);
}

// Each option is its default, its most, or near its least.
inline void randomise(Options& options, Random& random) {
  auto pick = [&](int32_t fallback, int32_t least, int32_t most) {
    const uint32_t kind = random.below(8);
    return kind < 3 ? fallback : kind == 3 ? most : std::min<int32_t>(most, least + random.below(4));
  };
#define RANDOMISE(name, fallback, least, most, help) options.name = pick(fallback, least, most);
  CORE_OPTIONS(RANDOMISE)
  options.corruptPercent = random.below(3) ? 0 : random.below(101);
}

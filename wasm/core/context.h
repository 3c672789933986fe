#pragma once

#include "../random.h"
#include "options.h"

// What every part of one solver shares.
struct Context {
  Options options;
  Counters counters;
  Random random;
};

// Steps that cannot pause get at most this many ticks, about half a second, so that limits still hold.
constexpr uint64_t kLongestStep = 20000000;

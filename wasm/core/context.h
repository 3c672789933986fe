#pragma once

#include "../random.h"
#include "options.h"

// Arithmetic on arrays takes about this many multiplications for a tick.
constexpr uint32_t kStepsPerTick = 16;
// Steps that cannot pause get at most this many ticks, about half a second, so that limits still hold.
constexpr uint64_t kLongestStep = 20000000;

// A short scan is part of the fixed price of the step that makes it.
constexpr uint32_t kLongScan = 1000;
constexpr uint32_t ticksOfScan(uint32_t length) { return length > kLongScan ? length / 4 : 0; }

// What every part of one solver shares.
struct Context {
  Options options;
  Counters counters;
  Random random;
  // The analysis of a conflict settles for less after this many ticks. Only tests lower it.
  uint64_t longestAnalysis = kLongestStep / 20;
};

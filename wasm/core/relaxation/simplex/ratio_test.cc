#include "ratio_test.h"

#include <cmath>

namespace {
constexpr double kTieTolerance = 1e-9;
constexpr double kUnrelieved = 1e-9;
// A shorter step is better than a pivot this much smaller.
constexpr double kStablePivot = 0.02;
}  // namespace

// Moves to the front enough of the smallest ratios, so that only those need sorting. Returns how many.
uint32_t RatioTest::gatherNearest(double infeasibility) {
  uint32_t count = 0;
  for (double limit = 0; count < candidates_.size() && infeasibility > 0;) {
    double nearest = INFINITY;
    for (uint32_t i = count; i < candidates_.size(); i++)
      nearest = candidates_[i].ratio < nearest ? candidates_[i].ratio : nearest;
    limit = 2 * std::max(limit, nearest) + 100 * kTieTolerance;
    for (uint32_t i = count; i < candidates_.size(); i++) {
      if (candidates_[i].ratio > limit) continue;
      infeasibility -= candidates_[i].relief;
      std::swap(candidates_[i], candidates_[count++]);
    }
  }
  return infeasibility > kUnrelieved ? 0 : count;
}

const RatioTest::Candidate* RatioTest::choose(double infeasibility) {
  const uint32_t count = gatherNearest(infeasibility);
  if (count == 0) return nullptr;
  Candidate* const first = candidates_.begin();
  std::sort(first, first + count, [](const Candidate& a, const Candidate& b) {
    return a.ratio < b.ratio || (a.ratio == b.ratio && a.variable < b.variable);
  });
  double largest = 0;
  for (flips_ = 0; flips_ + 1 < count && (infeasibility -= first[flips_].relief) > 0; flips_++) {
    largest = std::max(largest, first[flips_].pivot);
  }
  const Candidate* chosen = first + flips_;
  double limit = INFINITY;
  for (const Candidate* next = chosen; next != first + count && next->ratio <= limit; next++) {
    limit = std::min(limit, next->ratio + kTieTolerance / next->pivot);
    if (next->pivot > chosen->pivot) chosen = next;
  }
  while (chosen->pivot < kStablePivot * largest) chosen = first + --flips_;
  return chosen;
}

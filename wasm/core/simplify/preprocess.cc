#include "eliminate.h"
#include "simplify.h"

namespace {
// Search gets this many times the ticks of a run before the next.
constexpr uint64_t kSearchFactor = 15;
}  // namespace

bool Preprocessing::isDue() const {
  const bool hasGrown = 100 * uint64_t{kernel_.theory.size()} >= size_ * (100 + kernel_.options.regrowth);
  const bool mayFindMore = wasCutShort_ || kernel_.assignment.settledCount() > settled_;
  return hasGrown || (mayFindMore && kernel_.counters.ticks >= dueAt_);
}

void Preprocessing::run() {
  const uint64_t start = kernel_.counters.ticks;
  const Options& options = kernel_.options;
  const uint64_t effort =
      std::min(kLongestStep / 4, kernel_.counters.ticks + 100 * uint64_t{kernel_.assignment.variableCount()});
  auto step = [&](bool enabled, auto technique) {
    while (enabled && kernel_.settle() && kernel_.constraints.isStale()) kernel_.constraints.compact();
    if (enabled && kernel_.settle()) technique();
  };
  if (!hasRun()) kernel_.addPropagator(&matching_);
  matching_.clear();
  step(options.probe, [&] { probe(kernel_, nextProbed_, effort / 2); });
  step(options.equivalences, [&] { mergeEquivalents(kernel_); });
  step(options.smallestGroup > 2, [&] { detectGroups(kernel_, effort); });
  step(options.eliminate && !kernel_.isTooLargeToCopy(), [&] { Eliminator(kernel_).run(2 * effort); });
  step(options.matchedRows > 0, [&] { findMatchings(kernel_, matching_, effort); });
  kernel_.counters.simplifyTicks += kernel_.counters.ticks - start;
  wasCutShort_ = kernel_.counters.ticks - start > 2 * effort;
  settled_ = kernel_.assignment.settledCount();
  size_ = kernel_.theory.size() + 1;
  dueAt_ = std::max(3 * start, kernel_.counters.ticks + kSearchFactor * (kernel_.counters.ticks - start));
}

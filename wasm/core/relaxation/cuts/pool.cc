#include <cmath>

#include "cuts.h"

namespace {
// The distance from the point to the cut.
constexpr double kLeastEfficacy = 1e-3;
// The cosine of the angle between two cuts.
constexpr double kMostParallel = 0.9;
}  // namespace

void CutPool::add(Row row, uint64_t& tally) {
  const double norm = row.norm(), efficacy = row.violation(relaxation_.point()) / norm;
  counters_.ticks += 2 + row.entries.size() / 2;
  if (efficacy > kLeastEfficacy) cuts_.push({std::move(row), norm, efficacy, &tally});
}

uint32_t CutPool::passOn(uint32_t mostCuts, uint32_t mostEntries, uint32_t life) {
  cuts_.sort([](const Cut& a, const Cut& b) { return a.score > b.score; });
  Vec<double> direction(relaxation_.columns().size());
  Vec<Cut> chosen;
  for (Cut& cut : cuts_) {
    if (chosen.size() == mostCuts) break;
    if (cut.row.entries.size() > mostEntries) continue;
    for (auto [coefficient, column] : cut.row.entries) direction[column] = coefficient / cut.norm;
    const bool isNew = std::none_of(chosen.begin(), chosen.end(), [&](const Cut& other) {
      counters_.ticks += 1 + other.row.entries.size() / kStepsPerTick;
      return other.row.activity(direction) > kMostParallel * other.norm;
    });
    for (Entry entry : cut.row.entries) direction[entry.column] = 0;
    if (!isNew) continue;
    mostEntries -= cut.row.entries.size();
    chosen.push(std::move(cut));
  }
  for (Cut& cut : chosen) {
    ++*cut.tally;
    relaxation_.addRow(std::move(cut.row), life);
  }
  cuts_.clear();
  return chosen.size();
}

void separateRows(Relaxation& relaxation, CutPool& pool, Context& context, uint64_t ticks) {
  const uint64_t limit = context.counters.ticks + ticks;
  const uint32_t count = relaxation.activeCount(), first = context.random.below(count);
  auto isFractional = [&](Entry entry) { return relaxation.isFractional(entry.column); };
  for (uint32_t i = 0; i < count && context.counters.ticks < limit; i++) {
    const Row& row = relaxation.activeRow((first + i) % count);
    if (relaxation.isCut((first + i) % count) || row.most - row.least == row.entries.size()) continue;
    if (std::none_of(row.entries.begin(), row.entries.end(), isFractional)) continue;
    separateKnapsack(row, relaxation, pool, context);
    separateRounding(row, relaxation, pool, context.counters);
  }
}

uint32_t separateTheories(Kernel& kernel, Relaxation& relaxation) {
  Vec<Inequality> found;
  for (Propagator* propagator : kernel.propagators()) {
    propagator->separate([&](Lit literal) { return relaxation.valueOf(literal); }, found);
  }
  uint32_t added = 0;
  for (Inequality& inequality : found) {
    Row row = relaxation.columns().rowOf(std::move(inequality));
    if (row.violation(relaxation.point()) < kLeastEfficacy) continue;
    relaxation.addRow(std::move(row), Relaxation::kLongLife);
    added++;
  }
  kernel.counters.loopCuts += added;
  return added;
}

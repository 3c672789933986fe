// At most one of some literals that exclude each other. Propagation tells which do, however the program says it, so a
// clique of two also covers a bound that a large coefficient hides.
#include "cuts.h"

namespace {
constexpr double kLeastExcess = 0.01;

class Exclusions {
 public:
  Exclusions(Kernel& kernel, const Columns& columns) : kernel_(kernel), columns_(columns), lists_(2 * columns.size()) {}

  // Sorted. Pre: the literal is a free one of a column.
  const Vec<Lit>& of(Lit literal) {
    Vec<Lit>& list = lists_[2 * columns_.columnOf(literal) + isNegative(literal)];
    if (!list.empty()) return list;
    const Assignment& assignment = kernel_.assignment;
    const uint32_t level = assignment.level();
    kernel_.assignment.decide(literal);
    // After a conflict the literal is false, so it excludes anything.
    kernel_.constraints.propagate();
    for (uint32_t i = assignment.endOf(level); i < assignment.trail().size(); i++) {
      if (columns_.columnOf(assignment.trail()[i]) != Columns::kNone) list.push(negation(assignment.trail()[i]));
    }
    kernel_.backtrack(level, false);
    std::sort(list.begin(), list.end());
    kernel_.counters.ticks += 2 + 2 * list.size();
    return list;
  }

 private:
  Kernel& kernel_;
  const Columns& columns_;
  Vec<Vec<Lit>> lists_;
};
}  // namespace

void separateCliques(Kernel& kernel, const Relaxation& relaxation, CutPool& pool, uint64_t ticks) {
  const uint64_t limit = kernel.counters.ticks + ticks;
  const Columns& columns = relaxation.columns();
  Exclusions exclusions(kernel, columns);
  auto isHigher = [&](Lit a, Lit b) { return relaxation.valueOf(a) > relaxation.valueOf(b); };
  const uint32_t first = kernel.random.below(2 * columns.size());
  for (uint32_t i = 0; i < 2 * columns.size() && kernel.counters.ticks < limit; i++) {
    const uint32_t place = (first + i) % (2 * columns.size());
    const Lit seed = columns.literalOf(place / 2, place % 2);
    if (!relaxation.isFractional(place / 2) || !kernel.assignment.isFree(seed)) continue;
    Vec<Lit> rivals = exclusions.of(seed);
    rivals.removeIf([&](Lit rival) { return rival == negation(seed); });
    rivals.sort(isHigher);
    Inequality clique{{{1, negation(seed)}}, 0};
    double total = relaxation.valueOf(seed);
    // Literals at 0 add nothing to the violation, but make the cut stronger.
    while (!rivals.empty() && (relaxation.valueOf(rivals[0]) > 0 || total > 1 + kLeastExcess)) {
      const Lit member = rivals[0];
      clique.terms.push({1, negation(member)});
      clique.degree++;
      total += relaxation.valueOf(member);
      if (rivals.size() == 1 || kernel.counters.ticks > limit) break;
      const Vec<Lit>& excluded = exclusions.of(member);
      kernel.counters.ticks += rivals.size();
      rivals.removeIf(
          [&](Lit rival) { return rival == member || !std::binary_search(excluded.begin(), excluded.end(), rival); });
    }
    if (total > 1 + kLeastExcess) pool.add(columns.rowOf(std::move(clique)), kernel.counters.cliqueCuts);
  }
}

// Replaces the literals that a learnt clause has on one level by their unique implication point, where that brings in
// no literal of another level (Feng and Bacchus 2020; Fleury and Biere 2021).
#include "analysis.h"

// Pre: as for minimise.
void Analysis::shrink() {
  const Assignment& assignment = kernel_.assignment;
  isInBlock_.resize(assignment.variableCount());
  std::sort(learnt_.begin() + 1, learnt_.end(),
            [&](Lit a, Lit b) { return assignment.positionOf(a) < assignment.positionOf(b); });
  Lit* kept = learnt_.begin() + 1;
  for (Lit *begin = kept, *end = kept; begin != learnt_.end(); begin = end) {
    while (end != learnt_.end() && assignment.levelOf(*end) == assignment.levelOf(*begin)) end++;
    const Lit point = end - begin > 1 ? findBlockUip(begin, end) : kNoLit;
    if (point != kNoLit) *kept++ = point;
    while (point == kNoLit && begin != end) *kept++ = *begin++;
  }
  kernel_.counters.shrunk += learnt_.end() - kept;
  learnt_.shrink(kept - learnt_.begin());
}

// Pre: the literals are false on one level, and in the order of the trail. Returns kNoLit if there is no such point.
Lit Analysis::findBlockUip(const Lit* begin, const Lit* end) {
  const Assignment& assignment = kernel_.assignment;
  const uint32_t blockLevel = assignment.levelOf(*begin);
  uint32_t open = 0;
  auto reach = [&](Lit literal) {
    const Var variable = varOf(literal);
    if (assignment.levelOf(literal) != blockLevel) {
      if (marks_[variable]) return marks_[variable] != kNotImplied;
      return assignment.levelOf(literal) == 0 || isImpliedByLearnt(variable, 1);
    }
    if (!std::exchange(isInBlock_[variable], true)) {
      block_.push(variable);
      open++;
    }
    return true;
  };
  std::for_each(begin, end, reach);
  Lit point = kNoLit;
  const uint32_t last = assignment.positionOf(end[-1]);
  uint32_t position = last;
  for (;; position--) {
    const Var variable = varOf(assignment.trail()[position]);
    if (!isInBlock_[variable]) continue;
    if (--open == 0) point = negation(assignment.trail()[position]);
    if (open == 0 || isOverdue() || !kernel_.constraints.everyAntecedent(variable, reach)) break;
  }
  kernel_.counters.ticks += block_.size() + (last - position) / 16;
  for (Var variable : block_) {
    isInBlock_[variable] = false;
    // The point implies them all, which later levels may use.
    if (point != kNoLit && marks_[variable] != kAnalysed) mark(variable, kImplied);
  }
  block_.clear();
  return point;
}

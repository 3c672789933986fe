#pragma once

#include "root.h"

// Rounds the root's solution without solving again. It takes what the target wants, starting with what the relaxation
// is surest of, and leaves it to propagation to say when that must stop.
class GreedyRounding {
 public:
  GreedyRounding(Kernel& kernel, Root& root) : kernel_(kernel), conflictLimit_(kernel.counters.conflicts + kConflicts) {
    const Relaxation& relaxation = root.relaxation();
    Vec<int8_t> wanted(root.point().size());
    for (auto [coefficient, column] : relaxation.target().entries) wanted[column] = coefficient > 0 ? 1 : -1;
    for (uint32_t column = 0; column < wanted.size(); column++) {
      const bool value = wanted[column] == 0 ? root.point()[column] > 0.5 : wanted[column] > 0;
      const double agreement = value ? root.point()[column] : 1 - root.point()[column];
      steps_.push({agreement, (agreement > 0.5 ? 1 : -1) * root.losses()[column],
                   relaxation.columns().literalOf(column, value)});
    }
    steps_.sort([](const Choice& a, const Choice& b) {
      return std::pair(a.agreement, a.loss) > std::pair(b.agreement, b.loss);
    });
    kernel.counters.ticks += 4 * steps_.size();
    kernel.counters.roundings++;
  }

  // Returns false when it gives up. Pre: some variable is free.
  bool decide() {
    const uint64_t conflicts = kernel_.counters.conflicts;
    if (conflicts >= conflictLimit_) return false;
    if (std::exchange(conflicts_, conflicts) != conflicts) next_ = 0;
    while (next_ < steps_.size() && !kernel_.assignment.isFree(steps_[next_].literal)) next_++;
    kernel_.assignment.decide(next_ < steps_.size() ? steps_[next_].literal : kernel_.decisions.choose());
    return true;
  }

 private:
  static constexpr uint32_t kConflicts = 10;
  struct Choice {
    double agreement, loss;
    Lit literal;
  };

  Kernel& kernel_;
  const uint64_t conflictLimit_;
  Vec<Choice> steps_;
  uint32_t next_ = 0;
  uint64_t conflicts_ = 0;
};

#pragma once

#include "kernel.h"

// Holds a list of literals true above the kernel's path, by deciding them again after any backjump.
// Pre: while it is in use, nothing else decides before it has arrived.
class Descent {
 public:
  // After kMoved the main loop must propagate. kBlocked: the literal at `position` is false, given those before it.
  enum class Progress { kArrived, kMoved, kConflict, kBlocked };

  // A conflict with more literals than `longestLearnt` only blocks, which spares its analysis.
  explicit Descent(Kernel& kernel, uint32_t longestLearnt = UINT32_MAX)
      : kernel_(kernel), longestLearnt_(longestLearnt) {
    retreat();
  }

  uint32_t size() const { return literals_.size(); }
  uint32_t position() const { return levels_.size(); }
  void push(Lit literal) { literals_.push(literal); }
  void shrink(uint32_t size) {
    literals_.shrink(size);
    levels_.shrink(std::min(size, levels_.size()));
    retreat();
  }
  // Undoes what others have decided on top of it.
  void retreat() {
    forgetUndone();
    kernel_.backtrack(levels_.empty() ? kernel_.path.size() : levels_.back());
  }
  // Call before another takes over.
  void leave() {
    levels_.clear();
    retreat();
  }

  Progress advance() {
    Assignment& assignment = kernel_.assignment;
    forgetUndone();
    Progress progress = Progress::kArrived;
    while (position() < size()) {
      const Lit literal = literals_[position()];
      if (assignment.isFalse(literal)) return Progress::kBlocked;
      const bool decides = assignment.isFree(literal);
      if (decides) assignment.decide(literal), progress = Progress::kMoved;
      levels_.push(assignment.level());
      kernel_.counters.ticks += decides;
      if (decides && !kernel_.constraints.propagate()) {
        if (kernel_.constraints.conflict().size() <= longestLearnt_) return Progress::kConflict;
        kernel_.backtrack(levels_.pop() - 1);
        return Progress::kBlocked;
      }
    }
    return progress;
  }

 private:
  void forgetUndone() {
    while (!levels_.empty() && levels_.back() > kernel_.assignment.level()) levels_.pop();
  }

  Kernel& kernel_;
  const uint32_t longestLearnt_;
  Vec<Lit> literals_;
  // For each literal that holds, the level from which it does.
  Vec<uint32_t> levels_;
};

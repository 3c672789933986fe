// Tests total assignments for unfounded sets within head cycles, with a second solver.
// src/translate/minimality-theory.ts writes its theory.
#pragma once

#include "../solver.h"
#include "unfounded.h"

class MinimalityCheck : public FinalCheck {
 public:
  // Both lists are flat pairs that end in a variable of the tester. Those of `copies` begin with a literal of the
  // solver, and those of `kept` with the index of an atom in the loop graph.
  MinimalityCheck(Kernel& kernel, UnfoundedSets& loops, Vec<int32_t> copies, Vec<int32_t> kept);

  Status check(uint64_t ticks) override;

  Solver tester;

 private:
  void assumeBelow(uint32_t level);
  Status runTester(uint64_t ticks, uint64_t conflicts);
  Vec<uint32_t> unfoundedAtoms() const;
  bool failsEarly(uint64_t ticks);
  bool walk(uint64_t ticks);

  Kernel& kernel_;
  const Assignment& assignment_;
  UnfoundedSets& loops_;
  Vec<int32_t> copies_, kept_, assumptions_;
  bool hasBegun_ = false, isPaused_ = false;
  double earlyLevel_ = 0;
  uint32_t walks_ = 0, goodWalks_ = 0;
};

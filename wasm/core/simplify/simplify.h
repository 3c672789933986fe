// Ways to simplify the constraints. Each has a file of its name.
#pragma once

#include "../search/learning/analysis.h"
#include "../theory/matching.h"

// Runs those that the options allow, and elimination: first when search has lasted a while, and again whenever the
// theory or the effort has grown enough to pay for it.
class Preprocessing {
 public:
  explicit Preprocessing(Kernel& kernel) : kernel_(kernel) {}

  bool hasRun() const { return size_ > 0; }
  bool isDue() const;
  // Pre: level 0.
  void run();

 private:
  Kernel& kernel_;
  Matching matching_{kernel_};
  // Of the theory, at the last run.
  uint64_t size_ = 0;
  uint32_t settled_ = 0;
  bool wasCutShort_ = false;
  uint64_t dueAt_ = 0;
  Var nextProbed_ = 2;
};

// Pre, for these four: level 0, propagated and compact.
void probe(Kernel& kernel, Var& next, uint64_t ticks);
void mergeEquivalents(Kernel& kernel);
void detectGroups(Kernel& kernel, uint64_t ticks);
void findMatchings(Kernel& kernel, Matching& matching, uint64_t ticks);

// Pre: level 0.
void vivify(Kernel& kernel, Analysis& analysis, uint64_t ticks);

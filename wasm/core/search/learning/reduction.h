// Deleting learnt clauses from time to time, after shortening the best of them.
#pragma once

#include "analysis.h"

class Reduction {
 public:
  Reduction(Kernel& kernel, Analysis& analysis) : kernel_(kernel), analysis_(analysis) {}

  void begin();
  bool isDue() const { return kernel_.counters.conflicts >= next_; }
  void run();
  // Call when an enumeration leaves a model.
  void noteModel();

 private:
  void deleteUnused();

  Kernel& kernel_;
  Analysis& analysis_;
  uint32_t count_ = 0;
  uint64_t next_ = 0;
  uint64_t ticksAtLast_ = 0;
  uint32_t clausesAtLast_ = 0;
  bool isForModels_ = false;
};

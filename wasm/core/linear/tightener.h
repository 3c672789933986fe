// Keeps the bound on the objective, and tightens it and other long sums by the relaxation.
#pragma once

#include "relaxation.h"

class Tightener {
 public:
  explicit Tightener(Kernel& kernel) : kernel_(kernel) {}

  void setBound(Inequality bound);
  void run(uint64_t ticks);

 private:
  void replaceBound();

  Kernel& kernel_;
  // As it was given.
  Inequality bound_;
  Tightening tightening_;
  bool boundIsNew_ = false;
};

// Picks the kind of local search that suits the program, and hands what it finds to complete search as phases.
#pragma once

#include <memory>

#include "../search/kernel.h"
#include "local_search.h"

class Walking {
 public:
  explicit Walking(Kernel& kernel) : kernel_(kernel) {}

  // Returns the turn's share of the round, in percent.
  uint32_t beginTurn();
  // Returns whether it has found a model.
  bool walk(uint64_t ticks);
  void endTurn();

 private:
  Kernel& kernel_;
  std::unique_ptr<LocalSearch> walker_;
  uint64_t version_ = 0;
  bool walksCircuit_ = false;
  uint32_t fewestViolated_ = UINT32_MAX, idleTurns_ = 0;
};

// Large-neighbourhood search by clause learning. It only makes decisions, so all that is learnt meanwhile stays valid.
#pragma once

#include <optional>

#include "../search/descent.h"
#include "neighbourhoods.h"

class Repair {
 public:
  Repair(Kernel& kernel, const Aim& aim) : kernel_(kernel), aim_(aim) {}

  // Returns the turn's share of the round, in percent.
  uint32_t beginTurn();
  // Returns false on a conflict. Pre: the kernel has decided its path, is propagated, and has a free variable.
  bool step();

 private:
  void noteWanted();
  void finish(Neighbourhoods::Result result);

  Kernel& kernel_;
  const Aim& aim_;
  uint32_t aimVersion_ = 0;
  std::optional<Neighbourhoods> neighbourhoods_;
  // The search that is under way.
  std::optional<Descent> descent_;
  Vec<uint8_t> isUnwanted_;
  int64_t gain_ = 0;
  uint64_t conflictLimit_ = 0;
  // Turns since the last that found a better model.
  uint32_t idleTurns_ = 0;
};

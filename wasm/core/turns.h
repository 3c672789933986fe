// Shares the effort. Each round gives a turn to clause learning, then to local search and cutting planes.
// Nothing but clause learning runs before the first round ends, so that easy programs pay for nothing else.
#pragma once

#include "linear/cutting.h"
#include "linear/tightener.h"
#include "local/walking.h"

enum class Turn { kClauses, kWalking, kCutting };

class Turns {
 public:
  Turns(Kernel& kernel, CuttingPlanes& cuttingPlanes, Tightener& tightener)
      : kernel_(kernel), cuttingPlanes_(cuttingPlanes), tightener_(tightener) {}

  void begin();
  Turn current() const { return turn_; }
  bool isOver() const { return kernel_.counters.ticks >= end_; }
  void next();
  // Pre: it is the turn of local search.
  void walk(uint64_t ticks);
  // Gives complete search at least this long.
  void resumeSearch(uint64_t ticks);
  bool hasPreprocessed() const { return preprocessedSize_ > 0; }

 private:
  void preprocessIfDue();

  Kernel& kernel_;
  CuttingPlanes& cuttingPlanes_;
  Tightener& tightener_;
  Walking walking_{kernel_};
  Turn turn_ = Turn::kClauses;
  uint64_t preprocessedSize_ = 0;
  uint64_t roundTicks_ = 0;
  uint64_t end_ = 0;
  bool walkSucceeded_ = false;
};

// Restarts in two alternating modes (Oh 2015): focused, whenever glue rises, and stable, by Luby's sequence.
#pragma once

#include "kernel.h"

class Restarts {
 public:
  explicit Restarts(Kernel& kernel) : kernel_(kernel) {}

  void begin();
  void noteGlue(uint32_t glue);
  bool isDue() const;
  // Pre: some variable is free.
  void restart();

 private:
  bool isSwitchDue() const;

  Kernel& kernel_;
  double recentGlue_ = 0;
  double meanGlue_ = 0;
  uint64_t glues_ = 0;
  uint64_t lastRestart_ = 0;
  uint64_t lubyIndex_ = 1;
  uint64_t lubyValue_ = 1;
  uint64_t modeTicks_ = 0;
  uint64_t nextModeSwitch_ = 0;
  uint32_t modeSwitches_ = 0;
};

// Restarts in two alternating modes (Oh 2015): focused, whenever glue rises, and stable, by Luby's sequence.
#include "solver.h"

void Solver::noteGlue(uint32_t glue) {
  if (stable_) return;
  glues_++;
  recentGlue_ += (glue - recentGlue_) / std::min<uint64_t>(glues_, 32);
  meanGlue_ += (glue - meanGlue_) / std::min<uint64_t>(glues_, 16384);
}

bool Solver::restartIsDue() const {
  const uint64_t conflicts = counters.conflicts - lastRestart_;
  if (conflicts < static_cast<uint64_t>(options.restartGap)) return false;
  if (options.mode == 0 && (modeSwitches_ == 0 ? counters.conflicts : counters.ticks) >= nextModeSwitch_) return true;
  if (stable_) return conflicts >= lubyValue_ * options.lubyUnit;
  return 100 * recentGlue_ > (100 + options.restartMargin) * meanGlue_;
}

void Solver::restart() {
  counters.restarts++;
  lastRestart_ = counters.conflicts;
  // Decisions that would be made again may stay (van der Tak, Ramos and Heule 2011).
  uint32_t kept = std::min(level(), forced_.size());
  const float rival = order_.activity(varOf(chooseLiteral()));
  while (!stable_ && kept < level() && order_.activity(varOf(trail_[levels_[kept].trailStart])) > rival) kept++;
  backtrack(kept);

  if (options.mode == 0 && (modeSwitches_ == 0 ? counters.conflicts : counters.ticks) >= nextModeSwitch_) {
    // The first phase is counted in conflicts, and gives the unit of effort for all others.
    if (modeSwitches_ == 0) modeTicks_ = counters.ticks - modeTicks_;
    const uint64_t round = modeSwitches_++ / 2 + 1;
    nextModeSwitch_ = counters.ticks + modeTicks_ * round * round;
    stable_ = !stable_;
    lubyIndex_ = lubyValue_ = 1;
    targetSize_ = 0;
  } else if ((lubyIndex_ & -lubyIndex_) == lubyValue_) {
    // Knuth's reluctant doubling yields Luby's sequence.
    lubyIndex_++;
    lubyValue_ = 1;
  } else if (stable_) {
    lubyValue_ *= 2;
  }
}

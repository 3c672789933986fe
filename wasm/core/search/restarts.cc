#include "restarts.h"

void Restarts::begin() {
  modeTicks_ = kernel_.counters.ticks;
  nextModeSwitch_ = kernel_.options.modeConflicts;
}

void Restarts::noteGlue(uint32_t glue) {
  if (kernel_.decisions.isStable()) return;
  glues_++;
  recentGlue_ += (glue - recentGlue_) / std::min<uint64_t>(glues_, 32);
  meanGlue_ += (glue - meanGlue_) / std::min<uint64_t>(glues_, 16384);
}

// The first phase is counted in conflicts, and gives the unit of effort for all others.
bool Restarts::isSwitchDue() const {
  const Counters& counters = kernel_.counters;
  return kernel_.options.mode == 0 && (modeSwitches_ == 0 ? counters.conflicts : counters.ticks) >= nextModeSwitch_;
}

bool Restarts::isDue() const {
  const Options& options = kernel_.options;
  const uint64_t conflicts = kernel_.counters.conflicts - lastRestart_;
  if (conflicts < static_cast<uint64_t>(options.restartGap)) return false;
  // From a deep trail, a restart costs as much as many conflicts.
  if (conflicts * options.restartLevels + kernel_.path.size() < kernel_.assignment.level()) return false;
  if (isSwitchDue()) return true;
  if (kernel_.decisions.isStable()) return conflicts >= lubyValue_ * options.lubyUnit;
  return 100 * recentGlue_ > (100 + options.restartMargin) * meanGlue_;
}

void Restarts::restart() {
  const Assignment& assignment = kernel_.assignment;
  Decisions& decisions = kernel_.decisions;
  Counters& counters = kernel_.counters;
  counters.restarts++;
  lastRestart_ = counters.conflicts;
  // Decisions that would be made again may stay (van der Tak, Ramos and Heule 2011).
  uint32_t kept = std::min(assignment.level(), kernel_.path.size());
  const float rival = decisions.activity(varOf(decisions.choose()));
  auto wouldRepeat = [&](uint32_t level) { return decisions.activity(varOf(assignment.decisionOf(level))) > rival; };
  while (!decisions.isStable() && kept < assignment.level() && wouldRepeat(kept + 1)) kept++;
  kernel_.backtrack(kept);

  if (isSwitchDue()) {
    if (modeSwitches_ == 0) modeTicks_ = counters.ticks - modeTicks_;
    const uint64_t round = modeSwitches_++ / 2 + 1;
    nextModeSwitch_ = counters.ticks + modeTicks_ * round * round;
    decisions.switchMode();
    lubyIndex_ = lubyValue_ = 1;
  } else if ((lubyIndex_ & -lubyIndex_) == lubyValue_) {
    // Knuth's reluctant doubling yields Luby's sequence.
    lubyIndex_++;
    lubyValue_ = 1;
  } else if (decisions.isStable()) {
    lubyValue_ *= 2;
  }
}

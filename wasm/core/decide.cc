// Choosing decisions: the most active variable, with its saved or target phase (Biere and Fleury 2020).
#include "solver.h"

void Solver::hint(Lit literal, bool setsPhase, float activity) {
  literal = representative(literal);
  if (setsPhase) initialPhase_[varOf(literal)] = savedPhase_[varOf(literal)] = isNegative(literal) ? -1 : 1;
  if (activity > 0) order_.bump(varOf(literal), activity);
}

// Favours variables that propagate much whichever value they take. The first conflict outweighs all of it.
void Solver::setInitialOrder() {
  auto reach = [&](Lit literal) {
    return 1.0f + triggers_[literal].implied.size() + triggers_[literal].watches.size() + occurrences_[literal].size();
  };
  for (Var variable = 2; variable < variableCount(); variable++) {
    float score = options.initialOrder ? reach(positive(variable)) * reach(negation(positive(variable))) : 1;
    // Later variables win ties, which leaves earlier atoms to be the true ones in the first answer.
    score *= 1 + (options.seed != 0 ? random.fraction() : 0.001f * variable / variableCount());
    order_.bump(variable, 0.5f * score / (score + 1000));
  }
}

// Pre: some variable is free.
Lit Solver::chooseLiteral() {
  while (!isFree(positive(order_.top()))) order_.pop();
  const Var variable = order_.top();
  const bool followTarget = options.targetPhase > !stable_ && targetPhase_[variable] != 0;
  const int8_t phase = followTarget ? targetPhase_[variable] : savedPhase_[variable];
  return positive(variable) + (phase < 0);
}

// Pre: the current level is in conflict, and the levels below it are not.
void Solver::rememberTargetPhases() {
  if (options.targetPhase <= !stable_) return;
  const uint32_t size = levels_.back().trailStart;
  auto remember = [&](Vec<int8_t>& phases, uint32_t& record) {
    if (size <= record) return;
    record = size;
    for (uint32_t i = levels_[0].trailStart; i < size; i++) phases[varOf(trail_[i])] = isNegative(trail_[i]) ? -1 : 1;
  };
  remember(targetPhase_, targetSize_);
  remember(bestPhase_, bestSize_);
}

// Returns by turns to the best assignment met and to the initial phases.
void Solver::rephase() {
  backtrack(std::min(level(), assumptions_.size()));
  const bool toBest = ++rephases_ % 2 == 1;
  for (Var variable = 0; variable < variableCount(); variable++) {
    const int8_t phase = toBest ? bestPhase_[variable] : initialPhase_[variable];
    if (phase != 0) savedPhase_[variable] = phase;
  }
  targetPhase_.fill(0);
  targetSize_ = 0;
  if (toBest) bestSize_ = 0;
  nextRephase_ = counters.conflicts + uint64_t{rephases_ + 1} * options.rephaseConflicts;
}

// Enumeration by backtracking, in space linear in the variables (after Gebser, Kaufmann and Schaub 2009).
// The path to the unexplored part of the search tree is decided like assumptions, so that search stays free to
// backjump, restart and take new constraints.
#include "solver.h"

bool Solver::isLastModel() const {
  auto isFlipped = [](Forced step) { return step.flipped; };
  const bool madeNoChoice = level() == forced_.size() && eliminations_.empty();
  return madeNoChoice && std::all_of(forced_.begin() + assumptions_.size(), forced_.end(), isFlipped);
}

void Solver::excludeModel() {
  for (uint32_t at = forced_.size(); at < level(); at++) forced_.push({trail_[levels_[at].trailStart], false});
  leaveModel();
}

bool Solver::skipModel() {
  if (toSkip_ == 0) return false;
  toSkip_--;
  excludeModel();
  return true;
}

void Solver::excludeProjection(const int32_t* variables, uint32_t count) {
  // The path may hold projected variables only, so the model is found again from those.
  backtrack(forced_.size());
  for (uint32_t i = 0; i < count; i++) {
    const Lit literal = representative(positive(variables[i]) + !model_[variables[i]]);
    if (!isFree(literal)) continue;
    forced_.push({literal, false});
    decide(literal);
    [[maybe_unused]] const bool consistent = propagateConstraints();
    assert(consistent);
  }
  leaveModel();
}

// Where models are dense, conflicts are too rare to time the deletions, and most lemmas concern a part of the search
// tree that has been left for good.
void Solver::leaveModel() {
  const uint64_t interval = uint64_t{journal_.size()} * options.enumerationTicks;
  if (interval > 0 && counters.ticks - ticksAtReduce_ > interval &&
      clauses_.size() > clausesAtReduce_ + options.enumerationLemmas) {
    nextReduce_ = counters.conflicts;
    reducesForModels_ = true;
  }
  flipPath();
}

// Pre: no model is left below the whole path.
void Solver::flipPath() {
  while (forced_.size() > assumptions_.size() && forced_.back().flipped) forced_.pop();
  pathExhausted_ = forced_.size() == assumptions_.size();
  if (pathExhausted_) return backtrack(assumptions_.size());
  forced_.back() = {negation(forced_.back().literal), true};
  backtrack(forced_.size() - 1);
}

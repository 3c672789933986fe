// Vivification (Luo et al. 2017): falsify a learnt clause's literals in turn, and keep those that a conflict needs.
#include "solver.h"

namespace {
constexpr uint32_t kHighestGlue = 6;
}

void Solver::vivify(uint64_t ticks) {
  const uint64_t limit = counters.ticks + ticks;
  Vec<ClauseRef> candidates;
  for (ClauseRef ref : clauses_) {
    Clause& clause = arena_[ref];
    if (clause.learnt && !clause.vivified && clause.glue <= kHighestGlue && clause.lease > 0) candidates.push(ref);
  }
  candidates.sort([&](ClauseRef a, ClauseRef b) { return arena_[a].glue < arena_[b].glue; });
  Vec<Lit> literals;
  for (uint32_t i = 0;; i++) {
    if (!propagateConstraints()) addUnit(kFalse);
    if (exhausted_ || i == candidates.size() || counters.ticks >= limit) return;
    vivifyClause(candidates[i], literals);
  }
}

void Solver::vivifyClause(ClauseRef ref, Vec<Lit>& literals) {
  Clause& clause = arena_[ref];
  clause.vivified = true;
  literals.clear();
  literals.append(clause);
  literals.sort([&](Lit a, Lit b) { return order_.activity(varOf(a)) > order_.activity(varOf(b)); });
  Lit implied = kNoLit;
  bool conflicting = false;
  for (uint32_t i = 0; i < literals.size() && implied == kNoLit && !conflicting; i++) {
    if (isTrue(literals[i])) implied = literals[i];
    if (!isFree(literals[i])) continue;
    decide(negation(literals[i]));
    conflicting = !propagateConstraints();
  }
  // The clause itself is propagated, so it cannot become false unnoticed.
  assert(conflicting || implied != kNoLit);
  if (!conflicting) conflict_ = {implied};
  findDecisionsBehind(conflict_, literals);
  backtrack(0, false);
  for (Lit& literal : literals) literal = negation(literal);
  if (!conflicting) literals.push(implied);
  if (literals.size() == clause.size) return;

  counters.vivified++;
  clause.garbage = true;
  const uint32_t before = clauses_.size();
  addClause(literals, true, std::min<uint32_t>(clause.glue, literals.size() - 1));
  if (clauses_.size() > before) arena_[clauses_.back()].vivified = true;
}

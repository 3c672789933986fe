// Vivification (Luo et al. 2017): falsify a learnt clause's literals in turn, and keep those that a conflict needs.
#include "simplify.h"

namespace {
constexpr uint32_t kHighestGlue = 6;

void vivifyClause(Kernel& kernel, Analysis& analysis, ClauseRef ref, Vec<Lit>& literals) {
  Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  Clause& clause = constraints[ref];
  clause.vivified = true;
  literals.clear();
  literals.append(clause);
  literals.sort(
      [&](Lit a, Lit b) { return kernel.decisions.activity(varOf(a)) > kernel.decisions.activity(varOf(b)); });
  Lit implied = kNoLit;
  bool conflicting = false;
  for (uint32_t i = 0; i < literals.size() && implied == kNoLit && !conflicting; i++) {
    if (assignment.isTrue(literals[i])) implied = literals[i];
    if (!assignment.isFree(literals[i])) continue;
    assignment.decide(negation(literals[i]));
    conflicting = !constraints.propagate();
  }
  // The clause itself is propagated, so it cannot become false unnoticed.
  assert(conflicting || implied != kNoLit);
  literals = conflicting ? analysis.decisionsBehind(constraints.conflict()) : analysis.decisionsBehind({implied});
  for (Lit& literal : literals) literal = negation(literal);
  if (!conflicting) literals.push(implied);
  if (literals.size() == clause.size) return kernel.backtrack(0, false);
  Derivations& derivations = kernel.derivations;
  Justification why = conflicting ? derivations.byConflict(literals) : derivations.byImplying(literals, {&implied, 1});
  kernel.backtrack(0, false);

  kernel.counters.vivified++;
  clause.garbage = true;
  const uint32_t before = constraints.clauses().size();
  constraints.addClause(literals,
                        {Origin::kVivification, std::move(why), std::min<uint32_t>(clause.glue, literals.size() - 1)});
  if (constraints.clauses().size() > before) constraints[constraints.clauses().back()].vivified = true;
}
}  // namespace

void vivify(Kernel& kernel, Analysis& analysis, uint64_t ticks) {
  Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  const uint64_t limit = kernel.counters.ticks + ticks;
  Vec<ClauseRef> candidates;
  for (ClauseRef ref : constraints.clauses()) {
    Clause& clause = constraints[ref];
    if (clause.isLemma() && !clause.vivified && clause.glue <= kHighestGlue && clause.lease > 0) candidates.push(ref);
  }
  candidates.sort([&](ClauseRef a, ClauseRef b) { return constraints[a].glue < constraints[b].glue; });
  Vec<Lit> literals;
  for (uint32_t i = 0;; i++) {
    if (!constraints.propagate()) constraints.refute();
    if (assignment.isExhausted() || i == candidates.size() || kernel.counters.ticks >= limit) return;
    vivifyClause(kernel, analysis, candidates[i], literals);
  }
}

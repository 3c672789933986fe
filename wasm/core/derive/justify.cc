// Justifications that several techniques share. Most are read off the trail, after the technique has done its work.
#include "../store/constraints.h"

// A propagator's reason is a clause that nothing keeps, so it is claimed when it is first needed.
Id Derivations::idOfReason(Lit implied) {
  const Reason reason = implied == kNoLit ? constraints_.conflictSource() : assignment_.reasonOf(varOf(implied));
  if (reason.kind == Reason::kLinear) return idOf(constraints_.linears()[reason.index]);
  if (reason.kind == Reason::kGroup) return idOf(atMostOne(constraints_[reason.index]));
  Vec<Lit> clause = implied == kNoLit ? constraints_.conflict() : Vec<Lit>{implied};
  const uint64_t ticks = counters_.ticks;
  if (implied != kNoLit)
    constraints_.everyAntecedent(varOf(implied), [&](Lit literal) { return clause.push(literal), true; });
  counters_.ticks = ticks;
  return reason.isOfPropagator() ? claim(atLeastOne(clause), {assignment_.originOf(reason)}) : idOf(clause);
}

// The reasons that lead from the clause's false literals to the ends, in the order of the trail.
Justification Derivations::chainTo(Literals ends, Literals clause) {
  const uint64_t ticks = counters_.ticks;
  isReached_.resize(assignment_.variableCount());
  for (Lit literal : clause) isReached_[varOf(literal)] |= assignment_.isFalse(literal);
  Vec<uint32_t> positions;
  auto reach = [&](Lit literal) {
    if (!std::exchange(isReached_[varOf(literal)], true)) positions.push(assignment_.positionOf(literal));
    return true;
  };
  for (Lit literal : ends) reach(literal);
  for (uint32_t i = 0; i < positions.size(); i++) {
    const Lit literal = assignment_.trail()[positions[i]];
    if (assignment_.levelOf(literal) > 0) constraints_.everyAntecedent(varOf(literal), reach);
  }
  counters_.ticks = ticks;
  for (Lit literal : clause) isReached_[varOf(literal)] = false;
  std::sort(positions.begin(), positions.end());
  Justification why(Justification::Rule::kPropagation);
  for (uint32_t position : positions) {
    const Lit literal = assignment_.trail()[position];
    isReached_[varOf(literal)] = false;
    why.cite(assignment_.levelOf(literal) == 0 ? idOf({{{1, literal}}, 1}) : idOfReason(literal));
  }
  return why;
}

Justification Derivations::byConflict(Literals clause) {
  if (!isHeard()) return {};
  Justification why = chainTo(constraints_.conflict(), clause);
  why.cite(idOfReason(kNoLit));
  return why;
}

Justification Derivations::byImplying(Literals clause, Literals implied) {
  return isHeard() ? chainTo(implied, clause) : Justification();
}

Justification Derivations::byPropagating(std::initializer_list<Literals> clauses) {
  if (!isHeard()) return {};
  Justification why(Justification::Rule::kPropagation);
  for (Literals clause : clauses) why.cite(idOf(clause));
  return why;
}

Justification Derivations::byPropagating(const Inequality& constraint) {
  if (!isHeard()) return {};
  Justification why(Justification::Rule::kPropagation);
  why.cite(idOf(constraint));
  return why;
}

Justification Derivations::startingFrom(const Inequality& constraint) {
  if (!isHeard()) return {};
  Justification why(Justification::Rule::kArithmetic);
  why.cite(idOf(constraint));
  return why;
}

Justification Derivations::startingFromReason(Lit implied) {
  if (!isHeard()) return {};
  Justification why(Justification::Rule::kArithmetic);
  why.cite(idOfReason(implied));
  return why;
}

void Derivations::noteMerged(Var variable, Lit literal) {
  if (!isHeard()) return;
  mergedInto_.resize(assignment_.variableCount(), kNoLit);
  mergedInto_[variable] = literal;
}

void Derivations::substitute(Justification& why, Term term) {
  if (!isHeard()) return;
  Lit literal = term.literal;
  while (varOf(literal) < mergedInto_.size() && mergedInto_[varOf(literal)] != kNoLit) {
    const Lit next = mergedInto_[varOf(literal)] ^ isNegative(literal);
    why.add(idOf({{{1, negation(literal)}, {1, next}}, 1}), term.weight);
    literal = next;
  }
  if (!assignment_.isFixed(literal)) return;
  if (assignment_.isTrue(literal)) return why.weaken(literal, term.weight);
  why.add(idOf({{{1, negation(literal)}}, 1}), term.weight);
}

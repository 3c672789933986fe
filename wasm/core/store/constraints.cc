// Adding constraints, each in the cheapest form that expresses it.
#include <numeric>

#include "constraints.h"

void Constraints::reserveVariables(Var count) {
  triggers_.resize(2 * count);
  occurrences_.resize(2 * count);
  signs_.resize(count);
}

void Constraints::removeLinears(Origin origin) {
  for (uint32_t i = 0; i < linears_.size(); i++) {
    if (linears_[i].origin != origin || linears_[i].garbage) continue;
    linears_[i].garbage = true;
    for (Term term : linears_[i].terms) {
      occurrences_[negation(term.literal)].removeIf([&](Occurrence occurrence) { return occurrence.linear == i; });
    }
    linears_[i].terms = {};
  }
}

void Constraints::addClause(Vec<Lit>& literals, bool learnt, uint32_t glue) {
  if (!addIfShort(literals)) newClause(literals, learnt, glue);
}

// Simplifies the clause. Returns false if it still needs a place in the arena.
bool Constraints::addIfShort(Vec<Lit>& literals) {
  assert(assignment_.level() == 0);
  uint32_t size = 0;
  bool satisfied = false;
  for (Lit given : literals) {
    const Lit literal = variables_.representative(given);
    const uint8_t sign = 1 + isNegative(literal);
    satisfied |= assignment_.isTrue(literal) || signs_[varOf(literal)] == 3 - sign;
    if (!assignment_.isFree(literal) || signs_[varOf(literal)]) continue;
    signs_[varOf(literal)] = sign;
    literals[size++] = literal;
  }
  literals.shrink(size);
  for (Lit literal : literals) signs_[varOf(literal)] = 0;
  if (satisfied) return true;
  if (size <= 1) assignment_.addUnit(size ? literals[0] : kFalse);
  if (size == 2) attachBinary(literals[0], literals[1]);
  return size <= 2;
}

void Constraints::attachBinary(Lit a, Lit b) {
  triggers_[negation(a)].implied.push(b);
  triggers_[negation(b)].implied.push(a);
}

void Constraints::watchClause(ClauseRef ref) {
  Clause& clause = arena_[ref];
  triggers_[negation(clause[0])].watches.push({clause[1], ref});
  triggers_[negation(clause[1])].watches.push({clause[0], ref});
}

ClauseRef Constraints::newClause(const Vec<Lit>& literals, bool learnt, uint32_t glue) {
  const ClauseRef ref = arena_.add(literals.begin(), literals.size(), learnt, glue);
  watchClause(ref);
  clauses_.push(ref);
  return ref;
}

void Constraints::attachLearnt(const Vec<Lit>& literals, uint32_t glue) {
  if (literals.size() == 2) return attachBinary(literals[0], literals[1]);
  newClause(literals, true, glue);
}

// Pre: the first literal is free, and the others are false, the second being the latest.
void Constraints::assertClause(const Vec<Lit>& literals, uint32_t glue) {
  if (literals.size() == 1) return assignment_.addUnit(literals[0]);
  if (literals.size() > 2) return assignment_.assign(literals[0], {Reason::kClause, newClause(literals, true, glue)});
  attachBinary(literals[0], literals[1]);
  assignment_.assign(literals[0], {Reason::kBinary, 0, literals[1]});
}

// Pre: the literals are free, and of distinct variables.
void Constraints::addGroup(Vec<Lit>& literals) {
  const ClauseRef ref = arena_.add(literals.begin(), literals.size(), false, 0);
  for (Lit literal : literals) triggers_[literal].implied.push(ref | kGroupBit);
  groups_.push(ref);
}

// Post: the terms are free, of distinct variables and heaviest first; none exceeds the degree; they share no factor.
void Constraints::normalise(Inequality& inequality) const {
  auto& [terms, degree] = inequality;
  for (Term& term : terms) {
    term.literal = variables_.representative(term.literal);
    if (assignment_.isTrue(term.literal)) degree -= term.weight;
  }
  terms.removeIf([&](Term term) { return !assignment_.isFree(term.literal); });
  mergeTerms(inequality);
  if (degree <= 0) terms.clear();
  // A term that reaches the degree alone does so after any division, so it has no say in the divisor.
  int64_t divisor = 0;
  for (Term term : terms) {
    if (term.weight < degree) divisor = std::gcd(divisor, term.weight);
  }
  if (terms.empty()) return;
  if (divisor == 0) divisor = degree;
  for (Term& term : terms) term.weight = (std::min(term.weight, degree) + divisor - 1) / divisor;
  degree = (degree + divisor - 1) / divisor;
  terms.sort([](Term a, Term b) { return a.weight > b.weight; });
}

void Constraints::addInequality(Inequality inequality, Origin origin) {
  assert(assignment_.level() == 0);
  int64_t surplus;
  do {
    normalise(inequality);
    if (inequality.degree <= 0) return;
    surplus = -inequality.degree;
    for (Term term : inequality.terms) surplus += term.weight;
    if (surplus < 0) return assignment_.addUnit(kFalse);
    for (Term term : inequality.terms) {
      if (term.weight > surplus) assignment_.addUnit(term.literal);
    }
  } while (!assignment_.isFree(inequality.terms[0].literal));

  const Vec<Term>& terms = inequality.terms;
  const int64_t lightest = terms[terms.size() - 1].weight;
  const bool isClause = inequality.degree == 1;
  if (isClause || 2 * lightest > surplus) {
    Vec<Lit> literals;
    for (Term term : terms) literals.push(isClause ? term.literal : negation(term.literal));
    return isClause ? addClause(literals, origin == Origin::kLearnt, literals.size()) : addGroup(literals);
  }
  Linear linear{std::move(inequality)};
  linear.origin = origin;
  linear.lastUsed = counters_.conflicts;
  attachLinear(std::move(linear));
}

// Works at any level. The caller sees to what the constraint implies there.
uint32_t Constraints::attachLinear(Linear linear) {
  const uint32_t index = linears_.size();
  int64_t lost = 0;
  linear.surplus = -linear.degree;
  linear.scanned = 0;
  for (auto [weight, literal] : linear.terms) {
    occurrences_[negation(literal)].push({weight, index});
    linear.surplus += weight;
    if (assignment_.isFalse(literal) && assignment_.positionOf(literal) < linearHead_) lost += weight;
  }
  slacks_.push({linear.surplus - lost, linear.terms[0].weight});
  linears_.push(std::move(linear));
  return index;
}

// Pre: its terms are heaviest first, and it is not in conflict.
void Constraints::assertLinear(Inequality inequality) {
  Linear linear{std::move(inequality)};
  linear.origin = Origin::kLearnt;
  linear.lastUsed = counters_.conflicts;
  [[maybe_unused]] const bool consistent = propagateLinear(attachLinear(std::move(linear)));
  assert(consistent);
}

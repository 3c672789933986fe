// Adding constraints, each in the cheapest form that expresses it.
#include <numeric>

#include "constraints.h"

void Constraints::reserveVariables(Var count) {
  // So many variables would fill the memory of WebAssembly anyway.
  if (2 * uint64_t{count} > 1 << Implied::kLiteralBits) reallocate(nullptr, SIZE_MAX);
  triggers_.resize(2 * count);
  occurrences_.resize(2 * count);
  signs_.resize(count);
}

void Constraints::addClause(Vec<Lit>& literals, const Derivation& derivation) {
  derivations_.add(literals, derivation);
  putBack(literals, derivation.origin, derivation.glue);
}

void Constraints::addUnit(Lit literal, const Derivation& derivation) {
  Vec<Lit> unit{literal};
  addClause(unit, derivation);
}

void Constraints::refute() {
  Vec<Lit> empty;
  if (!assignment_.isExhausted()) addClause(empty, {Origin::kSimplification, derivations_.byConflict(empty)});
}

void Constraints::putBack(Vec<Lit>& literals, Origin origin, uint32_t glue) {
  if (!simplify(literals)) return;
  if (assignment_.level() > 0) backjump_(levelFor(literals));
  attachClause(literals, origin, glue);
}

void Constraints::learnClause(const Vec<Lit>& literals, const Derivation& derivation) {
  derivations_.add(literals, derivation);
  attachClause(literals, derivation.origin, derivation.glue);
}

// By what holds at level 0. Returns false if that satisfies the clause.
bool Constraints::simplify(Vec<Lit>& literals) {
  const Inequality before = derivations_.isHeard() ? atLeastOne(literals) : Inequality();
  uint32_t size = 0;
  bool satisfied = false;
  for (Lit given : literals) {
    const Lit literal = variables_.representative(given);
    const uint8_t sign = 1 + isNegative(literal);
    const bool isFixed = assignment_.isFixed(literal);
    satisfied |= (isFixed && assignment_.isTrue(literal)) || signs_[varOf(literal)] == 3 - sign;
    if (isFixed || signs_[varOf(literal)]) continue;
    signs_[varOf(literal)] = sign;
    literals[size++] = literal;
  }
  literals.shrink(size);
  for (Lit literal : literals) signs_[varOf(literal)] = 0;
  if (!derivations_.isHeard() || (!satisfied && atLeastOne(literals).terms == before.terms)) return !satisfied;
  if (!satisfied) {
    Justification why = derivations_.startingFrom(before);
    for (Term term : before.terms) derivations_.substitute(why, term);
    why.saturate();
    derivations_.add(literals, {Origin::kSimplification, std::move(why)});
  }
  derivations_.remove(before);
  return !satisfied;
}

// Moves to the front the two literals that stay longest without being false.
uint32_t Constraints::levelFor(Vec<Lit>& literals) const {
  if (literals.size() < 2) return 0;
  auto falseFrom = [&](Lit literal) {
    return assignment_.isFalse(literal) ? assignment_.levelOf(literal) : UINT32_MAX;
  };
  auto isEarlier = [&](Lit a, Lit b) { return falseFrom(a) < falseFrom(b); };
  for (Lit* watch : {&literals[0], &literals[1]})
    std::iter_swap(watch, std::max_element(watch, literals.end(), isEarlier));
  const uint32_t level = falseFrom(literals[1]);
  if (level == UINT32_MAX) return assignment_.level();
  if (falseFrom(literals[0]) == level) return level - 1;
  return assignment_.isTrue(literals[0]) && assignment_.levelOf(literals[0]) <= level ? assignment_.level() : level;
}

void Constraints::attachClause(const Vec<Lit>& literals, Origin origin, uint32_t glue) {
  additions_++;
  if (literals.size() <= 1) return assignment_.fix(literals.empty() ? kFalse : literals[0], origin);
  Reason reason{Reason::kBinary, 0, literals[1]};
  if (literals.size() == 2) {
    triggers_[negation(literals[0])].implied.push(Implied::ofBinary(literals[1], origin));
    triggers_[negation(literals[1])].implied.push(Implied::ofBinary(literals[0], origin));
  } else {
    reason = {Reason::kClause, arena_.add(literals, origin, glue)};
    watchClause(reason.index);
    clauses_.push(reason.index);
  }
  if (assignment_.isFalse(literals[1]) && assignment_.isFree(literals[0])) assignment_.assign(literals[0], reason);
}

void Constraints::watchClause(ClauseRef ref) {
  Clause& clause = arena_[ref];
  triggers_[negation(clause[0])].watches.push({clause[1], ref});
  triggers_[negation(clause[1])].watches.push({clause[0], ref});
}

void Constraints::addInequality(Inequality inequality, const Derivation& derivation) {
  derivations_.add(inequality, derivation);
  putBack(std::move(inequality), derivation.origin);
}

// Post: the terms are open at level 0, of distinct variables and heaviest first; none exceeds the degree; they share no
// factor.
void Constraints::normalise(Inequality& inequality) {
  const Inequality before = derivations_.isHeard() ? inequality : Inequality();
  auto& [terms, degree] = inequality;
  for (Term& term : terms) {
    term.literal = variables_.representative(term.literal);
    if (assignment_.isFixed(term.literal) && assignment_.isTrue(term.literal)) degree -= term.weight;
  }
  terms.removeIf([&](Term term) { return assignment_.isFixed(term.literal); });
  mergeTerms(inequality);
  if (degree <= 0) return terms.clear(), derivations_.remove(before);
  // A term that reaches the degree alone does so after any division, so it has no say in the divisor.
  int64_t divisor = 0;
  for (Term term : terms) {
    if (term.weight < degree) divisor = std::gcd(divisor, term.weight);
  }
  if (divisor == 0) divisor = degree;
  for (Term& term : terms) term.weight = (std::min(term.weight, degree) + divisor - 1) / divisor;
  degree = (degree + divisor - 1) / divisor;
  terms.sort([](Term a, Term b) { return a.weight > b.weight; });
  if (!derivations_.isHeard() || derivations_.idOf(inequality) == derivations_.idOf(before)) return;
  Justification why = derivations_.startingFrom(before);
  for (Term term : before.terms) derivations_.substitute(why, term);
  why.saturate();
  why.divide(divisor);
  derivations_.add(inequality, {Origin::kSimplification, std::move(why)});
  derivations_.remove(before);
}

void Constraints::putBack(Inequality inequality, Origin origin) {
  const Vec<Term>& terms = inequality.terms;
  int64_t surplus;
  for (;;) {
    normalise(inequality);
    if (inequality.degree <= 0) return;
    surplus = -inequality.degree;
    for (Term term : terms) surplus += term.weight;
    if (surplus >= 0 && terms[0].weight <= surplus) break;
    const Derivation forced{Origin::kSimplification, derivations_.byPropagating(inequality)};
    if (surplus < 0) return addUnit(kFalse, forced);
    for (uint32_t i = 0; i < terms.size() && terms[i].weight > surplus; i++) addUnit(terms[i].literal, forced);
  }

  if (inequality.degree == 1) {
    Vec<Lit> literals;
    for (Term term : terms) literals.push(term.literal);
    return putBack(literals, origin, literals.size());
  }
  if (assignment_.level() > 0) backjump_(levelFor(inequality, surplus));
  2 * terms.back().weight > surplus ? attachAsGroup(inequality, origin) : assertLinear(std::move(inequality), origin);
}

// Pre: the terms are heaviest first, and none is implied at level 0.
uint32_t Constraints::levelFor(const Inequality& inequality, int64_t slack) const {
  Vec<Term> falsified = inequality.terms;
  falsified.removeIf([&](Term term) { return !assignment_.isFalse(term.literal); });
  falsified.sort([&](Term a, Term b) { return assignment_.levelOf(a.literal) < assignment_.levelOf(b.literal); });
  const Term* heaviest = inequality.terms.begin();
  for (const Term* next = falsified.begin(); next != falsified.end();) {
    const uint32_t level = assignment_.levelOf(next->literal);
    auto isAssigned = [&](Lit literal) {
      return !assignment_.isFree(literal) && assignment_.levelOf(literal) <= level;
    };
    while (next != falsified.end() && isAssigned(next->literal)) slack -= next++->weight;
    if (slack < 0) return level - 1;
    while (heaviest != inequality.terms.end() && isAssigned(heaviest->literal)) heaviest++;
    if (heaviest != inequality.terms.end() && heaviest->weight > slack) return level;
  }
  return assignment_.level();
}

// Pre: it can spare any one term but no two, and is not in conflict.
void Constraints::attachAsGroup(const Inequality& inequality, Origin origin) {
  Vec<Lit> members;
  for (Term term : inequality.terms) members.push(negation(term.literal));
  if (const int64_t lightest = inequality.terms.back().weight;
      derivations_.isHeard() && inequality.terms[0].weight > 1) {
    Justification why = derivations_.startingFrom(inequality);
    for (auto [weight, literal] : inequality.terms) why.weaken(literal, weight - lightest);
    why.divide(lightest);
    derivations_.add(atMostOne(members), {Origin::kSimplification, std::move(why)});
    derivations_.remove(inequality);
  }
  const ClauseRef ref = attachGroup(members, origin);
  const Lit* holder =
      std::find_if(members.begin(), members.end(), [&](Lit member) { return assignment_.isTrue(member); });
  if (holder == members.end()) return;
  for (Lit member : members) {
    if (assignment_.isFree(member)) assignment_.assign(negation(member), {Reason::kGroup, ref, negation(*holder)});
  }
}

void Constraints::addGroup(const Vec<Lit>& literals, const Derivation& derivation) {
  if (derivations_.isHeard()) derivations_.add(atMostOne(literals), derivation);
  attachGroup(literals, derivation.origin);
}

ClauseRef Constraints::attachGroup(const Vec<Lit>& literals, Origin origin) {
  additions_++;
  const ClauseRef ref = arena_.add(literals, origin);
  for (Lit literal : literals) triggers_[literal].implied.push(Implied::ofGroup(ref));
  groups_.push(ref);
  return ref;
}

void Constraints::learnLinear(Inequality inequality, const Derivation& derivation) {
  derivations_.add(inequality, derivation);
  assertLinear(std::move(inequality), derivation.origin);
}

void Constraints::assertLinear(Inequality inequality, Origin origin) {
  additions_++;
  Linear linear{std::move(inequality)};
  linear.origin = origin;
  linear.lastUsed = counters_.conflicts;
  const uint32_t index = attachLinear(std::move(linear));
  [[maybe_unused]] const bool consistent = assignment_.level() == 0 || propagateLinear(index);
  assert(consistent);
}

// The caller sees to what the constraint implies.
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

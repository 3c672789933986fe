// Adding variables and constraints, each in the cheapest form that expresses it.
#include <numeric>

#include "solver.h"

Solver::Solver() {
  // Variable 0 exists only so that variables keep their DIMACS numbers.
  reserveVariables(1);
  assign(kNoLit, {});
  assign(kTrue, {});
}

Solver::~Solver() { delete walker_; }

// A constraint on an eliminated variable would give wrong answers, so it ends the run even without assertions.
Lit Solver::checked(int32_t dimacs) const {
  const Lit literal = fromDimacs(dimacs);
  if (!eliminations_.empty() && isEliminated_[varOf(representative(literal))]) __builtin_trap();
  return literal;
}

void Solver::keep(const int32_t* literals, uint32_t count) {
  mayEliminate_ = true;
  for (uint32_t i = 0; i < count; i++) freeze(checked(literals[i]));
}

void Solver::reserveVariables(Var count) {
  const Var first = variableCount();
  if (count < first) return;
  const Var size = count + 1;
  values_.resize(2 * size);
  triggers_.resize(2 * size);
  occurrences_.resize(2 * size);
  assigned_.resize(size);
  trail_.reserve(size);
  marks_.resize(size);
  kept_.resize(size);
  isEliminated_.resize(size);
  model_.resize(size);
  initialPhase_.resize(size, -1);
  savedPhase_.resize(size, -1);
  targetPhase_.resize(size);
  bestPhase_.resize(size);
  for (Var variable = first; variable < size; variable++) {
    representative_.push(positive(variable));
    order_.addVariable(variable);
  }
}

void Solver::addRecord(const Record& record) {
  backtrack(0);
  journal_.add(record);
  const Lit output = record.output ? checked(record.output) : kTrue;
  auto input = [&](int32_t i) { return checked(record.literals[i]); };
  if (record.kind == RecordKind::kClause) {
    scratch_.clear();
    for (int32_t i = 0; i < record.size; i++) scratch_.push(input(i));
    return addClause(scratch_);
  }
  if (record.kind == RecordKind::kAnd) {
    for (int32_t i = 0; i < record.size; i++) {
      scratch_.clear();
      scratch_.append(std::initializer_list<Lit>{negation(output), input(i)});
      addClause(scratch_);
    }
    scratch_.clear();
    scratch_.push(output);
    for (int32_t i = 0; i < record.size; i++) scratch_.push(negation(input(i)));
    return addClause(scratch_);
  }
  Inequality reaches{{}, record.bound};
  Inequality fallsShort{{}, 1 - record.bound};
  for (int32_t i = 0; i < record.size; i++) {
    const auto weight = static_cast<int64_t>(record.weights[i]);
    reaches.terms.push({weight, input(i)});
    fallsShort.terms.push({weight, negation(input(i))});
    fallsShort.degree += weight;
  }
  if (record.kind == RecordKind::kSum) {
    reaches.terms.push({reaches.degree, negation(output)});
    fallsShort.terms.push({fallsShort.degree, output});
    addInequality(std::move(fallsShort));
  }
  if (record.kind != RecordKind::kBound) return addInequality(std::move(reaches));
  bound_ = std::move(reaches);
  boundIsNew_ = true;
  replaceBound();
}

void Solver::replaceBound() {
  for (uint32_t i = 0; i < linears_.size(); i++) {
    if (!linears_[i].isBound || linears_[i].garbage) continue;
    linears_[i].garbage = true;
    for (Term term : linears_[i].terms) {
      occurrences_[negation(term.literal)].removeIf([&](Occurrence occurrence) { return occurrence.linear == i; });
    }
    linears_[i].terms = {};
  }
  addInequality(bound_, false, true);
  if (Inequality tighter; boundTightening_.applyTo(bound_, tighter)) addInequality(std::move(tighter), false, true);
}

void Solver::addUnit(Lit literal) {
  assert(level() == 0);
  if (isFalse(literal)) exhausted_ = true;
  if (isFree(literal)) assign(literal, {});
}

void Solver::addClause(Vec<Lit>& literals, bool learnt, uint32_t glue) {
  backtrack(0);
  uint32_t size = 0;
  bool satisfied = false;
  for (Lit given : literals) {
    const Lit literal = representative(given);
    const uint8_t sign = 1 + isNegative(literal);
    satisfied |= isTrue(literal) || marks_[varOf(literal)] == 3 - sign;
    if (!isFree(literal) || marks_[varOf(literal)]) continue;
    marks_[varOf(literal)] = sign;
    literals[size++] = literal;
  }
  literals.shrink(size);
  for (Lit literal : literals) marks_[varOf(literal)] = 0;
  if (satisfied) return;
  if (size <= 1) return addUnit(size ? literals[0] : kFalse);
  if (size == 2) return attachBinary(literals[0], literals[1]);
  newClause(literals, learnt, glue);
}

void Solver::attachBinary(Lit a, Lit b) {
  triggers_[negation(a)].implied.push(b);
  triggers_[negation(b)].implied.push(a);
}

void Solver::attachClause(ClauseRef ref) {
  Clause& clause = arena_[ref];
  triggers_[negation(clause[0])].watches.push({clause[1], ref});
  triggers_[negation(clause[1])].watches.push({clause[0], ref});
  clauses_.push(ref);
}

ClauseRef Solver::newClause(const Vec<Lit>& literals, bool learnt, uint32_t glue) {
  const ClauseRef ref = arena_.add(literals.begin(), literals.size(), learnt, glue);
  attachClause(ref);
  return ref;
}

// Pre: the literals are free, and of distinct variables.
void Solver::addGroup(Vec<Lit>& literals) {
  const ClauseRef ref = arena_.add(literals.begin(), literals.size(), false, 0);
  for (Lit literal : literals) triggers_[literal].implied.push(ref | kGroupBit);
  groups_.push(ref);
}

// Post: the terms are free, of distinct variables and heaviest first; none exceeds the degree; they share no factor.
void Solver::normalise(Inequality& inequality) {
  auto& [terms, degree] = inequality;
  for (Term& term : terms) {
    term.literal = representative(term.literal);
    if (isTrue(term.literal)) degree -= term.weight;
  }
  terms.removeIf([&](Term term) { return !isFree(term.literal); });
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

void Solver::addInequality(Inequality inequality, bool learnt, bool isBound) {
  backtrack(0);
  int64_t surplus;
  do {
    normalise(inequality);
    if (inequality.degree <= 0) return;
    surplus = -inequality.degree;
    for (Term term : inequality.terms) surplus += term.weight;
    if (surplus < 0) return addUnit(kFalse);
    for (Term term : inequality.terms) {
      if (term.weight > surplus) addUnit(term.literal);
    }
  } while (!isFree(inequality.terms[0].literal));

  const Vec<Term>& terms = inequality.terms;
  const int64_t lightest = terms[terms.size() - 1].weight;
  const bool isClause = inequality.degree == 1;
  if (isClause || 2 * lightest > surplus) {
    Vec<Lit> literals;
    for (Term term : terms) literals.push(isClause ? term.literal : negation(term.literal));
    return isClause ? addClause(literals, learnt, literals.size()) : addGroup(literals);
  }
  Linear linear{std::move(inequality)};
  linear.learnt = learnt;
  linear.isBound = isBound;
  linear.lastUsed = counters.conflicts;
  attachLinear(std::move(linear));
}

// Works at any level. The caller sees to what the constraint implies there.
uint32_t Solver::attachLinear(Linear linear) {
  const uint32_t index = linears_.size();
  int64_t lost = 0;
  linear.surplus = -linear.degree;
  linear.scanned = 0;
  for (auto [weight, literal] : linear.terms) {
    occurrences_[negation(literal)].push({weight, index});
    linear.surplus += weight;
    if (isFalse(literal) && assigned_[varOf(literal)].position < linearHead_) lost += weight;
  }
  slacks_.push({linear.surplus - lost, linear.terms[0].weight});
  linears_.push(std::move(linear));
  return index;
}

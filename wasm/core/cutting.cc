#include "solver.h"

bool CuttingPlanes::isFalsified(Lit literal) const {
  return solver_.isFalse(literal) && solver_.assigned_[varOf(literal)].position < cursor_;
}

// Puts the constraint that implied the literal, or with kNoLit the one in conflict, into reason_.
void CuttingPlanes::load(Reason reason, Lit implied) {
  reason_.terms.clear();
  reason_.degree = 1;
  auto take = [&](int64_t weight, Lit literal) {
    if (solver_.isFree(literal) || solver_.levelOf(literal) > 0) {
      reason_.terms.push({weight, literal});
    } else if (solver_.isTrue(literal)) {
      reason_.degree -= weight;
    }
    return true;
  };
  if (reason.kind == Reason::kLinear) {
    reason_.degree = solver_.linears_[reason.index].degree;
    for (auto [weight, literal] : solver_.linears_[reason.index].terms) take(weight, literal);
  } else if (reason.kind == Reason::kGroup) {
    reason_.degree = solver_.arena_[reason.index].size - 1;
    for (Lit member : solver_.arena_[reason.index]) take(1, negation(member));
  } else if (implied == kNoLit) {
    for (Lit literal : solver_.conflict_) take(1, literal);
  } else {
    take(1, implied);
    solver_.everyAntecedent(varOf(implied), [&](Lit literal) { return take(1, literal); });
  }
  for (Term& term : reason_.terms) term.weight = std::min(term.weight, reason_.degree);
  solver_.counters.ticks += 1 + reason_.terms.size() / 2;
}

// Weakens the literals that are not false to multiples first, so that the slack is divided and rounded down.
void CuttingPlanes::divide(Inequality& inequality, int64_t divisor) const {
  if (divisor == 1) return;
  for (auto& [weight, literal] : inequality.terms) {
    const int64_t remainder = weight % divisor;
    const bool roundsUp = remainder != 0 && isFalsified(literal);
    if (!roundsUp) inequality.degree -= remainder;
    weight = weight / divisor + roundsUp;
  }
  assert(inequality.degree > 0);
  inequality.degree = (inequality.degree + divisor - 1) / divisor;
  for (Term& term : inequality.terms) term.weight = std::min(term.weight, inequality.degree);
}

void CuttingPlanes::add(int64_t factor) {
  sum_.degree += factor * reason_.degree;
  for (auto [weight, literal] : reason_.terms) {
    uint32_t& place = placeOf_[varOf(literal)];
    if (place == 0) {
      sum_.terms.push({0, literal});
      place = sum_.terms.size();
    }
    sum_.degree -= absorb(sum_.terms[place - 1], {factor * weight, literal});
  }
  tidy();
}

// Saturates, keeps the degree in range and drops the terms without weight.
void CuttingPlanes::tidy() {
  for (Term& term : sum_.terms) term.weight = std::min(term.weight, sum_.degree);
  if (sum_.degree > kLargestDegree) divide(sum_, sum_.degree / (kLargestDegree >> 10));
  uint32_t size = 0;
  for (Term term : sum_.terms) {
    if (term.weight > 0) sum_.terms[size++] = term;
    placeOf_[varOf(term.literal)] = term.weight > 0 ? size : 0;
  }
  sum_.terms.shrink(size);
  solver_.counters.ticks += size / 2;
}

// The trail literal to resolve on, with the cursor just after it, or kNoLit once a backjump makes the sum imply
// something.
Lit CuttingPlanes::nextPivot() {
  for (;;) {
    auto opposes = [&](Lit literal) {
      const uint32_t place = placeOf_[varOf(literal)];
      return place != 0 && sum_.terms[place - 1].literal != literal;
    };
    while (cursor_ > 0 && !opposes(solver_.trail_[cursor_ - 1])) cursor_--;
    if (cursor_ == 0) return kNoLit;
    const Lit latest = solver_.trail_[cursor_ - 1];
    const uint32_t levelStart = solver_.levels_[solver_.levelOf(latest) - 1].trailStart;
    int64_t slack = -sum_.degree;
    int64_t heaviestFree = 0;
    for (auto [weight, literal] : sum_.terms) {
      const bool wasFree = solver_.isFree(literal) || solver_.assigned_[varOf(literal)].position >= levelStart;
      if (wasFree || solver_.isTrue(literal)) slack += weight;
      if (wasFree) heaviestFree = std::max(heaviestFree, weight);
    }
    if (slack >= 0) return heaviestFree > slack ? kNoLit : latest;
    cursor_ = levelStart;
  }
}

void CuttingPlanes::resolve(Lit pivot) {
  const int64_t factor = sum_.terms[placeOf_[varOf(pivot)] - 1].weight;
  const Reason reason = solver_.assigned_[varOf(pivot)].reason;
  if (reason.kind == Reason::kLinear) solver_.linears_[reason.index].lastUsed = solver_.counters.conflicts;
  cursor_--;
  load(reason, pivot);
  const Term* own = reason_.terms.begin();
  while (own->literal != pivot) own++;
  divide(reason_, own->weight);
  if (reason_.degree > kLargestDegree) {
    // Every reason also has the form of a clause, which cannot overflow.
    reason_ = {{{1, pivot}}, 1};
    solver_.everyAntecedent(varOf(pivot), [&](Lit literal) {
      if (solver_.levelOf(literal) > 0) reason_.terms.push({1, literal});
      return true;
    });
  }
  add(factor);
}

// Pre: the terms are heaviest first.
uint32_t CuttingPlanes::assertionLevel() const {
  Vec<Term> falsified;
  int64_t slack = -sum_.degree;
  for (Term term : sum_.terms) {
    slack += term.weight;
    if (solver_.isFalse(term.literal)) falsified.push(term);
  }
  falsified.sort([&](Term a, Term b) { return solver_.levelOf(a.literal) < solver_.levelOf(b.literal); });
  const Term* heaviest = sum_.terms.begin();
  for (uint32_t level = 0, next = 0;;) {
    auto isAssigned = [&](Lit literal) { return !solver_.isFree(literal) && solver_.levelOf(literal) <= level; };
    while (heaviest != sum_.terms.end() && isAssigned(heaviest->literal)) heaviest++;
    if (slack < 0 || heaviest->weight > slack) return level;
    level = solver_.levelOf(falsified[next].literal);
    while (next < falsified.size() && isAssigned(falsified[next].literal)) slack -= falsified[next++].weight;
  }
}

uint32_t CuttingPlanes::analyse(Inequality& learnt) {
  placeOf_.resize(solver_.variableCount());
  sum_ = {};
  cursor_ = solver_.trail_.size();
  load(solver_.conflictSource_, kNoLit);
  add(1);
  for (Lit pivot; (pivot = nextPivot()) != kNoLit;) resolve(pivot);
  for (Term term : sum_.terms) placeOf_[varOf(term.literal)] = 0;
  sum_.terms.sort([](Term a, Term b) { return a.weight > b.weight; });
  solver_.counters.ticks += 2 * sum_.terms.size();
  const uint32_t level = assertionLevel();
  learnt = std::move(sum_);
  return level;
}

#include "cutting_planes.h"

bool CuttingPlanes::isFalsified(Lit literal) const {
  return assignment_.isFalse(literal) && assignment_.positionOf(literal) < cursor_;
}

// Puts the constraint that implied the literal, or with kNoLit the one in conflict, into reason_.
void CuttingPlanes::load(Reason reason, Lit implied) {
  reason_.terms.clear();
  reason_.degree = 1;
  whyReason_ = kernel_.derivations.startingFromReason(implied);
  auto take = [&](int64_t weight, Lit literal) {
    if (assignment_.isFree(literal) || assignment_.levelOf(literal) > 0) {
      reason_.terms.push({weight, literal});
    } else {
      if (assignment_.isTrue(literal)) reason_.degree -= weight;
      kernel_.derivations.substitute(whyReason_, {weight, literal});
    }
    return true;
  };
  if (reason.kind == Reason::kLinear) {
    reason_.degree = kernel_.constraints.linears()[reason.index].degree;
    for (auto [weight, literal] : kernel_.constraints.linears()[reason.index].terms) take(weight, literal);
  } else if (reason.kind == Reason::kGroup) {
    reason_.degree = kernel_.constraints[reason.index].size - 1;
    for (Lit member : kernel_.constraints[reason.index]) take(1, negation(member));
  } else if (implied == kNoLit) {
    for (Lit literal : kernel_.constraints.conflict()) take(1, literal);
  } else {
    take(1, implied);
    kernel_.constraints.everyAntecedent(varOf(implied), [&](Lit literal) { return take(1, literal); });
  }
  for (Term& term : reason_.terms) term.weight = std::min(term.weight, reason_.degree);
  if (reason.kind == Reason::kLinear) whyReason_.saturate();
  kernel_.counters.ticks += 1 + reason_.terms.size() / 2;
}

// Every reason also has the form of a clause, which cannot overflow.
void CuttingPlanes::loadAsClause(Lit implied) {
  Vec<Lit> clause{implied};
  kernel_.constraints.everyAntecedent(varOf(implied), [&](Lit literal) {
    if (assignment_.levelOf(literal) > 0) clause.push(literal);
    return true;
  });
  reason_ = atLeastOne(clause);
  Derivations& derivations = kernel_.derivations;
  if (derivations.isHeard())
    derivations.claim(reason_, {Origin::kCuttingPlanes, derivations.byImplying(clause, {&implied, 1})});
  whyReason_ = derivations.startingFrom(reason_);
}

// Weakens the literals that are not false to multiples first, so that the slack is divided and rounded down.
void CuttingPlanes::divide(Inequality& inequality, Justification& why, int64_t divisor) const {
  if (divisor == 1) return;
  for (auto& [weight, literal] : inequality.terms) {
    const int64_t remainder = weight % divisor;
    const bool roundsUp = remainder != 0 && isFalsified(literal);
    if (!roundsUp) inequality.degree -= remainder, why.weaken(literal, remainder);
    weight = weight / divisor + roundsUp;
  }
  assert(inequality.degree > 0);
  inequality.degree = (inequality.degree + divisor - 1) / divisor;
  for (Term& term : inequality.terms) term.weight = std::min(term.weight, inequality.degree);
  why.divide(divisor);
  why.saturate();
}

void CuttingPlanes::add(int64_t factor) {
  sum_.degree += factor * reason_.degree;
  whySum_.add(whyReason_, factor);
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
  whySum_.saturate();
  if (sum_.degree > kLargestDegree) divide(sum_, whySum_, sum_.degree / (kLargestDegree >> 10));
  uint32_t size = 0;
  for (Term term : sum_.terms) {
    if (term.weight > 0) sum_.terms[size++] = term;
    placeOf_[varOf(term.literal)] = term.weight > 0 ? size : 0;
  }
  sum_.terms.shrink(size);
  kernel_.counters.ticks += size / 2;
}

// The trail literal to resolve on, with the cursor just after it, or kNoLit once a backjump makes the sum imply
// something.
Lit CuttingPlanes::nextPivot() {
  while (!isOverdue()) {
    auto opposes = [&](Lit literal) {
      const uint32_t place = placeOf_[varOf(literal)];
      return place != 0 && sum_.terms[place - 1].literal != literal;
    };
    while (cursor_ > 0 && !opposes(assignment_.trail()[cursor_ - 1])) cursor_--;
    if (cursor_ == 0) return kNoLit;
    const Lit latest = assignment_.trail()[cursor_ - 1];
    const uint32_t levelStart = assignment_.endOf(assignment_.levelOf(latest) - 1);
    int64_t slack = -sum_.degree;
    int64_t heaviestFree = 0;
    for (auto [weight, literal] : sum_.terms) {
      const bool wasFree = assignment_.isFree(literal) || assignment_.positionOf(literal) >= levelStart;
      if (wasFree || assignment_.isTrue(literal)) slack += weight;
      if (wasFree) heaviestFree = std::max(heaviestFree, weight);
    }
    if (slack >= 0) return heaviestFree > slack ? kNoLit : latest;
    cursor_ = levelStart;
    kernel_.counters.ticks += ticksOfScan(sum_.terms.size());
  }
  return kNoLit;
}

void CuttingPlanes::resolve(Lit pivot) {
  const int64_t factor = sum_.terms[placeOf_[varOf(pivot)] - 1].weight;
  const Reason reason = assignment_.reasonOf(varOf(pivot));
  if (reason.kind == Reason::kLinear) kernel_.constraints.linear(reason.index).lastUsed = kernel_.counters.conflicts;
  cursor_--;
  load(reason, pivot);
  const Term* own = reason_.terms.begin();
  while (own->literal != pivot) own++;
  divide(reason_, whyReason_, own->weight);
  if (reason_.degree > kLargestDegree) loadAsClause(pivot);
  add(factor);
}

// The lowest level at which the sum implies a literal or, if that is 0, perhaps fails. Pre: heaviest terms first.
uint32_t CuttingPlanes::assertionLevel() const {
  Vec<Term> falsified;
  int64_t slack = -sum_.degree;
  for (Term term : sum_.terms) {
    slack += term.weight;
    if (assignment_.isFalse(term.literal)) falsified.push(term);
  }
  falsified.sort([&](Term a, Term b) { return assignment_.levelOf(a.literal) < assignment_.levelOf(b.literal); });
  const Term* heaviest = sum_.terms.begin();
  for (uint32_t level = 0, next = 0;;) {
    auto isAssigned = [&](Lit literal) {
      return !assignment_.isFree(literal) && assignment_.levelOf(literal) <= level;
    };
    while (heaviest != sum_.terms.end() && isAssigned(heaviest->literal)) heaviest++;
    if (slack < 0 || heaviest->weight > slack) return level;
    level = assignment_.levelOf(falsified[next].literal);
    while (next < falsified.size() && isAssigned(falsified[next].literal)) slack -= falsified[next++].weight;
  }
}

bool CuttingPlanes::analyse() {
  dueAt_ = kernel_.counters.ticks + kernel_.longestAnalysis;
  placeOf_.resize(assignment_.variableCount());
  sum_ = {};
  cursor_ = assignment_.trail().size();
  load(kernel_.constraints.conflictSource(), kNoLit);
  whySum_ = whyReason_.rule();
  add(1);
  for (Lit pivot; (pivot = nextPivot()) != kNoLit;) resolve(pivot);
  for (Term term : sum_.terms) placeOf_[varOf(term.literal)] = 0;
  if (isOverdue()) return tried_++, kernel_.counters.cutShort++, false;
  sum_.terms.sort([](Term a, Term b) { return a.weight > b.weight; });
  kernel_.counters.ticks += 2 * sum_.terms.size();
  return true;
}

void CuttingPlanes::learnBeside(Vec<Lit>& clause, const Derivation& derivation) {
  const uint32_t cutLevel = assertionLevel(), clauseLevel = kernel_.moveLatestToSecond(clause);
  const bool isClause = !sum_.terms.empty() && sum_.terms.back().weight == sum_.degree;
  const bool isAhead = cutLevel < clauseLevel;
  tried_++;
  ahead_ += isAhead && !isClause;
  kernel_.counters.cutsAhead += isAhead && !isClause;
  kernel_.backtrack(std::min(cutLevel, clauseLevel));
  kernel_.constraints.learnClause(clause, derivation);
  if (isClause && !isAhead) return;
  kernel_.counters.cuts++;
  learnt_++;
  const Derivation cut{Origin::kCuttingPlanes, std::move(whySum_)};
  if (assignment_.level() == 0) return kernel_.constraints.addInequality(std::move(sum_), cut);
  kernel_.constraints.learnLinear(std::move(sum_), cut);
}

uint32_t CuttingPlanes::beginTurn() {
  const Options& options = kernel_.options;
  if (options.cutShare == 0 || (kernel_.constraints.linears().empty() && kernel_.constraints.groups().empty()))
    return 0;
  // Cutting planes pay where they jump back further than the clause from the same conflict.
  const bool pays = 100 * ahead_ >= tried_ * options.cutPercent;
  ahead_ = tried_ = 0;
  return pays ? options.cutShare : options.cutShare / 16 + 1;
}

void CuttingPlanes::keepOnly(uint32_t count) {
  Constraints& constraints = kernel_.constraints;
  kernel_.backtrack(0);
  if (!kernel_.settle()) return;
  Vec<Linear*> learnts;
  for (uint32_t i = 0; i < constraints.linears().size(); i++) {
    if (constraints.linear(i).origin == Origin::kCuttingPlanes) learnts.push(&constraints.linear(i));
  }
  learnts.sort([](Linear* a, Linear* b) { return a->lastUsed > b->lastUsed; });
  for (uint32_t i = count; i < learnts.size(); i++) learnts[i]->garbage = true;
  learnt_ = std::min(count, learnts.size());
  constraints.compactLinears();
}

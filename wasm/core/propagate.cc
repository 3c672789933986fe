// Propagation, cheapest constraints first, and its undoing.
#include "solver.h"

bool Solver::propagate() {
  for (;;) {
    if (!propagateConstraints()) return false;
    const uint32_t size = trail_.size();
    for (uint32_t i = 0; i < propagators_.size() && trail_.size() == size; i++) {
      if (!propagators_[i]->propagate()) return false;
    }
    if (trail_.size() == size) return true;
  }
}

bool Solver::propagateConstraints() {
  for (;;) {
    if (!propagateClauses()) return false;
    if (linears_.empty()) linearHead_ = trail_.size();
    while (clauseHead_ == trail_.size()) {
      if (linearHead_ == trail_.size()) return true;
      if (!propagateLinears(trail_[linearHead_++])) return false;
    }
  }
}

__attribute__((always_inline)) inline bool Solver::propagateImplied(Lit literal) {
  const Lit falsified = negation(literal);
  const int8_t* values = values_.begin();
  auto imply = [&](Lit implied, Reason reason) __attribute__((always_inline)) {
    if (values[implied] == 0) {
      assign(implied, reason);
      return true;
    }
    conflict_ = {implied, falsified};
    conflictSource_ = reason;
    return false;
  };
  for (uint32_t entry : triggers_[literal].implied) {
    if (!(entry & kGroupBit)) {
      if (values[entry] <= 0 && !imply(entry, {Reason::kBinary, 0, falsified})) return false;
      continue;
    }
    const ClauseRef group = entry ^ kGroupBit;
    counters.ticks += 1 + arena_[group].size / 16;
    for (Lit member : arena_[group]) {
      if (values[member] < 0 || member == literal) continue;
      if (!imply(negation(member), {Reason::kGroup, group, falsified})) return false;
    }
  }
  return true;
}

// Two watched literals (Moskewicz et al. 2001), which are a clause's first two.
__attribute__((always_inline)) inline bool Solver::propagateWatches(Lit literal) {
  const Lit falsified = negation(literal);
  const int8_t* values = values_.begin();
  uint32_t* words = arena_.base();
  Vec<Watch>& watches = triggers_[literal].watches;
  Watch* kept = watches.begin();
  const Watch* next = kept;
  const Watch* end = watches.end();
  uint32_t ticks = 1 + watches.size() / 8;
  bool consistent = true;
  while (next != end) {
    const Watch watch = *kept++ = *next++;
    if (values[watch.blocker] > 0) continue;
    ticks++;
    Clause& clause = *reinterpret_cast<Clause*>(words + watch.clause);
    Lit* literals = clause.begin();
    const Lit other = literals[0] ^ literals[1] ^ falsified;
    if (values[other] > 0) {
      kept[-1].blocker = other;
      continue;
    }
    Lit* const middle = literals + clause.searchFrom;
    Lit* const last = clause.end();
    Lit* found = middle;
    while (found != last && values[*found] < 0) found++;
    if (found == last) {
      for (found = literals + 2; found != middle && values[*found] < 0;) found++;
      if (found == middle) found = nullptr;
    }
    if (found) {
      const Lit replacement = *found;
      clause.searchFrom = found - literals;
      if (values[replacement] > 0) {
        kept[-1].blocker = replacement;
        continue;
      }
      literals[0] = other;
      literals[1] = replacement;
      *found = falsified;
      triggers_[negation(replacement)].watches.push({other, watch.clause});
      kept--;
    } else if (values[other] == 0) {
      assign(other, {Reason::kClause, watch.clause});
    } else {
      conflict_.clear();
      conflict_.append(clause);
      conflictSource_ = {Reason::kClause, watch.clause};
      consistent = false;
      while (next != end) *kept++ = *next++;
    }
  }
  watches.shrink(kept - watches.begin());
  counters.ticks += ticks;
  return consistent;
}

// Kept out of line, so that the engine's optimised code for it takes over without waiting for search to return.
__attribute__((noinline)) bool Solver::propagateClauses() {
  while (clauseHead_ < trail_.size()) {
    const Lit literal = trail_[clauseHead_++];
    counters.propagations++;
    if (!propagateImplied(literal) || !propagateWatches(literal)) return false;
  }
  return true;
}

bool Solver::propagateLinears(Lit literal) {
  bool consistent = true;
  counters.ticks += occurrences_[literal].size() / 2;
  // Even after a conflict every slack must fall, since backtracking raises them all.
  for (auto [weight, linear] : occurrences_[literal]) {
    Slack& slack = slacks_[linear];
    slack.left -= weight;
    if (slack.left < slack.heaviest && consistent) consistent = propagateLinear(linear);
  }
  return consistent;
}

bool Solver::propagateLinear(uint32_t index) {
  Linear& linear = linears_[index];
  const int64_t slack = slacks_[index].left;
  if (slack < 0) {
    conflict_.clear();
    everyLinearAntecedent(linear, kNoLit, trail_.size(), [&](Lit literal) { return conflict_.push(literal), true; });
    conflictSource_ = {Reason::kLinear, index};
    return false;
  }
  const uint32_t first = linear.scannedAt == backtracks_ ? linear.scanned : 0;
  uint32_t next = first;
  for (; next < linear.terms.size() && linear.terms[next].weight > slack; next++) {
    if (isFree(linear.terms[next].literal)) assign(linear.terms[next].literal, {Reason::kLinear, index});
  }
  linear.scanned = next;
  linear.scannedAt = backtracks_;
  counters.ticks += 1 + (next - first) / 4;
  return true;
}

bool Solver::implyAll(const Vec<Lit>& literals, const Vec<Lit>& because) {
  counters.loopFormulas++;
  const Reason reason{Reason::kStored, stored_.size()};
  stored_.push(because.size());
  stored_.append(because);
  const Lit* failed = std::find_if(literals.begin(), literals.end(), [&](Lit literal) { return isFalse(literal); });
  if (failed == literals.end() && options.learnLoops && !because.empty()) {
    scratch_.clear();
    scratch_.push(literals[0]);
    scratch_.append(because);
    moveLatestToSecond(scratch_);
    assertClause(scratch_, glueOf(because.begin(), because.end()));
  }
  for (Lit literal : literals) {
    if (isFree(literal) && failed == literals.end()) assign(literal, reason);
    if (!isFalse(literal)) continue;
    conflict_ = because;
    conflict_.push(literal);
    conflictSource_ = reason;
    return false;
  }
  return true;
}

void Solver::backtrack(uint32_t target, bool savePhases) {
  if (level() <= target) return;
  const auto [trailStart, storedStart] = levels_[target];
  for (uint32_t position = trail_.size(); position-- > trailStart;) {
    const Lit literal = trail_[position];
    values_[literal] = values_[negation(literal)] = 0;
    if (savePhases) savedPhase_[varOf(literal)] = isNegative(literal) ? -1 : 1;
    order_.insert(varOf(literal));
  }
  for (uint32_t position = trailStart; position < linearHead_ && !linears_.empty(); position++) {
    for (auto [weight, linear] : occurrences_[trail_[position]]) slacks_[linear].left += weight;
  }
  trail_.shrink(trailStart);
  stored_.shrink(storedStart);
  levels_.shrink(target);
  clauseHead_ = std::min(clauseHead_, trailStart);
  linearHead_ = std::min(linearHead_, trailStart);
  backtracks_++;
  for (Propagator* propagator : propagators_) propagator->backtracked();
}

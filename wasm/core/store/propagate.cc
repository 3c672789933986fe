// Propagation, cheapest constraints first, and its undoing.
#include "constraints.h"

bool Constraints::propagate() {
  for (const Vec<Lit>& trail = assignment_.trail();;) {
    if (!propagateClauses()) return false;
    if (linears_.empty()) linearHead_ = trail.size();
    while (clauseHead_ == trail.size()) {
      if (linearHead_ == trail.size()) return true;
      if (!propagateLinears(trail[linearHead_++])) return false;
    }
  }
}

__attribute__((always_inline)) inline bool Constraints::propagateImplied(Lit literal) {
  const Lit falsified = negation(literal);
  Assignment& assignment = assignment_;
  const int8_t* values = assignment.values();
  auto imply = [&](Lit implied, Reason reason) __attribute__((always_inline)) {
    if (values[implied] == 0) {
      assignment.assign(implied, reason);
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
    counters_.ticks += 1 + arena_[group].size / 16;
    for (Lit member : arena_[group]) {
      if (values[member] < 0 || member == literal) continue;
      if (!imply(negation(member), {Reason::kGroup, group, falsified})) return false;
    }
  }
  return true;
}

// Two watched literals (Moskewicz et al. 2001), which are a clause's first two.
__attribute__((always_inline)) inline bool Constraints::propagateWatches(Lit literal) {
  const Lit falsified = negation(literal);
  Assignment& assignment = assignment_;
  const int8_t* values = assignment.values();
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
      assignment.assign(other, {Reason::kClause, watch.clause});
    } else {
      conflict_.clear();
      conflict_.append(clause);
      conflictSource_ = {Reason::kClause, watch.clause};
      consistent = false;
      while (next != end) *kept++ = *next++;
    }
  }
  watches.shrink(kept - watches.begin());
  counters_.ticks += ticks;
  return consistent;
}

// Kept out of line, so that the engine's optimised code for it takes over without waiting for search to return.
__attribute__((noinline)) bool Constraints::propagateClauses() {
  while (clauseHead_ < assignment_.trail().size()) {
    const Lit literal = assignment_.trail()[clauseHead_++];
    counters_.propagations++;
    if (!propagateImplied(literal) || !propagateWatches(literal)) return false;
  }
  return true;
}

bool Constraints::propagateLinears(Lit literal) {
  bool consistent = true;
  counters_.ticks += occurrences_[literal].size() / 2;
  // Even after a conflict every slack must fall, since backtracking raises them all.
  for (auto [weight, linear] : occurrences_[literal]) {
    Slack& slack = slacks_[linear];
    slack.left -= weight;
    if (slack.left < slack.heaviest && consistent) consistent = propagateLinear(linear);
  }
  return consistent;
}

bool Constraints::propagateLinear(uint32_t index) {
  Linear& linear = linears_[index];
  const int64_t slack = slacks_[index].left;
  if (slack < 0) {
    conflict_.clear();
    everyLinearAntecedent(linear, kNoLit, assignment_.trail().size(),
                          [&](Lit literal) { return conflict_.push(literal), true; });
    conflictSource_ = {Reason::kLinear, index};
    return false;
  }
  const uint32_t first = linear.scannedAt == backtracks_ ? linear.scanned : 0;
  uint32_t next = first;
  for (; next < linear.terms.size() && linear.terms[next].weight > slack; next++) {
    if (assignment_.isFree(linear.terms[next].literal))
      assignment_.assign(linear.terms[next].literal, {Reason::kLinear, index});
  }
  linear.scanned = next;
  linear.scannedAt = backtracks_;
  counters_.ticks += 1 + (next - first) / 4;
  return true;
}

void Constraints::setConflict(Vec<Lit> literals, Reason source) {
  conflict_ = std::move(literals);
  conflictSource_ = source;
}

void Constraints::undo(uint32_t trailStart) {
  const Vec<Lit>& trail = assignment_.trail();
  for (uint32_t position = trailStart; position < linearHead_ && !linears_.empty(); position++) {
    for (auto [weight, linear] : occurrences_[trail[position]]) slacks_[linear].left += weight;
  }
  clauseHead_ = std::min(clauseHead_, trailStart);
  linearHead_ = std::min(linearHead_, trailStart);
  backtracks_++;
}

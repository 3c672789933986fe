// Propagation, cheapest constraints first, and its undoing.
#include "constraints.h"

namespace {
constexpr uint32_t kWidestWave = 16;
}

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
  for (Implied entry : triggers_[literal].implied) {
    if (!entry.isGroup()) {
      if (values[entry.literal()] <= 0 && !imply(entry.literal(), {Reason::kBinary, 0, falsified})) return false;
      continue;
    }
    const ClauseRef group = entry.group();
    counters_.ticks += 1 + arena_[group].size / 16;
    for (Lit member : arena_[group]) {
      if (values[member] < 0 || member == literal) continue;
      if (!imply(negation(member), {Reason::kGroup, group, falsified})) return false;
    }
  }
  return true;
}

// Lists the watches whose blockers are not true. It does not branch on them, so that their cache misses overlap.
__attribute__((noinline)) std::span<Constraints::Alert> Constraints::gatherAlerts(std::span<const Lit> wave) {
  const int8_t* values = assignment_.values();
  uint32_t watches = 0;
  for (Lit literal : wave) watches += triggers_[literal].watches.size();
  alerts_.reserve(watches);
  Alert* end = alerts_.begin();
  for (Lit literal : wave) {
    for (Watch& watch : triggers_[literal].watches) {
      *end = {&watch, literal};
      end += values[watch.blocker] <= 0;
    }
  }
  const uint32_t count = end - alerts_.begin();
  counters_.ticks += wave.size() + watches / 8 + count;
  return {alerts_.begin(), count};
}

// Two watched literals (Moskewicz et al. 2001), which are a clause's first two. A watch never moves to a false literal,
// so the alerts' lists stay in place.
__attribute__((noinline)) bool Constraints::propagateWatches(std::span<Alert> alerts) {
  Assignment& assignment = assignment_;
  const int8_t* values = assignment.values();
  uint32_t* words = arena_.base();
  Alert* moved = alerts.data();
  bool consistent = true;
  for (const Alert alert : alerts) {
    const Lit falsified = negation(alert.literal);
    const ClauseRef ref = alert.watch->clause;
    Clause& clause = *reinterpret_cast<Clause*>(words + ref);
    Lit* literals = clause.begin();
    const Lit other = literals[0] ^ literals[1] ^ falsified;
    if (values[other] > 0) {
      alert.watch->blocker = other;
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
    if (clause.size > kLongScan) [[unlikely]]
      counters_.ticks += ticksOfScan(found ? (found - middle + clause.size) % clause.size : clause.size);
    if (found) {
      const Lit replacement = *found;
      clause.searchFrom = found - literals;
      if (values[replacement] > 0) {
        alert.watch->blocker = replacement;
        continue;
      }
      literals[0] = other;
      literals[1] = replacement;
      *found = falsified;
      triggers_[negation(replacement)].watches.push({other, ref});
      *moved++ = alert;
    } else if (values[other] == 0) {
      assignment.assign(other, {Reason::kClause, ref});
    } else {
      conflict_.clear();
      conflict_.append(clause);
      conflictSource_ = {Reason::kClause, ref};
      consistent = false;
      break;
    }
  }
  // Backwards, so that the watch that fills a gap is one that stays.
  while (moved != alerts.data()) {
    moved--;
    *moved->watch = triggers_[moved->literal].watches.pop();
  }
  return consistent;
}

// Takes the literals in waves. Kept out of line, so that the engine's optimised code for it takes over without waiting
// for search to return.
__attribute__((noinline)) bool Constraints::propagateClauses() {
  for (const Vec<Lit>& trail = assignment_.trail(); clauseHead_ < trail.size();) {
    const std::span<const Lit> wave(trail.begin() + clauseHead_, std::min(trail.size() - clauseHead_, kWidestWave));
    clauseHead_ += wave.size();
    counters_.propagations += wave.size();
    for (Lit literal : wave) {
      if (!propagateImplied(literal)) return false;
    }
    if (!propagateWatches(gatherAlerts(wave))) return false;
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
    everyLinearAntecedent(linear, 0, assignment_.trail().size(),
                          [&](Lit literal) { return conflict_.push(literal), true; });
    conflictSource_ = {Reason::kLinear, index};
    return false;
  }
  const uint32_t first = linear.scannedAt == backtracks_ ? linear.scanned : 0;
  uint32_t next = first;
  for (; next < linear.terms.size() && linear.terms[next].weight > slack; next++) {
    if (assignment_.isFree(linear.terms[next].literal))
      assignment_.assign(linear.terms[next].literal, {Reason::kLinear, index, next});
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

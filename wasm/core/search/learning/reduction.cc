#include "reduction.h"

#include "../../simplify/simplify.h"

namespace {
constexpr uint32_t kPermanentGlue = 2;
}

void Reduction::begin() {
  ticksAtLast_ = kernel_.counters.ticks;
  next_ = kernel_.options.reduceConflicts;
}

void Reduction::run() {
  const Counters& counters = kernel_.counters;
  kernel_.backtrack(0);
  const uint64_t searched = counters.ticks - ticksAtLast_;
  if (!isForModels_) vivify(kernel_, analysis_, searched * kernel_.options.vivifyEffort / 100);
  if (!kernel_.assignment.isExhausted()) deleteUnused();
  if (std::exchange(isForModels_, false)) count_ = 0;
  clausesAtLast_ = kernel_.constraints.clauses().size();
  ticksAtLast_ = counters.ticks;
  next_ = counters.conflicts + kernel_.options.reduceConflicts * __builtin_sqrt(++count_ + 1);
}

// Where models are dense, conflicts are too rare to time the deletions, and most lemmas concern a part of the search
// tree that has been left for good.
void Reduction::noteModel() {
  const uint64_t interval = uint64_t{kernel_.theory.size()} * kernel_.options.enumerationTicks;
  if (interval == 0 || kernel_.counters.ticks - ticksAtLast_ <= interval) return;
  if (kernel_.constraints.clauses().size() <= clausesAtLast_ + kernel_.options.enumerationLemmas) return;
  next_ = kernel_.counters.conflicts;
  isForModels_ = true;
}

// Clauses of low glue stay for good, and the others while they are used (Oh 2015).
void Reduction::deleteUnused() {
  Constraints& constraints = kernel_.constraints;
  Vec<ClauseRef> unused;
  for (ClauseRef ref : constraints.clauses()) {
    Clause& clause = constraints[ref];
    if (!clause.isLemma() || clause.garbage) continue;
    if (clause.lease > 0) {
      clause.lease--;
    } else if (clause.glue > kPermanentGlue || clause.size > 30) {
      unused.push(ref);
    }
  }
  auto badness = [&](ClauseRef ref) { return std::pair(+constraints[ref].glue, constraints[ref].size); };
  unused.sort([&](ClauseRef a, ClauseRef b) { return badness(a) > badness(b); });
  unused.shrink(uint64_t{unused.size()} * kernel_.options.reducePercent / 100);
  for (ClauseRef ref : unused) constraints[ref].garbage = true;
  kernel_.counters.deleted += unused.size();
  constraints.compact();
}

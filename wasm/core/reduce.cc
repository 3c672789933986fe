// Deleting learnt constraints, and compacting what is left.
#include "solver.h"

namespace {
constexpr uint32_t kPermanentGlue = 2;
}

// Clauses of low glue stay for good, and the others while they are used (Oh 2015).
void Solver::reduce() {
  Vec<ClauseRef> unused;
  for (ClauseRef ref : clauses_) {
    Clause& clause = arena_[ref];
    if (!clause.learnt || clause.garbage) continue;
    if (clause.lease > 0) {
      clause.lease--;
    } else if (clause.glue > kPermanentGlue || clause.size > 30) {
      unused.push(ref);
    }
  }
  unused.sort([&](ClauseRef a, ClauseRef b) {
    return std::pair(+arena_[a].glue, arena_[a].size) > std::pair(+arena_[b].glue, arena_[b].size);
  });
  unused.shrink(uint64_t{unused.size()} * options.reducePercent / 100);
  for (ClauseRef ref : unused) arena_[ref].garbage = true;
  counters.deleted += unused.size();
  rebuildConstraints();
}

// Keeps the learnt linears that were used last. Few can stay, since each costs time at every assignment of its
// literals.
void Solver::reduceLinears(uint32_t kept) {
  backtrack(0);
  if (!settle()) return;
  Vec<Linear> linears = std::move(linears_);
  Vec<Linear*> learnts;
  for (Linear& linear : linears) {
    if (linear.learnt) learnts.push(&linear);
    for (Term term : linear.terms) occurrences_[negation(term.literal)].clear();
    counters.ticks += linear.terms.size() / 2;
  }
  learnts.sort([](Linear* a, Linear* b) { return a->lastUsed > b->lastUsed; });
  for (uint32_t i = kept; i < learnts.size(); i++) learnts[i]->garbage = true;
  learntLinears_ = std::min(kept, learnts.size());
  slacks_.clear();
  for (Linear& linear : linears) {
    if (!linear.garbage) attachLinear(std::move(linear));
  }
}

// Drops garbage, and simplifies each constraint by the units and equivalences found since the last time.
void Solver::rebuildConstraints() {
  assert(level() == 0 && clauseHead_ == trail_.size() && linearHead_ == trail_.size());
  const bool hasNews = unitsAtRebuild_ != trail_.size() + retired_;
  unitsAtRebuild_ = trail_.size() + retired_;
  auto isStale = [&](Lit literal) { return !isFree(literal); };

  Vec<std::pair<Lit, Lit>> staleBinaries;
  for (Lit literal = 0; literal < triggers_.size(); literal++) {
    Triggers& triggers = triggers_[literal];
    triggers.watches.clear();
    if (!linears_.empty()) occurrences_[literal].clear();
    if (!hasNews && groups_.empty()) continue;
    triggers.implied.removeIf([&](uint32_t entry) {
      if (entry & kGroupBit) return true;
      if (!hasNews || (!isStale(literal) && !isStale(entry))) return false;
      const bool satisfied = isFalse(representative(literal)) || isTrue(representative(entry));
      if (!satisfied && negation(literal) < entry) staleBinaries.push({negation(literal), entry});
      return true;
    });
    if (isStale(literal)) triggers = {};
  }

  Arena old = std::move(arena_);
  arena_.reserveAsMuchAs(old);
  Vec<Linear> linears = std::move(linears_);
  slacks_.clear();
  for (ClauseRef ref : Vec(std::move(groups_))) {
    scratch_.clear();
    scratch_.append(old[ref]);
    if (std::none_of(scratch_.begin(), scratch_.end(), isStale)) {
      addGroup(scratch_);
      continue;
    }
    linears.push({{{}, scratch_.size() - 1}});
    for (Lit literal : scratch_) linears.back().terms.push({1, negation(literal)});
  }
  for (ClauseRef ref : Vec(std::move(clauses_))) {
    Clause& clause = old[ref];
    if (clause.garbage) continue;
    if (hasNews && std::any_of(clause.begin(), clause.end(), isStale)) {
      scratch_.clear();
      scratch_.append(clause);
      addClause(scratch_, clause.learnt, clause.glue);
      continue;
    }
    const ClauseRef moved = arena_.add(clause.begin(), clause.size, clause.learnt, clause.glue);
    arena_[moved] = clause;
    attachClause(moved);
  }
  for (auto [a, b] : staleBinaries) {
    scratch_ = {a, b};
    addClause(scratch_);
  }
  for (Linear& linear : linears) {
    if (linear.garbage) continue;
    if (std::any_of(linear.terms.begin(), linear.terms.end(), [&](Term term) { return isStale(term.literal); })) {
      const uint32_t index = linears_.size();
      addInequality({std::move(linear.terms), linear.degree}, linear.learnt, linear.isBound);
      if (index == linears_.size()) continue;
      linears_[index].relaxed = linear.relaxed;
      linears_[index].lastUsed = linear.lastUsed;
    } else {
      attachLinear(std::move(linear));
    }
  }
  counters.ticks += clauses_.size() + variableCount();
}

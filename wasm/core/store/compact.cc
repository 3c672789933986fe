// Dropping garbage, and simplifying what is left.
#include "constraints.h"

void Constraints::compactLinears() {
  Vec<Linear> linears = std::move(linears_);
  for (const Linear& linear : linears) {
    for (Term term : linear.terms) occurrences_[negation(term.literal)].clear();
    counters_.ticks += linear.terms.size() / 2;
  }
  slacks_.clear();
  for (Linear& linear : linears) {
    if (!linear.garbage) attachLinear(std::move(linear));
  }
}

// Simplifies each constraint by the units and equivalences found since the last time.
void Constraints::compact() {
  assert(assignment_.level() == 0 && clauseHead_ == assignment_.trail().size() &&
         linearHead_ == assignment_.trail().size());
  const bool hasNews = isStale();
  settledAtCompaction_ = assignment_.settledCount();
  auto isGone = [&](Lit literal) { return !assignment_.isFree(literal); };

  Vec<std::pair<Lit, Lit>> staleBinaries;
  for (Lit literal = 0; literal < triggers_.size(); literal++) {
    Triggers& triggers = triggers_[literal];
    triggers.watches.clear();
    if (!linears_.empty()) occurrences_[literal].clear();
    if (!hasNews && groups_.empty()) continue;
    triggers.implied.removeIf([&](uint32_t entry) {
      if (entry & kGroupBit) return true;
      if (!hasNews || (!isGone(literal) && !isGone(entry))) return false;
      const bool satisfied = assignment_.isFalse(variables_.representative(literal)) ||
                             assignment_.isTrue(variables_.representative(entry));
      if (!satisfied && negation(literal) < entry) staleBinaries.push({negation(literal), entry});
      return true;
    });
    if (isGone(literal)) triggers = {};
  }

  // The clauses move within their arena, since a second one would double what is often the largest array.
  Arena oldGroups;
  for (ClauseRef& ref : groups_) ref = oldGroups.add(arena_[ref].begin(), arena_[ref].size, false, 0);
  clauses_.removeIf([&](ClauseRef ref) { return arena_[ref].garbage; });
  arena_.keepOnly(clauses_);

  Vec<Lit> literals;
  Vec<Linear> linears = std::move(linears_);
  slacks_.clear();
  for (ClauseRef ref : Vec(std::move(groups_))) {
    literals.clear();
    literals.append(oldGroups[ref]);
    if (std::none_of(literals.begin(), literals.end(), isGone)) {
      addGroup(literals);
      continue;
    }
    linears.push({{{}, literals.size() - 1}});
    for (Lit literal : literals) linears.back().terms.push({1, negation(literal)});
  }
  uint32_t kept = 0;
  for (ClauseRef ref : clauses_) {
    Clause& clause = arena_[ref];
    if (hasNews && std::any_of(clause.begin(), clause.end(), isGone)) {
      literals.clear();
      literals.append(clause);
      if (addIfShort(literals)) continue;
      arena_.write(ref, literals.begin(), literals.size(), clause.learnt, clause.glue);
    }
    watchClause(clauses_[kept++] = ref);
  }
  clauses_.shrink(kept);
  for (auto [a, b] : staleBinaries) {
    literals = {a, b};
    addClause(literals);
  }
  for (Linear& linear : linears) {
    if (linear.garbage) continue;
    if (std::any_of(linear.terms.begin(), linear.terms.end(), [&](Term term) { return isGone(term.literal); })) {
      const uint32_t index = linears_.size();
      addInequality({std::move(linear.terms), linear.degree}, linear.origin);
      if (index < linears_.size()) linears_[index].lastUsed = linear.lastUsed;
    } else {
      attachLinear(std::move(linear));
    }
  }
  counters_.ticks += clauses_.size() + assignment_.variableCount();
}

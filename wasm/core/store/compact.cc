// Dropping garbage, and simplifying what is left.
#include "constraints.h"

void Constraints::removeLinears(Origin origin) {
  assert(assignment_.level() == 0);
  for (uint32_t i = 0; i < linears_.size(); i++) {
    if (linears_[i].origin != origin || linears_[i].garbage) continue;
    derivations_.remove(linears_[i]);
    linears_[i].garbage = true;
    for (Term term : linears_[i].terms) {
      occurrences_[negation(term.literal)].removeIf([&](Occurrence occurrence) { return occurrence.linear == i; });
    }
    linears_[i].terms = {};
  }
}

void Constraints::compactLinears() {
  derivations_.settle();
  Vec<Linear> linears = std::move(linears_);
  for (const Linear& linear : linears) {
    for (Term term : linear.terms) occurrences_[negation(term.literal)].clear();
    counters_.ticks += linear.terms.size() / 2;
  }
  slacks_.clear();
  for (Linear& linear : linears) {
    if (!linear.garbage) {
      attachLinear(std::move(linear));
    } else if (!linear.terms.empty()) {
      derivations_.remove(linear);
    }
  }
}

// Simplifies each constraint by the units and equivalences found since the last time.
void Constraints::compact() {
  assert(assignment_.level() == 0 && clauseHead_ == assignment_.trail().size() &&
         linearHead_ == assignment_.trail().size());
  derivations_.settle();
  const bool hasNews = isStale();
  settledAtCompaction_ = assignment_.settledCount();
  auto isGone = [&](Lit literal) { return !assignment_.isFree(literal); };

  Vec<std::pair<Lit, Implied>> staleBinaries;
  for (Lit literal = 0; literal < triggers_.size(); literal++) {
    Triggers& triggers = triggers_[literal];
    triggers.watches.clear();
    if (!linears_.empty()) occurrences_[literal].clear();
    if (!hasNews && groups_.empty()) continue;
    triggers.implied.removeIf([&](Implied entry) {
      if (entry.isGroup()) return true;
      if (!hasNews || (!isGone(literal) && !isGone(entry.literal()))) return false;
      const Lit clause[] = {negation(literal), entry.literal()};
      if (clause[0] > clause[1]) return true;
      const bool satisfied = assignment_.isTrue(variables_.representative(clause[0])) ||
                             assignment_.isTrue(variables_.representative(clause[1]));
      satisfied ? derivations_.remove(clause) : staleBinaries.push({clause[0], entry});
      return true;
    });
    if (isGone(literal)) triggers = {};
  }

  // The clauses move within their arena, since a second one would double what is often the largest array.
  Arena oldGroups;
  for (ClauseRef& ref : groups_) ref = oldGroups.add(arena_[ref], arena_[ref].origin());
  clauses_.removeIf([&](ClauseRef ref) {
    if (arena_[ref].garbage && !arena_[ref].lent) derivations_.remove(arena_[ref]);
    return arena_[ref].garbage;
  });
  arena_.keepOnly(clauses_);

  Vec<Lit> literals;
  Vec<Linear> linears = std::move(linears_);
  slacks_.clear();
  for (ClauseRef ref : Vec(std::move(groups_))) {
    literals.clear();
    literals.append(oldGroups[ref]);
    if (std::none_of(literals.begin(), literals.end(), isGone)) {
      attachGroup(literals, oldGroups[ref].origin());
      continue;
    }
    linears.push({atMostOne(literals)});
    linears.back().origin = oldGroups[ref].origin();
  }
  uint32_t kept = 0;
  for (ClauseRef ref : clauses_) {
    Clause& clause = arena_[ref];
    if (hasNews && std::any_of(clause.begin(), clause.end(), isGone)) {
      literals.clear();
      literals.append(clause);
      if (!simplify(literals)) continue;
      if (literals.size() <= 2) {
        attachClause(literals, clause.origin(), 0);
        continue;
      }
      arena_.write(ref, literals, clause.origin(), clause.glue);
    }
    watchClause(clauses_[kept++] = ref);
  }
  clauses_.shrink(kept);
  for (auto [literal, entry] : staleBinaries) {
    literals = {literal, entry.literal()};
    putBack(literals, entry.origin());
  }
  for (Linear& linear : linears) {
    if (linear.garbage) continue;
    if (std::any_of(linear.terms.begin(), linear.terms.end(), [&](Term term) { return isGone(term.literal); })) {
      const uint32_t index = linears_.size();
      putBack({std::move(linear.terms), linear.degree}, linear.origin);
      if (index < linears_.size()) linears_[index].lastUsed = linear.lastUsed;
    } else {
      attachLinear(std::move(linear));
    }
  }
  counters_.ticks += clauses_.size() + assignment_.variableCount();
}

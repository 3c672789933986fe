// Simplifying by what single literals imply: failed literals, equivalent literals and at-most-one groups.
#include "solver.h"

// A literal whose propagation fails is false, and so is one that both values of a variable make false.
void Solver::probe(uint64_t ticks) {
  const uint64_t limit = counters.ticks + ticks;
  // A literal that a successful probe implied cannot fail.
  Vec<uint32_t> impliedBy(2 * variableCount());
  Vec<Lit> units;
  for (Var variable = 2; variable < variableCount() && counters.ticks < limit && !exhausted_; variable++) {
    for (Lit literal : {positive(variable), negation(positive(variable))}) {
      if (!isFree(literal) || impliedBy[literal] || !units.empty()) continue;
      decide(literal);
      if (!propagateConstraints()) units.push(negation(literal));
      for (uint32_t i = levels_[0].trailStart; i < trail_.size(); i++) {
        if (impliedBy[trail_[i]] == negation(literal)) units.push(trail_[i]);
        impliedBy[trail_[i]] = literal;
      }
      backtrack(0, false);
    }
    counters.failedLiterals += units.size();
    while (!units.empty()) addUnit(units.pop());
    if (!propagateConstraints()) addUnit(kFalse);
  }
}

// Takes a variable out of search. It gets a value that is on no trail, so that nothing decides it.
void Solver::retire(Var variable) {
  values_[positive(variable)] = 1;
  values_[negation(positive(variable))] = -1;
  assigned_[variable] = {};
  retired_++;
}

// Literals on a cycle of binary clauses are equivalent (Gabow's 2000 search for components, without recursion).
void Solver::mergeEquivalents() {
  constexpr uint32_t kDone = UINT32_MAX;
  Vec<uint32_t> place(2 * variableCount());
  Vec<Lit> open;
  Vec<uint32_t> boundaries;
  Vec<std::pair<Lit, uint32_t>> path;
  Vec<Var> merged;
  auto enter = [&](Lit literal) {
    open.push(literal);
    boundaries.push(place[literal] = open.size());
    path.push({literal, 0});
  };
  auto closeComponent = [&](uint32_t first) {
    const Lit least = *std::min_element(open.begin() + first, open.end());
    while (open.size() > first) {
      const Lit member = open.pop();
      place[member] = kDone;
      if (member == negation(least)) addUnit(kFalse);
      if (varOf(member) == varOf(least) || isNegative(least)) continue;
      representative_[varOf(member)] = least ^ isNegative(member);
      kept_[varOf(least)] |= kept_[varOf(member)];
      merged.push(varOf(member));
    }
  };
  for (Lit root = 0; root < place.size(); root++) {
    if (isFree(root) && place[root] == 0) enter(root);
    while (!path.empty()) {
      auto& [literal, next] = path.back();
      if (next == triggers_[literal].implied.size()) {
        if (boundaries.back() == place[literal]) closeComponent(boundaries.pop() - 1);
        path.pop();
        continue;
      }
      const uint32_t target = triggers_[literal].implied[next++];
      counters.ticks++;
      if ((target & kGroupBit) || !isFree(target)) continue;
      if (place[target] == 0) enter(target);
      while (place[target] < boundaries.back()) boundaries.pop();
    }
  }
  if (merged.empty() || exhausted_) return;
  counters.equivalences += merged.size();
  for (Lit& literal : representative_) literal = representative(literal);
  for (Var variable : merged) retire(variable);
  rebuildConstraints();
  for (Propagator* propagator : propagators_) propagator->attach();
}

// Replaces cliques of binary clauses, found greedily, by groups. Those are smaller, and counting arguments can use
// them.
void Solver::detectGroups(uint64_t ticks) {
  const uint64_t limit = counters.ticks + ticks;
  // For each literal, how many members of the clique exclude it.
  Vec<uint32_t> excluders(2 * variableCount());
  Vec<Lit> clique, rivals;
  auto join = [&](Lit member) {
    counters.ticks += 1 + triggers_[member].implied.size() / 4;
    for (uint32_t entry : triggers_[member].implied) {
      if (!(entry & kGroupBit) && excluders[negation(entry)] == clique.size()) excluders[negation(entry)]++;
    }
    clique.push(member);
  };
  const auto smallest = static_cast<uint32_t>(options.smallestGroup);
  for (Lit seed = 0; seed < excluders.size() && counters.ticks < limit; seed++) {
    if (triggers_[seed].implied.size() + 1 < smallest) continue;
    rivals.clear();
    for (uint32_t entry : triggers_[seed].implied) {
      if (!(entry & kGroupBit)) rivals.push(negation(entry));
    }
    for (uint32_t first = 0; first + smallest <= rivals.size() + 1 && counters.ticks < limit; first++) {
      clique.clear();
      join(seed);
      for (uint32_t i = first; i < rivals.size(); i++) {
        auto isSameVariable = [&](Lit member) { return varOf(member) == varOf(rivals[i]); };
        if (excluders[rivals[i]] == clique.size() && std::none_of(clique.begin(), clique.end(), isSameVariable))
          join(rivals[i]);
        if (clique.size() == 1) break;
      }
      for (Lit rival : rivals) excluders[rival] = 0;
      if (clique.size() < smallest) continue;
      for (Lit member : clique) excluders[member] = 1;
      for (Lit member : clique) {
        triggers_[member].implied.removeIf(
            [&](uint32_t entry) { return !(entry & kGroupBit) && excluders[negation(entry)]; });
      }
      for (Lit member : clique) excluders[member] = 0;
      addGroup(clique);
      counters.detectedGroups++;
    }
  }
}

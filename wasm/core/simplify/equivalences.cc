#include "simplify.h"

// Literals on a cycle of binary clauses are equivalent (Gabow's 2000 search for components, without recursion).
void mergeEquivalents(Kernel& kernel) {
  Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  constexpr uint32_t kDone = UINT32_MAX;
  Vec<uint32_t> place(2 * assignment.variableCount());
  Vec<Lit> open;
  Vec<uint32_t> boundaries;
  Vec<std::pair<Lit, uint32_t>> path;
  Vec<std::pair<Var, Lit>> merged;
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
      if (member == negation(least)) assignment.addUnit(kFalse);
      if (varOf(member) == varOf(least) || isNegative(least)) continue;
      merged.push({varOf(member), least ^ isNegative(member)});
    }
  };
  for (Lit root = 0; root < place.size(); root++) {
    if (assignment.isFree(root) && place[root] == 0) enter(root);
    while (!path.empty()) {
      auto& [literal, next] = path.back();
      if (next == constraints.impliedBy(literal).size()) {
        if (boundaries.back() == place[literal]) closeComponent(boundaries.pop() - 1);
        path.pop();
        continue;
      }
      const uint32_t target = constraints.impliedBy(literal)[next++];
      kernel.counters.ticks++;
      if ((target & kGroupBit) || !assignment.isFree(target)) continue;
      if (place[target] == 0) enter(target);
      while (place[target] < boundaries.back()) boundaries.pop();
    }
  }
  if (merged.empty() || assignment.isExhausted()) return;
  kernel.counters.equivalences += merged.size();
  kernel.variables.merge(merged);
  for (auto [variable, literal] : merged) assignment.retire(variable);
  constraints.compact();
  kernel.attachPropagators();
}

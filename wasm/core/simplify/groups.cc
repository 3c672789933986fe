#include "simplify.h"

namespace {
// Each member joins those before it: their inequality, less one times, plus its binary clauses, over their number.
Justification byPairs(Derivations& derivations, const Vec<Lit>& clique) {
  if (!derivations.isHeard()) return {};
  auto pair = [&](uint32_t i, uint32_t j) { return atMostOne(std::initializer_list<Lit>{clique[i], clique[j]}); };
  Justification why = derivations.startingFrom(pair(0, 1));
  for (uint32_t size = 2; size < clique.size(); size++) {
    why.multiply(size - 1);
    for (uint32_t i = 0; i < size; i++) why.add(derivations.idOf(pair(i, size)), 1);
    why.divide(size);
  }
  return why;
}
}  // namespace

// Replaces cliques of binary clauses, found greedily, by groups. Those are smaller, and counting arguments can use
// them.
void detectGroups(Kernel& kernel, uint64_t ticks) {
  const Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  const uint64_t limit = kernel.counters.ticks + ticks;
  // For each literal, how many members of the clique exclude it.
  Vec<uint32_t> excluders(2 * assignment.variableCount());
  Vec<Lit> clique, rivals;
  auto join = [&](Lit member) {
    kernel.counters.ticks += 1 + constraints.impliedBy(member).size() / 4;
    for (Implied entry : constraints.impliedBy(member)) {
      if (!entry.isGroup() && excluders[negation(entry.literal())] == clique.size())
        excluders[negation(entry.literal())]++;
    }
    clique.push(member);
  };
  const auto smallest = static_cast<uint32_t>(kernel.options.smallestGroup);
  for (Lit seed = 0; seed < excluders.size() && kernel.counters.ticks < limit; seed++) {
    if (constraints.impliedBy(seed).size() + 1 < smallest) continue;
    rivals.clear();
    for (Implied entry : constraints.impliedBy(seed)) {
      if (!entry.isGroup()) rivals.push(negation(entry.literal()));
    }
    for (uint32_t first = 0; first + smallest <= rivals.size() + 1 && kernel.counters.ticks < limit; first++) {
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
      constraints.addGroup(clique, {Origin::kGrouping, byPairs(kernel.derivations, clique)});
      for (Lit member : clique) excluders[member] = 1;
      for (Lit member : clique) {
        constraints.removeImpliedIf(member, [&](Implied entry) {
          const Lit clause[] = {negation(member), entry.literal()};
          if (!excluders[negation(clause[1])]) return false;
          if (clause[0] < clause[1]) kernel.derivations.remove(clause);
          return true;
        });
      }
      for (Lit member : clique) excluders[member] = 0;
      kernel.counters.detectedGroups++;
    }
  }
}

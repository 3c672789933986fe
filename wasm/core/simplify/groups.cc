#include "simplify.h"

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
    for (uint32_t entry : constraints.impliedBy(member)) {
      if (!(entry & kGroupBit) && excluders[negation(entry)] == clique.size()) excluders[negation(entry)]++;
    }
    clique.push(member);
  };
  const auto smallest = static_cast<uint32_t>(kernel.options.smallestGroup);
  for (Lit seed = 0; seed < excluders.size() && kernel.counters.ticks < limit; seed++) {
    if (constraints.impliedBy(seed).size() + 1 < smallest) continue;
    rivals.clear();
    for (uint32_t entry : constraints.impliedBy(seed)) {
      if (!(entry & kGroupBit)) rivals.push(negation(entry));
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
      for (Lit member : clique) excluders[member] = 1;
      for (Lit member : clique) {
        constraints.removeImpliedIf(member, [&](Lit implied) { return excluders[negation(implied)]; });
      }
      for (Lit member : clique) excluders[member] = 0;
      constraints.addGroup(clique);
      kernel.counters.detectedGroups++;
    }
  }
}

#include "simplify.h"

namespace {
// Derives that the root implies each other member of its component, breadth first.
void deriveImplications(Kernel& kernel, Lit root, Literals members) {
  Derivations& derivations = kernel.derivations;
  Vec<Lit> sorted, reached{root};
  sorted.append(members);
  std::sort(sorted.begin(), sorted.end());
  Vec<uint8_t> isReached(sorted.size());
  for (uint32_t next = 0; next < reached.size(); next++) {
    for (Implied entry : kernel.constraints.impliedBy(reached[next])) {
      if (entry.isGroup() || entry.literal() == root) continue;
      const Lit* found = std::lower_bound(sorted.begin(), sorted.end(), entry.literal());
      if (found == sorted.end() || *found != entry.literal() || std::exchange(isReached[found - sorted.begin()], true))
        continue;
      const Lit before[] = {negation(root), reached[next]}, step[] = {negation(reached[next]), *found},
                after[] = {negation(root), *found};
      derivations.add(after, {Origin::kEquivalence, next == 0 ? derivations.byPropagating({step})
                                                              : derivations.byPropagating({before, step})});
      reached.push(*found);
    }
  }
}

// The component has both values of a variable, and so is its own mirror image.
void refuteComponent(Kernel& kernel, Lit least, Literals members) {
  Derivations& derivations = kernel.derivations;
  if (derivations.isHeard()) deriveImplications(kernel, negation(least), members);
  for (Lit literal : {least, negation(least)}) {
    const Lit twice[] = {literal, literal};
    kernel.constraints.addUnit(literal, {Origin::kEquivalence, derivations.byPropagating({twice})});
  }
}
}  // namespace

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
    const Literals members = Literals(open).subspan(first);
    const Lit least = *std::min_element(members.begin(), members.end());
    if (members.size() > 1 && kernel.derivations.isHeard()) deriveImplications(kernel, least, members);
    if (std::count(members.begin(), members.end(), negation(least)) > 0) refuteComponent(kernel, least, members);
    while (open.size() > first) {
      const Lit member = open.pop();
      place[member] = kDone;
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
      const Implied entry = constraints.impliedBy(literal)[next++];
      const Lit target = entry.literal();
      kernel.counters.ticks++;
      if (entry.isGroup() || !assignment.isFree(target)) continue;
      if (place[target] == 0) enter(target);
      while (place[target] < boundaries.back()) boundaries.pop();
    }
  }
  if (merged.empty() || assignment.isExhausted()) return;
  kernel.counters.equivalences += merged.size();
  kernel.variables.merge(merged);
  for (auto [variable, literal] : merged) {
    assignment.retire(variable);
    kernel.derivations.noteMerged(variable, literal);
  }
  constraints.compact();
  kernel.attachPropagators();
}

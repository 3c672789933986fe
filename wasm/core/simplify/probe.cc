#include "simplify.h"

// A literal whose propagation fails is false, and so is one that both values of a variable make false.
void probe(Kernel& kernel, Var& next, uint64_t ticks) {
  Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  const uint64_t limit = kernel.counters.ticks + ticks;
  // A literal that a successful probe implied cannot fail.
  Vec<uint32_t> impliedBy(2 * assignment.variableCount());
  Vec<std::pair<Lit, Justification>> units;
  Derivations& derivations = kernel.derivations;
  for (Var left = assignment.variableCount() - 2;
       left > 0 && kernel.counters.ticks < limit && !assignment.isExhausted(); left--) {
    if (next >= assignment.variableCount()) next = 2;
    const Var variable = next++;
    Justification whyFirst;
    for (Lit literal : {positive(variable), negation(positive(variable))}) {
      if (!assignment.isFree(literal) || impliedBy[literal] || !units.empty()) continue;
      const Lit opposite[] = {negation(literal)};
      assignment.decide(literal);
      if (!constraints.propagate()) units.push({opposite[0], derivations.byConflict(opposite)});
      const Literals implied = Literals(assignment.trail()).subspan(assignment.endOf(0));
      for (const Lit& each : implied) {
        if (std::exchange(impliedBy[each], literal) != opposite[0]) continue;
        const Lit first[] = {literal, each};
        if (derivations.isHeard()) derivations.claim(atLeastOne(first), {Origin::kProbing, whyFirst});
        units.push({each, derivations.byPropagating({first})});
        units.back().second.append(derivations.byImplying(opposite, {&each, 1}));
      }
      if (!isNegative(literal)) whyFirst = derivations.byImplying(opposite, implied);
      kernel.backtrack(0, false);
    }
    kernel.counters.failedLiterals += units.size();
    for (; !units.empty(); units.pop())
      constraints.addUnit(units.back().first, {Origin::kProbing, units.back().second});
    if (!constraints.propagate()) constraints.refute();
  }
}

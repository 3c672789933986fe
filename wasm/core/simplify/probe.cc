#include "simplify.h"

// A literal whose propagation fails is false, and so is one that both values of a variable make false.
void probe(Kernel& kernel, Var& next, uint64_t ticks) {
  Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  const uint64_t limit = kernel.counters.ticks + ticks;
  // A literal that a successful probe implied cannot fail.
  Vec<uint32_t> impliedBy(2 * assignment.variableCount());
  Vec<Lit> units;
  for (Var left = assignment.variableCount() - 2;
       left > 0 && kernel.counters.ticks < limit && !assignment.isExhausted(); left--) {
    if (next >= assignment.variableCount()) next = 2;
    const Var variable = next++;
    for (Lit literal : {positive(variable), negation(positive(variable))}) {
      if (!assignment.isFree(literal) || impliedBy[literal] || !units.empty()) continue;
      assignment.decide(literal);
      if (!constraints.propagate()) units.push(negation(literal));
      for (uint32_t i = assignment.endOf(0); i < assignment.trail().size(); i++) {
        if (impliedBy[assignment.trail()[i]] == negation(literal)) units.push(assignment.trail()[i]);
        impliedBy[assignment.trail()[i]] = literal;
      }
      kernel.backtrack(0, false);
    }
    kernel.counters.failedLiterals += units.size();
    while (!units.empty()) assignment.addUnit(units.pop());
    if (!constraints.propagate()) assignment.addUnit(kFalse);
  }
}

// What a technique works on: the assignment and the constraints, and the steps that keep them in line with each other.
#pragma once

#include "../store/numbering.h"
#include "../store/theory_copy.h"
#include "../theory/propagator.h"
#include "decisions.h"
#include "learning/glue.h"
#include "path.h"

class Kernel : public Context {
 public:
  Kernel() { grow(2); }
  Kernel(const Kernel&) = delete;

  Assignment assignment;
  Variables variables;
  Numbering numbering;
  Derivations derivations{assignment, constraints, counters};
  Constraints constraints{assignment, variables, derivations, counters, [this](uint32_t level) { backtrack(level); }};
  Decisions decisions{assignment, *this};
  Path path;
  TheoryCopy theory;

  // These two work at any level. The first counts the caller's variables.
  void reserveVariables(Var count) { grow(numbering.addOuter(count)); }
  // A frozen variable that the caller and the other threads never see. Its maker must add constraints that determine
  // it by the others, or an enumeration would find a model twice.
  Lit newVariable();
  // Pass a literal through this before a new constraint holds it. If its variable is eliminated, that is undone.
  Lit mention(Lit literal) {
    if (variables.hasEliminated() && variables.isEliminated(literal)) restore(literal);
    return literal;
  }
  // Keeps the variable from elimination, and returns the literal's representative.
  Lit freeze(Lit literal) {
    variables.freeze(mention(literal));
    return variables.representative(literal);
  }
  void addPropagator(Propagator* propagator) { propagators_.push(propagator); }
  bool propagatorsMayReject() const {
    return !std::all_of(propagators_.begin(), propagators_.end(), std::mem_fn(&Propagator::isRedundant));
  }
  // A second copy of such a theory would take longer than a step may, and much of the memory.
  bool isTooLargeToCopy() const { return theory.size() > kLongestStep / 2; }
  const Vec<Propagator*>& propagators() const { return propagators_; }
  void attachPropagators();

  // With the propagators. Returns false on a conflict.
  bool propagate();
  // Returns whether a model may still exist. Pre: level 0.
  bool settle();
  void backtrack(uint32_t target, bool savesPhases = true);
  // Decides the assumptions, for techniques that take them as given. Returns false if they are many, or fail.
  bool enterAssumptions();
  // Each of `literals` forms a valid clause with the false literals `because`. Returns false on a conflict.
  bool implyAll(const Vec<Lit>& literals, const Vec<Lit>& because, Origin origin, bool learnsFirst = false);

  uint32_t glueOf(const Lit* begin, const Lit* end) {
    // Assumptions hold throughout a search, like units.
    return glue_.count(begin, end, options.assumedGlue == 2 ? 0 : path.assumptions().size());
  }
  // Whether the last call of `glueOf` met the level.
  bool isGlueLevel(uint32_t level) const { return glue_.hasMet(level); }
  // Makes the second literal fit to be watched. Returns the level at which the clause implies its first literal.
  uint32_t moveLatestToSecond(Vec<Lit>& literals) const;
  // 1 or -1 if the literal, of any variable, has a value.
  int knownValue(Lit literal) const {
    return variables.isEliminated(literal) ? 0 : assignment.values()[variables.representative(literal)];
  }
  bool isRichInWeights() const;

 private:
  void grow(Var count);
  void restore(Lit literal);

  Vec<Propagator*> propagators_;
  GlueCounter glue_{assignment};
  Vec<Lit> clause_;
};

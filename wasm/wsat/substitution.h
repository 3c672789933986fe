// Rebuilds the clauses of weight atoms that a completion stands for, by putting definitions in place of their outputs.
// A search over the outputs would need several flips in a row for what is really one.
#pragma once

#include "gate.h"

namespace wsat {

// A weight atom, or a disjunction or conjunction of formulas.
struct Formula {
  enum class Kind : uint8_t { kAtom, kAny, kAll };
  Kind kind;
  Sum atom;
  std::vector<Formula> parts;
};

class Substitution {
 public:
  // Pre: the gates are simplified.
  Substitution(std::vector<Gate> gates, int32_t variableCount);
  // Formulas that must all hold. None is a conjunction, or mentions a replaced variable.
  std::vector<Formula> clauses() const;
  // Gives the replaced variables the values of their definitions.
  void evaluate(Values& values) const;

 private:
  struct Variable {
    // The gate that replaces it, or may yet.
    int32_t definition = -1;
    uint32_t uses = 0;
    // Of the formula that replaces it.
    uint32_t depth = 0;
    uint64_t size = 1;
    enum : uint8_t { kUnseen, kOpen, kDecided } state = kUnseen;
  };

  void decideFrom(int32_t root);
  void decide(int32_t variable);
  Formula expand(const Sum& sum) const;
  Formula join(Formula::Kind kind, const std::vector<Term>& literals, const Sum* extra = nullptr) const;

  std::vector<Gate> gates_;
  std::vector<Variable> variables_;
  // Each after those that it depends on.
  std::vector<int32_t> replaced_;
};

}  // namespace wsat

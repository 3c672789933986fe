// The theory as local search sees it: free inputs, gates that follow from them, and constraints that may be violated.
#pragma once

#include "../search/kernel.h"

// A threshold on a weighted sum: a gate if it has an output, else a constraint.
struct Node {
  // The bound, less the weight of the true literals.
  int32_t lacking;
  Lit output;
};

struct Input {
  int32_t weight;
  Lit literal;
};

struct Use {
  // What the node gains when the variable becomes true.
  int32_t gain;
  uint32_t node;
};

struct Circuit {
  static constexpr uint32_t kNone = UINT32_MAX;

  // Reads the solver's record of its theory, with the variables that it has assigned as constants.
  explicit Circuit(Kernel& kernel);

  // The weights are too large for 32 bits.
  bool overflows = false;
  // Gates come first, each after those that it reads. `lacking` is the bound.
  Vec<Node> nodes;
  Vec<Vec<Input>> inputsOf;
  Vec<Vec<Use>> usesOf;
  Vec<uint32_t> gateOf;
  Vec<Var> freeVariables;
  // Sets of literals of free variables, of which exactly one is true in every model. A variable is in at most two.
  Vec<Vec<Lit>> groups;
  struct Membership {
    Lit literal = kNoLit;
    uint32_t groups[2] = {kNone, kNone};
  };
  Vec<Membership> memberships;

 private:
  Inequality simplified(const Record& record) const;
  void addNode(const Inequality& inequality, Lit output);
  void require(Lit condition, Inequality inequality);
  void addGates(Vec<Inequality>& sums, const Vec<Lit>& outputs);
  void findGroups();
  bool isExclusive(const Vec<Input>& inputs, uint64_t tickLimit);

  Kernel& kernel_;
  const Assignment& assignment_;
};

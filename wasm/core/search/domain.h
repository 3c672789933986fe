// The domain heuristic (Gebser, Kaufmann, Otero, Romero, Schaub and Wanko 2013): the program's own say in decisions.
// It implies nothing. As a propagator it sees every assignment before the next decision is made.
#pragma once

#include "kernel.h"

enum class Modifier : int32_t { kLevel, kSign, kFactor, kInit };

class DomainHeuristic : public Propagator {
 public:
  explicit DomainHeuristic(Kernel& kernel) : kernel_(kernel) {}

  // Each statement is six integers, in the order of `Statement`. Of those for one atom and modifier whose conditions
  // hold, the one of the highest priority counts, and of equal ones the last.
  void add(const int32_t* statements, uint32_t length);
  void attach() override { isIndexed_ = false; }
  bool propagate() override;
  void backtracked() override { seen_ = std::min(seen_, kernel_.assignment.trail().size()); }

 private:
  struct Statement {
    // Atoms that share a variable keep their own priorities.
    int32_t atom;
    Lit literal;
    Modifier modifier;
    int32_t value;
    int32_t priority;
    Lit condition;
  };
  struct Met {
    Lit condition;
    uint32_t position;
  };

  void index();
  void touch(Var variable);
  bool applies(const Statement& statement) const;
  Bias biasOf(Var variable) const;

  Kernel& kernel_;
  Vec<Statement> statements_;
  bool isIndexed_ = false;
  // For each variable its statements, by atom and rising priority; for each literal the variables that it affects.
  Vec<Vec<uint32_t>> statementsOf_;
  Vec<Vec<Var>> affected_;
  // How much of the trail has been read, and the conditions on it.
  uint32_t seen_ = 0;
  Vec<Met> met_;
  Vec<Var> touched_;
  Vec<uint8_t> isTouched_;
};

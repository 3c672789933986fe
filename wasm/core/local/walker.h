// Local search by simulated annealing on a circuit. Instead of a falling temperature it has penalties that rise
// while their constraints are violated (after Morris 1993), which also balances sums against clauses.
// Moves keep the exactly-one groups satisfied: in a permutation, they exchange or rotate values.
#pragma once

#include "circuit.h"
#include "local_search.h"

class Walker : public LocalSearch {
 public:
  // Starts from the solver's saved phases.
  explicit Walker(Kernel& kernel);

  bool isUsable() const override { return !circuit_.overflows && !circuit_.freeVariables.empty(); }
  void walk(uint64_t ticks) override;

 private:
  static constexpr uint32_t kNone = Circuit::kNone;

  bool holds(Lit literal) const { return values_[varOf(literal)] != isNegative(literal); }
  void start();
  void reheat();
  void raisePenalties();
  Lit pickLiteral();
  bool planMove(Lit literal);
  void planTrue(Lit literal);
  Lit pickFiller(uint32_t group);
  void setHolder(uint32_t group, Lit literal);
  float flip(Var variable);
  void undoFlips();
  void noteViolation(uint32_t node);
  void tryMove();
  void rememberBest();

  Kernel& kernel_;
  const Assignment& assignment_;
  Circuit circuit_;
  Vec<uint8_t> values_;
  // For each node: what each unit of its shortfall costs, and its place in violated_.
  Vec<float> penalties_;
  Vec<float> units_;
  Vec<uint32_t> places_;
  Vec<uint32_t> violated_;
  // The true literal of each group, if it has one.
  Vec<Lit> holders_;

  // The move under trial.
  Vec<Lit> falsified_, satisfied_;
  Vec<uint32_t> emptied_;
  Vec<std::pair<uint32_t, Lit>> formerHolders_;
  Vec<Var> flipped_;
  Vec<uint32_t> crossed_, staleGates_;

  uint32_t epochMoves_ = 0;
  uint32_t movesLeft_ = 0;
  uint32_t epochsLeft_ = 0;
  uint32_t heats_ = 0;
  float growth_ = 0;
};

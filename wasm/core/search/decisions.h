// Choosing decisions: the most active variable, with its saved or target phase (Biere and Fleury 2020).
#pragma once

#include "../store/constraints.h"
#include "order.h"

// A phase is 1 for true, -1 for false and 0 for none.
constexpr int8_t phaseOf(Lit literal) { return isNegative(literal) ? -1 : 1; }

class Decisions {
 public:
  Decisions(const Assignment& assignment, Context& context) : assignment_(assignment), context_(context) {}

  void reserveVariables(Var count);
  void begin();
  void orderNewVariables(const Constraints& constraints);
  void hint(Lit literal, bool setsPhase, float activity);
  // A bias outranks activities and every kind of phase.
  void setBias(Var variable, Bias bias) { order_.setBias(variable, bias); }
  bool isBiased() const { return order_.isBiased(); }
  // Makes a member of a portfolio start elsewhere.
  void diversify(uint32_t member);

  // Search is in the stable mode, not the focused one (Oh 2015).
  bool isStable() const { return stable_; }
  void switchMode();

  // Pre: some variable is free.
  Lit choose();
  float activity(Var variable) const { return order_.activity(variable); }
  void bump(Var variable) { order_.bump(variable); }
  void decay();
  void noteUndone(Lit literal, bool savesPhase) {
    if (savesPhase) savedPhase_[varOf(literal)] = phaseOf(literal);
    order_.insert(varOf(literal));
  }

  bool leansTo(Lit literal) const { return (savedPhase_[varOf(literal)] > 0) != isNegative(literal); }
  // Search tries the literal until its phase is next saved or reset.
  void lean(Lit literal) { savedPhase_[varOf(literal)] = targetPhase_[varOf(literal)] = phaseOf(literal); }
  // Search tries the literal at least until its next conflict.
  void follow(Lit literal);
  // Search tries the literal from some later reset of the phases on.
  void recommend(Lit literal) { bestPhase_[varOf(literal)] = phaseOf(literal); }
  void rememberTargetPhases();
  bool isRephaseDue() const {
    return context_.options.rephaseConflicts != 0 && context_.counters.conflicts >= nextRephase_;
  }
  void rephase();

 private:
  void forgetTarget();

  const Assignment& assignment_;
  Context& context_;
  Order order_;
  Var firstUnordered_ = 2;
  uint64_t settledAt_ = 0;
  bool stable_ = false;
  Vec<int8_t> initialPhase_, savedPhase_, targetPhase_, bestPhase_;
  uint32_t targetSize_ = 0;
  uint32_t bestSize_ = 0;
  uint32_t rephases_ = 0;
  uint64_t nextRephase_ = 0;
};

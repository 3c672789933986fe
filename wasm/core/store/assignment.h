#pragma once

#include "../types.h"

// Makes reasons only when they are asked for, as most never are.
class Explainer {
 public:
  // The false literals behind a promise. They last as long as the literal that it implied.
  virtual std::span<const Lit> explain(uint32_t promise) = 0;
  virtual Origin origin() const = 0;

 protected:
  ~Explainer() = default;
};

// The values of the variables, in the order and with the reasons that they got them.
class Assignment {
 public:
  Assignment() {
    // Variable 0 exists only so that variables keep their DIMACS numbers.
    reserveVariables(2);
    assign(kNoLit, {});
    assign(kTrue, {});
  }
  void reserveVariables(Var count) {
    values_.resize(2 * count);
    assigned_.resize(count);
    trail_.reserve(count);
  }

  Var variableCount() const { return assigned_.size(); }
  bool isTrue(Lit literal) const { return values_[literal] > 0; }
  bool isFalse(Lit literal) const { return values_[literal] < 0; }
  bool isFree(Lit literal) const { return values_[literal] == 0; }
  // It has a value for good.
  bool isFixed(Lit literal) const { return !isFree(literal) && (level() == 0 || levelOf(literal) == 0); }
  // By literal: 1 for true, -1 for false and 0 for free.
  const int8_t* values() const { return values_.begin(); }
  uint32_t levelOf(Lit literal) const { return assigned_[varOf(literal)].level; }
  uint32_t positionOf(Lit literal) const { return assigned_[varOf(literal)].position; }
  Reason reasonOf(Var variable) const { return assigned_[variable].reason; }

  const Vec<Lit>& trail() const { return trail_; }
  uint32_t level() const { return levels_.size(); }
  // How much of the trail belongs to the levels up to this one.
  uint32_t endOf(uint32_t at) const { return at < level() ? levels_[at].trailStart : trail_.size(); }
  Lit decisionOf(uint32_t at) const { return trail_[levels_[at - 1].trailStart]; }
  bool hasReason(Lit literal) const { return reasonOf(varOf(literal)).kind != Reason::kNone; }
  // In their order. A level whose assumption was true already has none.
  Vec<Lit> decisions() const {
    Vec<Lit> all;
    for (uint32_t at = 1; at <= level(); at++) {
      if (endOf(at - 1) < endOf(at) && !hasReason(decisionOf(at))) all.push(decisionOf(at));
    }
    return all;
  }
  uint32_t freeCount() const { return variableCount() - retired_ - trail_.size(); }
  // How many are free at level 0.
  uint32_t openCount() const { return variableCount() - retired_ - endOf(0); }
  // How often a variable has become a unit or been retired.
  uint32_t settledCount() const { return endOf(0) + retirements_; }
  // The constraints have no model, or none that enumeration has not found.
  bool isExhausted() const { return exhausted_; }

  void assign(Lit literal, Reason reason) {
    assert(isFree(literal));
    values_[literal] = 1;
    values_[negation(literal)] = -1;
    assigned_[varOf(literal)] = {level(), trail_.size(), reason};
    trail_.pushReserved(literal);
  }
  void newLevel() { levels_.push({trail_.size(), stored_.size()}); }
  void decide(Lit literal) {
    newLevel();
    assign(literal, {});
  }
  // For `Constraints` alone, which has it derived.
  void fix(Lit literal, Origin origin) {
    assert(level() == 0);
    if (isFalse(literal)) exhausted_ = true;
    if (isFree(literal)) assign(literal, {Reason::kNone, 0, static_cast<uint32_t>(origin)});
  }
  // Takes a variable out of search. It gets a value that is on no trail, so that nothing decides it.
  void retire(Var variable) {
    values_[positive(variable)] = 1;
    values_[negation(positive(variable))] = -1;
    assigned_[variable] = {};
    retired_++;
    retirements_++;
  }
  void reinstate(Var variable) {
    values_[positive(variable)] = values_[negation(positive(variable))] = 0;
    retired_--;
  }

  // Keeps a propagator's false literals as a reason, for as long as the current level lasts.
  Reason store(const Vec<Lit>& because, Origin origin) {
    const Reason reason{Reason::kStored, stored_.size(), static_cast<uint32_t>(origin)};
    stored_.push(because.size());
    stored_.append(because);
    return reason;
  }
  // A reason that the explainer will give when it is asked for this number.
  Reason promise(Explainer* explainer, uint32_t number) {
    const uint32_t place = std::find(explainers_.begin(), explainers_.end(), explainer) - explainers_.begin();
    if (place == explainers_.size()) explainers_.push(explainer);
    return {Reason::kPromised, number, place};
  }
  // Pre: the reason is a propagator's.
  std::span<const Lit> literalsOf(Reason reason) const {
    if (reason.kind == Reason::kPromised) return explainers_[reason.other]->explain(reason.index);
    return {&stored_[reason.index] + 1, stored_[reason.index]};
  }
  // Pre: the reason is a propagator's or a unit's.
  Origin originOf(Reason reason) const {
    return reason.kind == Reason::kPromised ? explainers_[reason.other]->origin() : static_cast<Origin>(reason.other);
  }

  // Visits the literals above the level as it frees them, latest first.
  template <typename Visit>
  void undo(uint32_t target, Visit visit) {
    const auto [trailStart, storedStart] = levels_[target];
    for (uint32_t position = trail_.size(); position-- > trailStart;) {
      const Lit literal = trail_[position];
      values_[literal] = values_[negation(literal)] = 0;
      visit(literal);
    }
    trail_.shrink(trailStart);
    stored_.shrink(storedStart);
    levels_.shrink(target);
  }

 private:
  struct Assigned {
    uint32_t level;
    uint32_t position;
    Reason reason;
  };
  struct Level {
    uint32_t trailStart;
    uint32_t storedStart;
  };

  Vec<int8_t> values_;
  Vec<Assigned> assigned_;
  Vec<Lit> trail_;
  Vec<Level> levels_;
  // Each reason is its size and its literals.
  Vec<Lit> stored_;
  Vec<Explainer*> explainers_;
  uint32_t retired_ = 0;
  uint32_t retirements_ = 0;
  bool exhausted_ = false;
};

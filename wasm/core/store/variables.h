#pragma once

#include "assignment.h"

// What simplification has done to each variable, and what it may do.
class Variables {
 public:
  void reserve(Var count) {
    for (Var variable = representative_.size(); variable < count; variable++) representative_.push(positive(variable));
    kept_.resize(count);
    placeOf_.resize(count);
  }

  // The literal that stands for this one since equivalent literals were merged.
  Lit representative(Lit literal) const { return representative_[varOf(literal)] ^ isNegative(literal); }
  bool isEliminated(Lit literal) const { return placeOf_[varOf(representative(literal))] != 0; }
  bool hasEliminated() const { return !eliminations_.empty(); }

  void allowElimination() { mayEliminate_ = true; }
  void freeze(Lit literal) { kept_[varOf(representative(literal))] = true; }
  bool isFrozen(Var variable) const { return !mayEliminate_ || kept_[variable]; }

  // Each pair is a variable, and the literal that stands for it from here on.
  void merge(const Vec<std::pair<Var, Lit>>& merged);
  // These take and give back the clauses that held the variable. kNoLit ends each clause.
  void eliminate(Var variable, Vec<Lit> clauses);
  Vec<Lit> restore(Var variable);
  // Gives every variable its value, also those that have left search. Pre: the assignment is total.
  void writeModel(const Assignment& assignment, Vec<uint8_t>& model) const;

 private:
  struct Elimination {
    Var variable;
    Vec<Lit> clauses;
  };

  Vec<Lit> representative_;
  Vec<uint8_t> kept_;
  // One that has been undone is of variable 0.
  Vec<Elimination> eliminations_;
  // Among those, plus one.
  Vec<uint32_t> placeOf_;
  bool mayEliminate_ = false;
};

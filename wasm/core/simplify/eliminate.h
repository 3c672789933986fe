// Bounded variable elimination with subsumption and gates (Eén and Biere 2005).
#pragma once

#include "../search/kernel.h"

class Eliminator {
 public:
  // Takes the solver's own clauses, to give back what is left at the end of `run`. Pre: level 0, nothing stale.
  explicit Eliminator(Kernel& kernel);
  void run(uint64_t ticks);

 private:
  void freezeVariables();
  bool takesBinary(Lit a, Lit b) const { return !frozen_[varOf(a)] || !frozen_[varOf(b)]; }
  void reserveRoom();
  void add(Literals literals, Origin origin);
  void addResolvent(Literals literals, ClauseRef a, ClauseRef b);
  Vec<ClauseRef>& liveOccurrences(Lit literal);
  void remove(ClauseRef ref);
  void subsumeWith(ClauseRef ref);
  bool markGate(Lit output);
  bool resolve(ClauseRef a, ClauseRef b, Var pivot);
  bool collectResolvents(Var variable);
  void eliminate(Var variable);
  void giveBack();

  Kernel& kernel_;
  const Assignment& assignment_;
  Arena arena_;
  Vec<ClauseRef> clauses_;
  // The clauses from here on have not yet been used to subsume others.
  uint32_t subsumedUpTo_ = 0;
  Vec<Vec<ClauseRef>> occurrences_;
  Vec<uint8_t> frozen_;
  // Some clause of the variable has gone since it was last tried.
  Vec<uint8_t> touched_;
  Vec<uint8_t> marked_;
  // Each its size and its literals.
  Vec<Lit> resolvents_;
  Vec<std::pair<ClauseRef, ClauseRef>> parents_;
};

// The one way by which a constraint comes to hold, after CaDiCaL's proof tracer (Biere et al. 2024). Without a listener
// it costs a test. With one, a constraint's identifier is found by its content, so that no store has to keep it.
#pragma once

#include <span>
#include <unordered_map>

#include "../context.h"
#include "../store/variables.h"
#include "justification.h"

class Constraints;

// It sees clauses and groups as inequalities too. Those that come from outside may repeat a variable.
class Listener {
 public:
  virtual void added(Id id, const Inequality& constraint, const Derivation& derivation) = 0;
  // No later justification cites it.
  virtual void removed(Id id) = 0;

 protected:
  ~Listener() = default;
};

// Takes the clauses whose origin lets them go to other threads.
class Outlet {
 public:
  virtual void offer(std::span<const Lit> clause, const Derivation& derivation) = 0;

 protected:
  ~Outlet() = default;
};

using Literals = std::span<const Lit>;

Inequality atLeastOne(Literals clause);
Inequality atMostOne(Literals group);

class Derivations {
 public:
  Derivations(const Assignment& assignment, Constraints& constraints, Counters& counters)
      : assignment_(assignment), constraints_(constraints), counters_(counters) {}

  // Search goes the same way with a listener as without. Pre: it is null, or no constraint has been added.
  void listen(Listener* listener);
  bool isHeard() const { return listener_ != nullptr; }
  void shareThrough(Outlet* outlet) { outlet_ = outlet; }

  // derivations.cc. `Constraints` calls these two for what it keeps, and so does a technique with a store of its own.
  void add(Literals clause, const Derivation& derivation) {
    if (outlet_ && traitsOf(derivation.origin).keeping == Keeping::kSharedLemma) outlet_->offer(clause, derivation);
    if (isHeard()) record(atLeastOne(clause), derivation);
  }
  void add(const Inequality& constraint, const Derivation& derivation) {
    if (isHeard()) record(constraint, derivation);
  }
  void remove(Literals clause) {
    if (isHeard()) remove(atLeastOne(clause));
  }
  void remove(const Inequality& constraint) {
    if (isHeard()) erase(keyOf(constraint));
  }
  // For what is concluded but not kept. It can be cited until the next `settle`. Pre: `isHeard`.
  Id claim(const Inequality& constraint, const Derivation& derivation);
  // The same, for one that holds while all the conditions do.
  void claimUnder(Literals conditions, Inequality constraint, Origin origin);
  // Call before the reasons of level 0 are lost.
  void settle();
  // Pre: `isHeard`, and the constraint holds.
  Id idOf(const Inequality& constraint);
  Id idOf(Literals clause) { return idOf(atLeastOne(clause)); }

  // justify.cc. Each gives an empty justification if nobody listens.
  // The clause's literals are false, and have led to the conflict of `Constraints`.
  Justification byConflict(Literals clause);
  // They have led to these true literals. It justifies the clause with any one of those.
  Justification byImplying(Literals clause, Literals implied);
  Justification byPropagating(std::initializer_list<Literals> clauses);
  Justification byPropagating(const Inequality& constraint);
  // These begin arithmetic: on the constraint, or on the one that implied the literal, or with kNoLit is in conflict.
  Justification startingFrom(const Inequality& constraint);
  Justification startingFromReason(Lit implied);
  // Adds the steps that put the term's representative in its place, and drop it if that has a value for good.
  void substitute(Justification& why, Term term);
  // Pre: binary clauses say that the two are equivalent, and stay.
  void noteMerged(Var variable, Lit literal);

 private:
  static uint64_t keyOf(const Inequality& constraint);
  Id record(const Inequality& constraint, const Derivation& derivation);
  void erase(uint64_t key);
  void recordUnits();
  Id idOfReason(Lit implied);
  Justification chainTo(Literals ends, Literals clause);

  const Assignment& assignment_;
  Constraints& constraints_;
  Counters& counters_;
  Listener* listener_ = nullptr;
  Outlet* outlet_ = nullptr;

  Id lastId_ = 0;
  // By a hash of the content, oldest first.
  std::unordered_map<uint64_t, Vec<Id>> ids_;
  Vec<uint64_t> claims_;
  // How much of level 0 has been recorded as units.
  uint32_t unitsRecorded_ = 0;
  bool isRecordingUnits_ = false;
  Vec<Lit> mergedInto_;
  Vec<uint8_t> isReached_;
};

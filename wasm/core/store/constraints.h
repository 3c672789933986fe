// The clauses, groups and inequalities, with the indexes that propagate them.
#pragma once

#include <functional>

#include "../derive/derivations.h"

class Constraints {
 public:
  // `backjump` returns search to a level, if it is above that.
  Constraints(Assignment& assignment, const Variables& variables, Derivations& derivations, Counters& counters,
              std::function<void(uint32_t)> backjump)
      : assignment_(assignment),
        variables_(variables),
        derivations_(derivations),
        counters_(counters),
        backjump_(std::move(backjump)) {}

  Clause& operator[](ClauseRef ref) { return arena_[ref]; }
  // Of three literals or more.
  const Vec<ClauseRef>& clauses() const { return clauses_; }
  const Vec<ClauseRef>& groups() const { return groups_; }
  const Vec<Linear>& linears() const { return linears_; }
  Linear& linear(uint32_t index) { return linears_[index]; }
  const Vec<Implied>& impliedBy(Lit literal) const { return triggers_[literal].implied; }
  // How many constraints are visited when the literal becomes true.
  uint32_t reachOf(Lit literal) const {
    return triggers_[literal].implied.size() + triggers_[literal].watches.size() + occurrences_[literal].size();
  }
  template <typename Visit>
  void forEachBinary(Visit visit) const;

  // It changes whenever a constraint is added or search backtracks.
  uint64_t version() const { return additions_ + backtracks_; }

  void reserveVariables(Var count);

  // add.cc. These work at any level, and simplify what they add. Search returns to the first level at which the
  // constraint would have implied a literal, which it then does, or else to the last before it would have failed.
  // Pre: no variable of it is eliminated.
  void addClause(Vec<Lit>& literals, const Derivation& derivation);
  void addUnit(Lit literal, const Derivation& derivation);
  void addInequality(Inequality inequality, const Derivation& derivation);
  // For one that `Derivations` has already, such as a clause that was lent or eliminated.
  void putBack(Vec<Lit>& literals, Origin origin, uint32_t glue = 0);
  void putBack(Inequality inequality, Origin origin);
  // Pre: the last conflict was at level 0.
  void refute();

  // These take the constraint as it is, and leave the level alone.
  // Pre: level 0, and the literals are free and of distinct variables.
  void addGroup(const Vec<Lit>& literals, const Derivation& derivation);
  // Pre: the first two literals are free, or the first is and the others are false, the second being the latest. In
  // that case it implies the first.
  void learnClause(const Vec<Lit>& literals, const Derivation& derivation);
  // Pre: its terms are heaviest first, and it is not in conflict.
  void learnLinear(Inequality inequality, const Derivation& derivation);

  // Pre: level 0.
  void removeLinears(Origin origin);
  // Takes out one direction of binary clauses. The caller sees to the other, and to `Derivations`.
  template <typename Predicate>
  void removeImpliedIf(Lit literal, Predicate unwanted) {
    triggers_[literal].implied.removeIf([&](Implied entry) { return !entry.isGroup() && unwanted(entry); });
  }

  // propagate.cc. It returns false on a conflict.
  bool propagate();
  // Call before the assignment gives up its trail from this position on.
  void undo(uint32_t trailStart);
  // The false literals of the last conflict, and the constraint that has them.
  const Vec<Lit>& conflict() const { return conflict_; }
  Reason conflictSource() const { return conflictSource_; }
  void setConflict(Vec<Lit> literals, Reason source);
  // Visits the false literals that forced the variable's value, until `visit` returns false. Returns whether none did.
  template <typename Visit>
  bool everyAntecedent(Var variable, Visit visit);

  // compact.cc. Pre: level 0, propagated.
  bool isStale() const { return settledAtCompaction_ != assignment_.settledCount(); }
  void compact();
  void compactLinears();

 private:
  struct Watch {
    // While this literal is true, the clause need not be read.
    Lit blocker;
    ClauseRef clause;
  };
  // A watch whose clause must be read, since the literal has become true.
  struct Alert {
    Watch* watch;
    Lit literal;
  };
  // What to visit when a literal becomes true.
  struct Triggers {
    Vec<Implied> implied;
    Vec<Watch> watches;
  };
  struct UNPADDED Occurrence {
    int64_t weight;
    uint32_t linear;
  };
  // The part of a Linear that every assignment touches.
  struct Slack {
    int64_t left;
    int64_t heaviest;
  };

  bool simplify(Vec<Lit>& literals);
  uint32_t levelFor(Vec<Lit>& literals) const;
  void attachClause(const Vec<Lit>& literals, Origin origin, uint32_t glue);
  void watchClause(ClauseRef ref);
  void normalise(Inequality& inequality);
  uint32_t levelFor(const Inequality& inequality, int64_t surplus) const;
  void attachAsGroup(const Inequality& inequality, Origin origin);
  ClauseRef attachGroup(const Vec<Lit>& literals, Origin origin);
  uint32_t attachLinear(Linear linear);
  void assertLinear(Inequality inequality, Origin origin);

  bool propagateClauses();
  bool propagateImplied(Lit literal);
  std::span<Alert> gatherAlerts(std::span<const Lit> wave);
  bool propagateWatches(std::span<Alert> alerts);
  bool propagateLinears(Lit literal);
  bool propagateLinear(uint32_t index);
  template <typename Visit>
  bool everyLinearAntecedent(const Linear& linear, int64_t spared, uint32_t before, Visit visit);

  Assignment& assignment_;
  const Variables& variables_;
  Derivations& derivations_;
  Counters& counters_;
  const std::function<void(uint32_t)> backjump_;

  Arena arena_;
  Vec<ClauseRef> clauses_;
  Vec<ClauseRef> groups_;
  Vec<Linear> linears_;
  Vec<Slack> slacks_;
  Vec<Triggers> triggers_;
  // Only its reserved room is used.
  Vec<Alert> alerts_;
  // For each literal, the linears whose slack falls when it becomes true.
  Vec<Vec<Occurrence>> occurrences_;
  // How much of the trail the clauses have seen, and how much the slacks reflect.
  uint32_t clauseHead_ = 0;
  uint32_t linearHead_ = 0;
  uint64_t backtracks_ = 0, additions_ = 0;
  Vec<Lit> conflict_;
  Reason conflictSource_;
  uint32_t settledAtCompaction_ = 0;
  // For each variable, its sign in the clause being added.
  Vec<uint8_t> signs_;
};

template <typename Visit>
void Constraints::forEachBinary(Visit visit) const {
  for (Lit literal = 0; literal < triggers_.size(); literal++) {
    for (Implied entry : triggers_[literal].implied) {
      if (!entry.isGroup() && negation(literal) < entry.literal()) visit(negation(literal), entry.literal());
    }
  }
}

template <typename Visit>
bool Constraints::everyAntecedent(Var variable, Visit visit) {
  const Reason reason = assignment_.reasonOf(variable);
  assert(reason.kind != Reason::kNone);
  if (reason.kind == Reason::kClause) {
    for (Lit literal : arena_[reason.index]) {
      if (varOf(literal) != variable && !visit(literal)) return false;
    }
    return true;
  }
  if (reason.kind == Reason::kLinear) {
    const Linear& linear = linears_[reason.index];
    return everyLinearAntecedent(linear, linear.terms[reason.other].weight, assignment_.positionOf(positive(variable)),
                                 visit);
  }
  if (reason.isOfPropagator()) {
    const std::span<const Lit> literals = assignment_.literalsOf(reason);
    counters_.ticks += ticksOfScan(literals.size());
    return std::all_of(literals.begin(), literals.end(), visit);
  }
  return visit(reason.other);
}

// Takes the heaviest literals that were false before position `before`, until the sum cannot spare this weight.
template <typename Visit>
bool Constraints::everyLinearAntecedent(const Linear& linear, int64_t spared, uint32_t before, Visit visit) {
  const Assignment& assignment = assignment_;
  int64_t slack = linear.surplus - spared;
  const Term* term = linear.terms.begin();
  for (; slack >= 0; term++) {
    assert(term < linear.terms.end());
    if (!assignment.isFalse(term->literal) || assignment.positionOf(term->literal) >= before) continue;
    if (!visit(term->literal)) return counters_.ticks += ticksOfScan(term - linear.terms.begin()), false;
    slack -= term->weight;
  }
  counters_.ticks += (term - linear.terms.begin()) / 4;
  return true;
}

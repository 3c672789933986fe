// The clauses, groups and inequalities, with the indexes that propagate them.
#pragma once

#include "../context.h"
#include "variables.h"

// Among the literals that one implies, this bit marks a group that holds it.
constexpr uint32_t kGroupBit = 1u << 31;

class Constraints {
 public:
  Constraints(Assignment& assignment, const Variables& variables, Counters& counters)
      : assignment_(assignment), variables_(variables), counters_(counters) {}

  Clause& operator[](ClauseRef ref) { return arena_[ref]; }
  // Of three literals or more.
  const Vec<ClauseRef>& clauses() const { return clauses_; }
  const Vec<ClauseRef>& groups() const { return groups_; }
  const Vec<Linear>& linears() const { return linears_; }
  Linear& linear(uint32_t index) { return linears_[index]; }
  // The literals that binary clauses imply, and with kGroupBit the groups that hold the literal.
  const Vec<uint32_t>& impliedBy(Lit literal) const { return triggers_[literal].implied; }
  // How many constraints are visited when the literal becomes true.
  uint32_t reachOf(Lit literal) const {
    return triggers_[literal].implied.size() + triggers_[literal].watches.size() + occurrences_[literal].size();
  }
  template <typename Visit>
  void forEachBinary(Visit visit) const;

  // constraints.cc. These simplify what they add. Pre: level 0.
  void reserveVariables(Var count);
  void addClause(Vec<Lit>& literals, bool learnt = false, uint32_t glue = 0);
  void addInequality(Inequality inequality, Origin origin = Origin::kGiven);
  void addGroup(Vec<Lit>& literals);
  void removeLinears(Origin origin);
  // Takes out one direction of binary clauses. The caller sees to the other.
  template <typename Predicate>
  void removeImpliedIf(Lit literal, Predicate unwanted) {
    triggers_[literal].implied.removeIf([&](uint32_t entry) { return !(entry & kGroupBit) && unwanted(entry); });
  }

  // These work at any level, and take the constraint as it is.
  void attachLearnt(const Vec<Lit>& literals, uint32_t glue);
  void assertClause(const Vec<Lit>& literals, uint32_t glue);
  void assertLinear(Inequality inequality);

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
    Vec<uint32_t> implied;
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

  bool addIfShort(Vec<Lit>& literals);
  void attachBinary(Lit a, Lit b);
  void watchClause(ClauseRef ref);
  ClauseRef newClause(const Vec<Lit>& literals, bool learnt, uint32_t glue);
  void normalise(Inequality& inequality) const;
  uint32_t attachLinear(Linear linear);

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
  Counters& counters_;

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
  uint64_t backtracks_ = 0;
  Vec<Lit> conflict_;
  Reason conflictSource_;
  uint32_t settledAtCompaction_ = 0;
  // For each variable, its sign in the clause being added.
  Vec<uint8_t> signs_;
};

template <typename Visit>
void Constraints::forEachBinary(Visit visit) const {
  for (Lit literal = 0; literal < triggers_.size(); literal++) {
    for (uint32_t entry : triggers_[literal].implied) {
      if (!(entry & kGroupBit) && negation(literal) < entry) visit(negation(literal), entry);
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
  if (reason.kind == Reason::kStored) {
    const std::span<const Lit> literals = assignment_.stored(reason);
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

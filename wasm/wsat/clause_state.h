// Clauses of weight atoms under a changing assignment, with their virtual counts (Liu 2006, section 4.2.1).
// Each formula stands for a multiset of plain clauses that is never built; binomials count the unsatisfied ones.
#pragma once

#include "substitution.h"

namespace wsat {

// The virtual clauses that a flip breaks, that it makes, and that stay unsatisfied: Liu's e, f and g.
struct Counts {
  double broken = 0;
  double made = 0;
  double staying = 0;
};

class ClauseState {
 public:
  ClauseState(std::vector<Formula> clauses, Values& values);
  // Call it first, and after changing the values other than by `flip`.
  void recount();
  void flip(int32_t variable);
  // `staying` is not summed over the clauses.
  Counts countsOf(int32_t variable);
  // Adds the variables whose flips would make one of the clause's virtual clauses true, some perhaps twice.
  void addRepairs(uint32_t node, std::vector<int32_t>& variables);

  const std::vector<uint32_t>& unsatisfied() const { return unsatisfied_; }
  bool mentions(int32_t variable) const { return !occurrences_[variable].empty(); }
  // A measure of the work done.
  uint64_t ticks() const { return ticks_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  // What a flip reads of each formula. The parts of one are adjacent.
  struct Node {
    // An atom's value less its bound.
    int64_t surplus = 0;
    // The number of its unsatisfied virtual clauses. It is 0 exactly when the formula holds, however it is rounded.
    double violations = 0;
    // The literals in each virtual clause of an atom.
    int64_t width = 0;
    uint32_t parent = kNone;
    Formula::Kind kind = Formula::Kind::kAtom;
  };
  struct Details {
    Sum atom;
    uint32_t firstPart = 0, endPart = 0;
    uint32_t placeInUnsatisfied = kNone;
    // `counts` are an atom's for the flip under study, if `stamp` is the current one.
    uint64_t stamp = 0;
    Counts counts;
  };
  struct Occurrence {
    uint32_t node;
    // What the atom gains when the variable becomes true.
    int64_t gain;
  };

  void place(uint32_t node, Formula formula);
  double combinedViolations(uint32_t node);
  void setViolations(uint32_t node, double violations);
  Counts combinedCounts(uint32_t node);

  Values& values_;
  std::vector<Node> nodes_;
  std::vector<Details> details_;
  std::vector<std::vector<Occurrence>> occurrences_;
  std::vector<uint32_t> unsatisfied_;
  std::vector<uint32_t> touchedClauses_;
  uint64_t stamp_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace wsat

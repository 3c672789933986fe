// Local search by single flips on the preprocessed constraints: probSAT (Balint and Schöning 2012). On programs that
// are mostly clauses, it cuts off the long tail that clause learning has when there is a model.
#pragma once

#include "../search/kernel.h"
#include "local_search.h"

class ProbSat : public LocalSearch {
 public:
  // A pinned literal is taken as true. If it is only wished, its constraints may stay violated in a best assignment.
  enum class Pin : uint8_t { kNone, kWished, kFixed };

  // Starts from the solver's saved phases, with the variables that it has assigned as constants. With pins, which are
  // by literal, only an assignment that satisfies all other constraints counts as best.
  explicit ProbSat(Kernel& kernel, Vec<Pin> pins = {});

  bool isUsable() const override { return !rooms_.empty(); }
  void walk(uint64_t ticks) override;

 private:
  // Every constraint is kept as an upper bound on the weight of its true literals.
  struct Load {
    int32_t weight;
    uint32_t constraint;
  };
  static constexpr uint32_t kMostBreaks = 31;

  bool holds(Lit literal) const { return values_[varOf(literal)] != isNegative(literal); }
  void addAtMost(const Vec<Term>& terms, int64_t bound);
  void readConstraints();
  void indexLoads();
  uint32_t breaksOf(Lit literal);
  uint32_t pickConstraint();
  Lit pickLiteral(uint32_t constraint);
  void makeTrue(Lit literal);
  void noteViolated(uint32_t constraint);
  void rememberBest();

  Kernel& kernel_;
  const Assignment& assignment_;
  Vec<Pin> pins_;
  Vec<uint8_t> values_;
  // For each constraint: where its terms start, how much more weight it takes, and its place in violated_.
  Vec<uint32_t> termStarts_{0};
  Vec<int32_t> rooms_;
  Vec<uint32_t> places_;
  // With pins: whether a best assignment must satisfy it.
  Vec<uint8_t> isRequired_;
  uint32_t requiredViolated_ = 0;
  Vec<Lit> literals_;
  Vec<int32_t> weights_;
  // For each literal, where its loads start.
  Vec<uint32_t> loadStarts_;
  Vec<Load> loads_;
  Vec<uint32_t> violated_;
  // By the number of constraints that a flip breaks.
  float odds_[kMostBreaks + 1];
  Vec<std::pair<Lit, float>> candidates_;
  // The best assignment is the present one without these flips, unless they have grown too many to keep.
  Vec<Var> flipsSinceBest_;
};

// The search of wsat(wa): repair a random unsatisfied clause, again and again (Liu 2006, Figs. 4.8 to 4.10).
#pragma once

#include "../random.h"
#include "clause_state.h"
#include "groups.h"

namespace wsat {

struct Settings {
  // Else RNovelty+.
  bool skc = false;
  double noise = 0;
  bool doubleFlips = false;
};

class Walker {
 public:
  Walker(std::vector<Formula> clauses, Values& values, const Settings& settings, Random& random);
  // Starts from the present values, changed only to satisfy the groups.
  void start();
  // Pre: a clause is unsatisfied.
  void step();
  ClauseState& state() { return state_; }
  // The variables that the search can flip.
  int32_t searchedVariables() const;

 private:
  struct Move {
    int32_t variable = 0;
    // The second flip, or 0.
    int32_t partner = 0;
    double broken = 0;
    double made = 0;
    // The step of its latest flip.
    uint64_t flippedAt = 0;
  };
  struct Membership {
    int32_t group = -1;
    Literal literal = 0;
  };

  Move moveOf(int32_t variable);
  double costOf(const Move& move) const { return settings_.skc ? move.broken : move.broken - move.made; }
  bool isBetter(const Move& a, const Move& b) const;
  Move pickSkc();
  Move pickRNovelty();
  Move randomMove() { return moveOf(repairs_[random_.below(repairs_.size())]); }
  void sample(std::vector<int32_t>& variables);
  void flip(int32_t variable);

  Values& values_;
  const Settings& settings_;
  Random& random_;
  std::vector<Group> groups_;
  ClauseState state_;
  std::vector<Membership> memberships_;
  // For each group, how many of its literals hold.
  std::vector<int64_t> trueCounts_;
  std::vector<uint64_t> flippedAt_;
  uint64_t steps_ = 0;
  std::vector<int32_t> repairs_, partners_;
};

}  // namespace wsat

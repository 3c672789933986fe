// Picks the variable that enters the basis. It steps past those that may as well move to their other bound, for as
// long as the dual objective rises (Maros 2003), and among near ties prefers a large pivot (Harris 1973).
#pragma once

#include <span>

#include "../../vec.h"

class RatioTest {
 public:
  struct Candidate {
    // The dual step at which its reduced cost changes sign.
    double ratio;
    // The size of its entry in the pivot row, and that times its range.
    double pivot;
    double relief;
    uint32_t variable;
  };

  void clear() { candidates_.clear(); }
  void add(Candidate candidate) { candidates_.push(candidate); }
  // Returns null if all of them together cannot make up for the infeasibility.
  const Candidate* choose(double infeasibility);
  // Those that the chosen one has stepped past.
  std::span<const Candidate> flipped() const { return {candidates_.begin(), flips_}; }

 private:
  uint32_t gatherNearest(double infeasibility);

  Vec<Candidate> candidates_;
  uint32_t flips_ = 0;
};

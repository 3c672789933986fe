// Picks the fractional column to branch on: by what branching on each has lost before, and by trial while too little is
// known of that (reliability branching: Achterberg, Koch and Martin 2005).
#pragma once

#include "../relaxation.h"

class Branching {
 public:
  explicit Branching(Context& context) : context_(context) {}

  struct Choice {
    // To try first. It is kNoLit if no column is fractional.
    Lit literal = kNoLit;
    // Its negation is refuted.
    bool isForced = false;
  };
  // Pre: the relaxation is solved, and not refuted.
  Choice choose(Relaxation& relaxation, int64_t gain);
  // Making the literal true moved it by `distance`, and lost this much of the estimate.
  void observe(Lit literal, double loss, double distance);

 private:
  struct Mean {
    double sum = 0;
    uint32_t count = 0;
  };
  struct Candidate {
    double score;
    uint32_t column;
  };

  Mean historyOf(Lit literal) const { return literal < histories_.size() ? histories_[literal] : Mean(); }
  double expectedLoss(Lit literal, double distance) const;
  double scoreOf(double up, double down) const;

  Context& context_;
  // For each literal, and for all: the loss for each unit of distance.
  Vec<Mean> histories_;
  Mean overall_;
  uint64_t trialPivots_ = 0;
};

// Branch and bound on the relaxation, as a source of decisions for the main loop. That goes on propagating and learning
// from conflicts as ever, so loops and disjunctions need nothing here, and it alone finds models.
#pragma once

#include "branching.h"
#include "tree.h"

// kDone: nothing is left to search.
enum class Step { kGoingOn, kConflict, kDone };

class TreeSearch {
 public:
  enum class Style {
    // The whole question. It learns clauses from the relaxation.
    kWhole,
    kNeighbourhood,
    // Depth first, rounding what is nearest to 1, or to an integer.
    kDiveUp,
    kDiveNear,
  };

  TreeSearch(Kernel& kernel, Branching& branching, Style style, const Vec<Lit>& literals = {})
      : kernel_(kernel), branching_(branching), style_(style), tree_(kernel, literals) {}

  // Pre: the kernel has decided its path, and is propagated.
  Step step(Relaxation& relaxation, int64_t gain, uint64_t tickLimit);
  void setCutting(bool cuts) { cuts_ = cuts; }
  void leave() { tree_.descent().leave(); }
  int64_t reach() const { return tree_.reach(); }
  uint64_t closedNodes() const { return tree_.closedCount(); }

 private:
  bool isDive() const { return style_ == Style::kDiveUp || style_ == Style::kDiveNear; }
  Step solveNode(Relaxation& relaxation, int64_t gain, uint64_t tickLimit);
  void fix(Lit literal);
  bool addCuts(Relaxation& relaxation);
  Step learnFromBound(const Relaxation& relaxation, int64_t gain);
  void fixByReducedCosts(const Relaxation& relaxation, int64_t gain);
  Lit diveLiteral(const Relaxation& relaxation) const;
  void branch(Lit literal, const Relaxation& relaxation);
  bool complete(const Relaxation& relaxation, int64_t gain);

  Kernel& kernel_;
  Branching& branching_;
  const Style style_;
  Tree tree_;
  uint64_t solvedNodes_ = 0;
  uint32_t theoryRounds_ = 0;
  bool cuts_ = false;
  uint64_t ticks_ = 0, cutTicks_ = 0;
  // The current node's solution is integral, and search is trying to make a model of it.
  struct Completion {
    bool isActive = false;
    bool hasFailed = false;
    int64_t gain = 0;
    uint64_t conflictLimit = 0;
    uint32_t nextColumn = 0;
  } completion_;
};

// Search by the linear relaxation, for one question: the kernel's path. It maximises the aim, or without one the sum
// that the relaxation finds tightest. It keeps its state between its turns, and while other questions are asked.
#pragma once

#include "excursions.h"

class BranchAndCut {
 public:
  // Pre: the path is the question. Drop this object when simplification has retired variables.
  BranchAndCut(Kernel& kernel, const Aim& aim);

  bool hasBegun() const { return ticks_ > 0; }
  // The turn's share of the round, in percent.
  uint32_t share() const;
  // Roughly what making the relaxation takes. That cannot pause.
  uint64_t setUpTicks() const { return 4 * uint64_t{kernel_.theory.size()}; }
  // Whether it gets more than a token share.
  bool isLeading() const { return hasBegun() && 100 * share() > uint32_t(kernel_.options.linearShare); }
  // Pre: the kernel has decided its path, is propagated, and has a free variable. After kDone, it has a clause that
  // refutes the question, or there is no sum to search by.
  Step step(uint64_t tickLimit);
  // Hands the kernel the root's inequality for the current bound. It returns search to level 0.
  void publish();
  // Under the question, no model gains more unless it is below the bound.
  int64_t reach() const;

 private:
  const Inequality& target() const { return aim_.isSet() ? aim_.sum() : tightest_; }
  Step advance(uint64_t tickLimit);
  Step survey(uint64_t tickLimit);
  Step stepAtRoot(uint64_t tickLimit);
  void addCertificate(const Inequality& sum, Origin origin);
  bool cutsPay() const;
  bool hasNarrowed() const;
  bool hasShrunk() const;
  void rebuild();
  Step refute();
  double strengthOn(const Inequality& sum, double reach) const;

  Kernel& kernel_;
  const Aim& aim_;
  Vec<Lit> question_;
  // Without an aim: the long sums that are still to be looked at, and the best so far.
  Vec<Inequality> unsurveyed_;
  Inequality tightest_;
  double tightestStrength_ = -1;
  bool hasTargetSet_ = false;

  std::unique_ptr<Root> root_;
  Branching branching_{kernel_};
  Excursions excursions_{kernel_, aim_, branching_};
  std::optional<TreeSearch> tree_;
  int64_t rootReach_ = DualBound::kUnbounded;
  double closedByCuts_ = 0;
  int64_t checkedGain_ = 0;
  uint64_t ticks_ = 0, stockTakenAt_ = 0;
  bool hasBeenSolved_ = false;
  bool isDone_ = false;
};

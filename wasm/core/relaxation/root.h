// The relaxation under the kernel's path alone: it is solved, tightened by rounds of cuts, and handed to the kernel as
// one inequality, whose propagation then fixes variables by their reduced costs in every kind of search.
#pragma once

#include "relaxation.h"

class Root {
 public:
  // Pre, here and for `step`: the kernel is at the end of its path.
  Root(Kernel& kernel, const Inequality& target, const Relaxation* parent, bool mayCut)
      : kernel_(kernel), relaxation_(kernel, target, parent, mayCut), mayCut_(mayCut) {}

  Relaxation& relaxation() { return relaxation_; }
  // Solves, and with `cuts` then adds a round of them. After kSolved or kGaveUp the rest of this class describes
  // where it ended.
  Relaxation::Result step(int64_t gain, uint64_t tickLimit, bool cuts);
  bool mayCut() const { return mayCut_; }
  // After kPaused: describes the solve as far as it has come.
  void takeStock(int64_t gain);
  bool hasPoint() const { return !point_.empty(); }
  bool isSolved() const { return isSolved_; }
  bool isFinished() const { return isFinished_; }

  // By how much its cuts have lowered the estimate. Pre: it is finished.
  double closedByCuts() const;
  int64_t reach() const { return hasPoint() ? bound_.reach() : DualBound::kUnbounded; }
  const Vec<double>& point() const { return point_; }
  // What moving each column off its value would lose.
  const Vec<double>& losses() const { return losses_; }
  // It holds wherever the path does and the gain is reached.
  Inequality certificate(int64_t gain) const { return bound_.inequality(relaxation_.columns(), gain); }

 private:
  void remember();
  bool cutsPay(int64_t gain);
  uint32_t separate();

  Kernel& kernel_;
  Relaxation relaxation_;
  const bool mayCut_;
  DualBound bound_;
  Vec<double> point_, losses_;
  // After each round of cuts.
  Vec<double> estimates_;
  bool isSolved_ = false, isFinished_ = false;
};

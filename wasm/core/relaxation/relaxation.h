// The linear relaxation of the kernel's constraints, under the assignment at which it is made. All that it concludes
// holds under that assignment only. A row enters the simplex when a solution violates it, and leaves when it idles.
#pragma once

#include "dual_bound.h"
#include "simplex/simplex.h"

class Relaxation {
 public:
  // After kGaveUp the bound is valid, but the point need not satisfy the rows: the simplex has stalled, or the exact
  // check has rejected its verdict.
  enum class Result { kPaused, kSolved, kRefuted, kGaveUp };

  // It takes over the cuts of the parent, whose assignment must be a part of this one.
  Relaxation(Kernel& kernel, const Inequality& target, const Relaxation* parent, bool takesAllCuts = true);
  Relaxation(const Relaxation&) = delete;

  void setTarget(const Inequality& sum);
  // Solves under the kernel's assignment. kRefuted is exact: no solution there reaches the gain.
  Result solve(int64_t gain, uint64_t tickLimit);
  // After kPaused: takes the point and the bound as they stand. That is valid, but not the best.
  void takeStock(int64_t gain);

  // These concern the last solve.
  const DualBound& bound() const { return bound_; }
  const Box& box() const { return box_; }
  const Vec<double>& point() const { return point_; }
  bool isFractional(uint32_t column) const { return point_[column] > kIntegral && point_[column] < 1 - kIntegral; }
  // 0 or 1 for a constant, and -1 for a literal that the relaxation does not know.
  double valueOf(Lit literal) const;
  // The gain of the point, and what moving a column off its bound would lose of it.
  double estimate() const { return target_.offset - simplex_.objective() * costScale_ * target_.unit; }
  double lossOf(uint32_t column) const { return simplex_.reducedCostOf(column) * costScale_ * target_.unit; }
  // The rows' multiples that express a basic column by the others.
  Vec<Multiple> tableauRow(uint32_t column) { return multiplesOf(simplex_.tableauRow(column), 1); }

  // Strong branching: call `beginTrials` after a solve.
  struct Trial {
    double estimate;
    bool isRefuted;
  };
  void beginTrials() { simplex_.save(); }
  Trial tryValue(uint32_t column, bool value, int64_t gain, uint32_t iterations);

  const Columns& columns() const { return columns_; }
  const Target& target() const { return target_; }
  uint32_t activeCount() const { return active_.size(); }
  const Row& activeRow(uint32_t index) const { return pool_[active_[index]].row; }
  bool isCut(uint32_t index) const { return pool_[active_[index]].life != kForever; }
  // The cut is forgotten when it has been out of the simplex for `life` solves.
  static constexpr uint32_t kLongLife = 5000;
  void addRow(Row row, uint32_t life);
  // Takes out the rows that have not been binding in this many solves.
  void dropIdleRows(uint32_t solves);

 private:
  static constexpr double kIntegral = 1e-6;
  static constexpr uint32_t kForever = UINT32_MAX;
  struct PooledRow {
    Row row;
    uint32_t life;
    double norm = row.norm();
    bool isActive = false;
    uint32_t idleSolves = 0;
  };

  void claim(const Row& row, Origin origin);
  void activate(uint32_t index);
  bool activateViolated();
  void followAssignment();
  void readPoint();
  double cutoffFor(int64_t gain) const { return (kCutoffMargin - target_.boundFor(gain)) / costScale_; }
  Vec<Multiple> multiplesOf(const Vec<double>& multipliers, double factor) const;
  bool refutes(Simplex::Outcome outcome, int64_t gain, DualBound& bound);

  static constexpr double kCutoffMargin = 0.02;
  Kernel& kernel_;
  // The decisions under which it was made.
  const Vec<Lit> conditions_ = kernel_.assignment.decisions();
  Columns columns_;
  Vec<PooledRow> pool_;
  Simplex simplex_;
  // For each row of the simplex, its place in the pool.
  Vec<uint32_t> active_;
  Target target_;
  double costScale_ = 1;
  Box box_;
  Vec<double> point_;
  DualBound bound_, trialBound_;
  // When the solve that is under way began.
  uint64_t firstPivot_ = 0;
  bool isUnderWay_ = false;
};

// The one way from floating point to a conclusion. Multipliers are rounded to integers, and the sum of the rows that
// they give is exact and valid whatever they were (Devriendt, Gleixner and Nordström 2021).
#pragma once

#include "target.h"

struct Multiple {
  const Row* row;
  double factor;
};

// The largest power of two by which the multiples can be scaled so that their sum, with `more`, fits in 64 bits.
// It is 0 if their factors are not numbers.
double integerScale(const Vec<Multiple>& multiples, double more);

// For each column: -1 if it is fixed at 0, 1 if it is fixed at 1, and 0 if it is free.
using Box = Vec<int8_t>;

// `factor` times the target's inequality, plus multiples of rows.
class DualBound {
 public:
  // Without the target, it can only show that the rows have no solution in the box.
  void derive(const Vec<Multiple>& multiples, const Target& target, bool usesTarget, const Box& box);

  // No solution in the box gains more. It is kNothing if there is none.
  static constexpr int64_t kNothing = INT64_MIN, kUnbounded = INT64_MAX;
  int64_t reach() const;
  // How far the sum can exceed its bound if the gain is to be reached. A column that weighs more is fixed.
  int64_t slack(int64_t gain) const { return surplus_ - factor_ * target_->boundFor(gain); }
  int64_t coefficientOf(uint32_t column) const { return coefficients_[column]; }
  // The sum, for this gain, with weights that a constraint of the kernel may have.
  Inequality inequality(const Columns& columns, int64_t gain) const;

 private:
  const Target* target_ = nullptr;
  Vec<int64_t> coefficients_;
  int64_t factor_ = 0;
  // The rows' part of the bound, and the most by which the sum exceeds that in the box.
  int64_t bound_ = 0, surplus_ = 0;
};

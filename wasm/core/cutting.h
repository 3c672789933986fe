// Conflict analysis by cutting planes with division (Elffers and Nordström 2018).
#pragma once

#include "types.h"

class Solver;

class CuttingPlanes {
 public:
  explicit CuttingPlanes(Solver& solver) : solver_(solver) {}

  // Derives an inequality from the solver's conflict, and returns the lowest level at which it implies a literal or,
  // if that is 0, perhaps fails. It changes nothing in the solver. Post: the terms are heaviest first.
  uint32_t analyse(Inequality& learnt);

 private:
  // Degrees stay below this, and weights below degrees, so that a product of two fits in 64 bits with room for sums.
  static constexpr int64_t kLargestDegree = 1 << 30;

  bool isFalsified(Lit literal) const;
  void load(Reason reason, Lit implied);
  void divide(Inequality& inequality, int64_t divisor) const;
  void add(int64_t factor);
  void tidy();
  Lit nextPivot();
  void resolve(Lit pivot);
  uint32_t assertionLevel() const;

  Solver& solver_;
  // The conflicting inequality, and each variable's place in it, plus one.
  Inequality sum_;
  Vec<uint32_t> placeOf_;
  Inequality reason_;
  // The trail from here on counts as undone.
  uint32_t cursor_ = 0;
};

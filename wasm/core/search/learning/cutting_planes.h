// Conflict analysis by cutting planes with division (Elffers and Nordström 2018).
#pragma once

#include "../kernel.h"

class CuttingPlanes {
 public:
  explicit CuttingPlanes(Kernel& kernel) : kernel_(kernel), assignment_(kernel.assignment) {}

  // Returns the turn's share of the round, in percent.
  uint32_t beginTurn();
  // Derives an inequality from the kernel's conflict. It changes nothing in the kernel. Each step reads the whole
  // sum, so on long ones it may give up, and then returns false.
  bool analyse();
  // Learns that beside the clause from the same conflict, unless it is itself a clause and no better, and jumps as far
  // as either allows.
  void learnBeside(Vec<Lit>& clause, const Derivation& derivation);
  bool hasTooMany() const { return learnt_ > static_cast<uint32_t>(kernel_.options.mostLinears); }
  // Keeps the learnt linears that were used last. Few can stay, since each costs time at every assignment of its
  // literals.
  void keepOnly(uint32_t count);

 private:
  // Degrees stay below this, and weights below degrees, so that a product of two fits in 64 bits with room for sums.
  static constexpr int64_t kLargestDegree = 1 << 30;

  bool isFalsified(Lit literal) const;
  void load(Reason reason, Lit implied);
  void loadAsClause(Lit implied);
  void divide(Inequality& inequality, Justification& why, int64_t divisor) const;
  void add(int64_t factor);
  void tidy();
  bool isOverdue() const { return kernel_.counters.ticks > dueAt_; }
  Lit nextPivot();
  void resolve(Lit pivot);
  uint32_t assertionLevel() const;

  Kernel& kernel_;
  const Assignment& assignment_;
  // The conflicting inequality, and each variable's place in it, plus one.
  Inequality sum_;
  Vec<uint32_t> placeOf_;
  Inequality reason_;
  Justification whySum_, whyReason_;
  // The trail from here on counts as undone.
  uint32_t cursor_ = 0;
  uint64_t dueAt_ = 0;
  uint32_t learnt_ = 0;
  // In this turn.
  uint64_t tried_ = 0, ahead_ = 0;
};

// What the solvers of a portfolio exchange. They begin as copies of one preprocessed solver, so a clause that one
// learns is valid in all, and a model of one is found again by another without a conflict.
#pragma once

#include "../kernel.h"

class Sharing {
 public:
  explicit Sharing(Kernel& kernel) : kernel_(kernel) {}

  // Member 0 stays as it is. The others search in ways that complement it.
  void join(uint32_t member);
  // A costly clause is one that the final check has led to.
  void offer(const Vec<Lit>& clause, uint32_t glue, bool wasCostly);
  // In both, each clause is its size, its glue and its literals.
  Vec<uint32_t> takeOffers();
  void receive(const uint32_t* clauses, uint32_t length);
  void importIfDue();

 private:
  Kernel& kernel_;
  bool hasJoined_ = false;
  Vec<uint32_t> outbox_, inbox_;
  uint32_t unitsShared_ = 0;
  uint64_t lastImport_ = 0;
};

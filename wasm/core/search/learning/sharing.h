// What the solvers of a portfolio exchange. They begin as copies of one preprocessed solver, so a clause that one
// learns is valid in all, and a model of one is found again by another without a conflict.
#pragma once

#include "../kernel.h"

class Sharing : private Outlet {
 public:
  explicit Sharing(Kernel& kernel) : kernel_(kernel) {}

  // Member 0 stays as it is. The others search in ways that complement it.
  void join(uint32_t member);
  bool hasJoined() const { return hasJoined_; }
  // In both, each clause is its size, its glue and its literals, as the caller numbers them.
  Vec<int32_t> takeOffers();
  void receive(const int32_t* clauses, uint32_t length);
  void importIfDue();

 private:
  void offer(Literals clause, const Derivation& derivation) override;
  void post(Literals clause, uint32_t glue);

  Kernel& kernel_;
  bool hasJoined_ = false;
  Vec<int32_t> outbox_, inbox_;
  uint32_t unitsShared_ = 0;
  uint64_t lastImport_ = 0;
};

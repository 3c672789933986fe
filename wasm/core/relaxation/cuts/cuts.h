// Rows that every 0-1 solution satisfies and the relaxation's point does not. The point only guides the choice: each
// cut is derived in integers.
#pragma once

#include "../relaxation.h"

// Collects cuts, and passes on a few strong ones that differ from each other.
class CutPool {
 public:
  CutPool(Relaxation& relaxation, Counters& counters) : relaxation_(relaxation), counters_(counters) {}

  // If the cut is passed on, the tally rises.
  void add(Row row, uint64_t& tally);
  // Returns how many the relaxation has got.
  uint32_t passOn(uint32_t mostCuts, uint32_t mostEntries, uint32_t life);

 private:
  struct Cut {
    Row row;
    double norm, score;
    uint64_t* tally;
  };

  Relaxation& relaxation_;
  Counters& counters_;
  Vec<Cut> cuts_;
};

// From each of the simplex's given rows that has weights and a fractional column.
void separateRows(Relaxation& relaxation, CutPool& pool, Context& context, uint64_t ticks);
void separateKnapsack(const Row& row, const Relaxation& relaxation, CutPool& pool, Context& context);
void separateRounding(const Row& row, const Relaxation& relaxation, CutPool& pool, Counters& counters);
// From the rows of the tableau: rounding.cc.
void separateGomory(Relaxation& relaxation, CutPool& pool, Counters& counters, uint64_t ticks);
// cliques.cc. Pre: the kernel's assignment is the relaxation's own, or follows from that.
void separateCliques(Kernel& kernel, const Relaxation& relaxation, CutPool& pool, uint64_t ticks);
// From the propagators, such as loop formulas. They hold everywhere, and last. Returns how many were added.
uint32_t separateTheories(Kernel& kernel, Relaxation& relaxation);

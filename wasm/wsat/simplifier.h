// Unit propagation and the merging of equivalent variables, which local search would otherwise have to rediscover.
#pragma once

#include <deque>

#include "gate.h"

namespace wsat {

class Simplifier {
 public:
  // Afterwards the gates are normalised, not trivial, and mention only representatives. False on a contradiction.
  bool simplify(std::vector<Gate>& gates, int32_t variableCount);
  // The equivalent literal that stands for this one; a constant if its value is fixed.
  Literal representative(Literal literal) const;

 private:
  // Returns whether the gate still says anything.
  bool revise(Gate& gate);
  void merge(Literal a, Literal b);

  std::vector<Literal> parent_;
  std::vector<std::vector<uint32_t>> occurrences_;
  std::deque<uint32_t> queue_;
  std::vector<bool> queued_;
  bool consistent_ = true;
};

}  // namespace wsat

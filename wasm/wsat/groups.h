// The cardinality constraints that double flips keep satisfied (Liu 2006, section 4.2.2).
#pragma once

#include "substitution.h"

namespace wsat {

// From `least` to `most` of the literals hold. Any one of them may be true, and any one false.
struct Group {
  std::vector<Literal> literals;
  int64_t least;
  int64_t most;
};

// Takes groups that share no variable out of the clauses.
std::vector<Group> extractGroups(std::vector<Formula>& clauses, size_t variableCount);

}  // namespace wsat

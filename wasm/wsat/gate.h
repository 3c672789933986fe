// The one form that all of a theory's records take here.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <vector>

namespace wsat {

// Literals are as in DIMACS, and variable 1 is true.
using Literal = int32_t;
constexpr Literal kTrue = 1;
constexpr Literal kFalse = -1;

// For each variable, 1 or 0.
using Values = std::vector<uint8_t>;

inline bool holds(const Values& values, Literal literal) { return values[std::abs(literal)] == (literal > 0); }

struct Term {
  Literal literal;
  int64_t weight;
};

// A weight atom with a lower bound only: the weights of the true literals reach it.
struct Sum {
  std::vector<Term> terms;
  int64_t bound = 0;

  int64_t total() const;
  int64_t value(const Values& values) const;
  // Leaves positive weights without a common factor, on distinct variables in rising order, and no constants.
  void normalise();
  Sum negated() const;
  bool isDisjunction() const;
  bool isConjunction() const;
};

// The output is equivalent to the sum. A constraint has the output kTrue.
struct Gate {
  Literal output;
  Sum sum;
};

}  // namespace wsat

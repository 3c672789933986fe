// The facet of a small knapsack's convex hull that a point violates most (Boyd 1994; Avella, Boccia and Vasilyev 2010).
#pragma once

#include "../../context.h"
#include "../../vec.h"

// A literal that uses up capacity: the column, or its complement.
struct Item {
  int64_t weight;
  double value;
  uint32_t column;
  bool isComplement;
  int64_t coefficient = 0;
};

// Proposes small whole coefficients for the items. Their bound is left to the caller, so nothing here need be exact.
// Returns false if the point is inside the hull.
bool proposeFacet(const Vec<Item*>& items, int64_t capacity, Context& context);

// How other reasoning joins the solver's search.
#pragma once

#include <functional>

#include "../types.h"

// A value from 0 to 1 for each literal, or -1 if it has none.
using Point = std::function<double(Lit)>;

// Reasoning beyond the solver's own constraints, run whenever those have nothing more to say.
class Propagator {
 public:
  virtual ~Propagator() = default;
  // Called at level 0 before search, and again when representatives have changed.
  virtual void attach() = 0;
  // It implies literals by Kernel::implyAll or by a promise, and may add constraints and variables. After it has
  // implied or added anything it may stop, and is called again. Returns false on a conflict.
  virtual bool propagate() = 0;
  // The solver has returned to a lower level. Adding a constraint may do that.
  virtual void backtracked() = 0;
  // Whether it only draws conclusions from the solver's own constraints, and so rejects no model of them.
  virtual bool isRedundant() const { return false; }
  // Adds valid inequalities that the point violates, for the linear relaxation.
  virtual void separate(const Point&, Vec<Inequality>&) {}
};

enum class Status : int32_t { kPaused, kSatisfiable, kUnsatisfiable };

// A test of total assignments that may take long.
class FinalCheck {
 public:
  virtual ~FinalCheck() = default;
  // It rejects the assignment by a conflict in Kernel::implyAll. After a pause it is called again.
  virtual Status check(uint64_t ticks) = 0;
};

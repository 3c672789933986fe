#pragma once

#include "../types.h"

// The caller numbers its variables without gaps, and search may make its own in between. Until it does, the two
// numberings are one.
class Numbering {
 public:
  bool hasOwn() const { return firstOwn_ != kNone; }
  // How many the caller has, with variable 0.
  Var outerCount() const { return outerCount_; }

  // These two return how many variables there are.
  Var addOuter(Var count) {
    for (; hasOwn() && outerCount_ < count; outerCount_++) {
      innerOf_.push(innerCount());
      outerOf_.push(outerCount_);
    }
    outerCount_ = std::max(outerCount_, count);
    return innerCount();
  }
  Var addOwn() {
    if (!hasOwn()) firstOwn_ = outerCount_;
    outerOf_.push(0);
    return innerCount();
  }

  Lit inner(int32_t dimacs) const {
    const Lit literal = fromDimacs(dimacs);
    return varOf(literal) < firstOwn_ ? literal : positive(innerOf_[varOf(literal) - firstOwn_]) + isNegative(literal);
  }
  // As in DIMACS, and 0 for a variable of search's own.
  int32_t outer(Lit literal) const {
    if (varOf(literal) < firstOwn_) return toDimacs(literal);
    return toDimacs(positive(outerOf_[varOf(literal) - firstOwn_]) + isNegative(literal));
  }

 private:
  static constexpr Var kNone = UINT32_MAX;

  Var innerCount() const { return hasOwn() ? firstOwn_ + outerOf_.size() : outerCount_; }

  Var outerCount_ = 2;
  Var firstOwn_ = kNone;
  // Both begin at firstOwn_.
  Vec<Var> innerOf_, outerOf_;
};

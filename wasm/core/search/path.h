// The decisions that search must make before its own: the assumptions, then the path of an enumeration.
// Enumeration backtracks, in space linear in the variables (after Gebser, Kaufmann and Schaub 2009). The path to the
// unexplored part of the search tree is decided like assumptions, so that search stays free to backjump, restart and
// take new constraints.
#pragma once

#include "../types.h"

// Level i + 1 belongs to step i, even if that literal was true already.
class Path {
 public:
  uint32_t size() const { return steps_.size(); }
  Lit operator[](uint32_t index) const { return steps_[index].literal; }
  const Vec<Lit>& assumptions() const { return assumptions_; }
  bool isEnumerating() const { return steps_.size() > assumptions_.size(); }
  // Enumeration has covered all that the assumptions allow.
  bool isExhausted() const { return exhausted_; }
  bool isAllFlipped() const;
  // How often the assumptions have been set.
  uint64_t version() const { return version_; }
  uint64_t flips() const { return flips_; }

  // These two return the level up to which the assignment may stay.
  uint32_t assume(const Vec<Lit>& literals);
  // Pre: no model is left below the first `length` steps.
  uint32_t flip(uint32_t length);
  void extend(Lit literal) { steps_.push({literal, false}); }

 private:
  struct Step {
    Lit literal;
    // The models with the opposite literal have all been found.
    bool flipped;
  };

  Vec<Step> steps_;
  Vec<Lit> assumptions_;
  bool exhausted_ = false;
  uint64_t version_ = 0, flips_ = 0;
};

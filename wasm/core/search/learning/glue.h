#pragma once

#include "../../store/assignment.h"

// Counts the levels among a clause's literals (Audemard and Simon 2009).
class GlueCounter {
 public:
  explicit GlueCounter(const Assignment& assignment) : assignment_(assignment) {}

  uint32_t count(const Lit* begin, const Lit* end, uint32_t lastUncounted) {
    if (stamps_.size() <= assignment_.level()) stamps_.resize(assignment_.level() + 1);
    stamp_++;
    uint32_t glue = 0;
    for (const Lit* literal = begin; literal != end; literal++) {
      const uint32_t at = assignment_.levelOf(*literal);
      glue += stamps_[at] != stamp_ && at > lastUncounted;
      stamps_[at] = stamp_;
    }
    return glue;
  }
  // Whether the last count met the level.
  bool hasMet(uint32_t level) const { return stamps_[level] == stamp_; }

 private:
  const Assignment& assignment_;
  Vec<uint64_t> stamps_;
  uint64_t stamp_ = 0;
};

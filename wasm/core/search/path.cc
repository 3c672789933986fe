#include "path.h"

bool Path::isAllFlipped() const {
  return std::all_of(steps_.begin() + assumptions_.size(), steps_.end(), [](Step step) { return step.flipped; });
}

uint32_t Path::assume(const Vec<Lit>& literals) {
  uint32_t same = 0;
  while (same < literals.size() && same < assumptions_.size() && assumptions_[same] == literals[same]) same++;
  assumptions_.shrink(same);
  steps_.shrink(same);
  for (uint32_t i = same; i < literals.size(); i++) {
    assumptions_.push(literals[i]);
    extend(literals[i]);
  }
  version_++;
  exhausted_ = false;
  return same;
}

uint32_t Path::flip(uint32_t length) {
  flips_++;
  steps_.shrink(length);
  while (isEnumerating() && steps_.back().flipped) steps_.pop();
  exhausted_ = !isEnumerating();
  if (exhausted_) return assumptions_.size();
  steps_.back() = {negation(steps_.back().literal), true};
  return steps_.size() - 1;
}

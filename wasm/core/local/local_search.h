#pragma once

#include "../types.h"

// An incomplete search for a model. It only suggests phases, so it cannot make an answer wrong.
class LocalSearch {
 public:
  virtual ~LocalSearch() = default;
  virtual bool isUsable() const = 0;
  // Goes on where it stopped.
  virtual void walk(uint64_t ticks) = 0;

  // These concern the best assignment met.
  uint32_t fewestViolated() const { return fewestViolated_; }
  bool hasSucceeded() const { return fewestViolated_ == 0; }
  // 1 or -1, and 0 for a variable that plays no part.
  int8_t bestPhase(Var variable) const { return variable < best_.size() ? best_[variable] : 0; }

 protected:
  uint32_t fewestViolated_ = UINT32_MAX;
  Vec<int8_t> best_;
};

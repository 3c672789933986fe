// Short searches for good models, between the nodes of the whole tree: roundings, dives, and neighbourhoods that each
// get a small relaxation of their own.
#pragma once

#include <memory>
#include <optional>

#include "../local/neighbourhoods.h"
#include "greedy.h"
#include "tree/tree_search.h"

class Excursions {
 public:
  Excursions(Kernel& kernel, const Aim& aim, Branching& branching)
      : kernel_(kernel), aim_(aim), branching_(branching) {}

  bool isUnderWay() const { return rounding_ || descent_ || search_; }
  // Given the ticks of all search by the relaxation.
  bool isDue(uint64_t totalTicks) const;
  uint32_t count() const { return count_; }
  // Pre: the root is solved.
  void begin(Root& root, int64_t gain);
  void beginRounding(Root& root, int64_t gain);
  Step step(Root& root, const Inequality& target, uint64_t tickLimit);

 private:
  Step advance(Root& root, const Inequality& target, uint64_t tickLimit);
  void finish(int64_t gain, bool isExhausted);

  Kernel& kernel_;
  const Aim& aim_;
  Branching& branching_;
  std::optional<Neighbourhoods> neighbourhoods_;
  // The one under way: a descent into the neighbourhood, then a search. A dive uses the root's relaxation.
  std::optional<Descent> descent_;
  Vec<Lit> held_;
  std::unique_ptr<Relaxation> relaxation_;
  std::optional<TreeSearch> search_;
  std::optional<GreedyRounding> rounding_;
  bool isDive_ = false;
  int64_t gain_ = 0;
  uint64_t firstNode_ = 0;

  uint32_t count_ = 0, failures_ = 0;
  uint64_t ticks_ = 0;
};

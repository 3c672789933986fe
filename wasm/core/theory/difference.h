// Difference constraints and acyclicity: the edges whose literals are true must form no cycle of positive weight.
// An edge that would close one is made false: any such edge in a small graph, else those that the bounds of its ends
// rule out (Cotton and Maler 2006). Node 0 has the value zero.
#pragma once

#include "../search/kernel.h"
#include "difference_paths.h"

class Differences : public Propagator, private Explainer {
 public:
  explicit Differences(Kernel& kernel) : kernel_(kernel) {}

  // Returns search to level 0.
  void add(Edge edge);

  void attach() override { isStale_ = true; }
  bool propagate() override;
  void backtracked() override;

 private:
  // Paths from node 0, which also show every cycle, and paths to it. A small graph has a row for each other node too.
  static constexpr uint32_t kFromZero = 0, kToZero = 1;
  static constexpr uint32_t rowOf(uint32_t node) { return node == 0 ? kFromZero : node + 1; }

  struct Activation {
    uint32_t edge, position, rises;
  };

  // An edge was made false by the path to `node` in `row` being at least `needed` long. If that is a row of bounds, the
  // path to `other` in the opposite one was `rest` long.
  struct Refutation {
    uint32_t row, node, other;
    int64_t needed, rest;
    uint32_t position = 0;
    bool isExplained = false;
    Vec<Lit> because = {};
  };

  void rebuild();
  void sortFixed(Vec<uint32_t>& fixed) const;
  bool activate(uint32_t index);
  bool extendBounds(const Edge& edge);
  void extendRows(const Edge& edge);
  void refute(Lit literal, Refutation refutation);
  std::span<const Lit> explain(uint32_t promise) override;
  Origin origin() const override { return Origin::kDifference; }
  void addToReason(Lit literal);
  Vec<Lit> takeReason();
  void deactivate();

  Kernel& kernel_;
  Assignment& assignment_ = kernel_.assignment;
  Vec<Edge> edges_;
  uint32_t nodes_ = 1;
  bool isStale_ = true;
  bool isSmall_ = false;
  // By literal, the edges that it activates.
  Vec<Vec<uint32_t>> edgesOf_;
  // By node, the arcs that were open at level 0, and those that are active.
  Arcs openOut_, openIn_, out_, in_;
  LongestPaths paths_{kernel_.counters.ticks};
  Vec<Activation> activations_;
  uint32_t trailHead_ = 0;
  Vec<Refutation> refutations_;
  Vec<Lit> because_;
  Vec<uint8_t> inReason_;
};

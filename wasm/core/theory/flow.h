#pragma once

#include "../vec.h"

// Finds where too little can flow from the sources to a node, by augmenting along shortest paths.
class FlowNetwork {
 public:
  explicit FlowNetwork(uint32_t nodeCount) : arcsInto_(nodeCount), via_(nodeCount, kUnreached), isSource_(nodeCount) {}

  void addArc(uint32_t from, uint32_t to, double capacity) {
    arcsInto_[to].push(arcs_.size());
    arcs_.push({capacity, capacity, from});
    arcsInto_[from].push(arcs_.size());
    arcs_.push({0, 0, to});
  }
  void addSource(uint32_t node) { isSource_[node] = true; }
  bool isSource(uint32_t node) const { return isSource_[node]; }
  uint64_t steps() const { return steps_; }

  // The smallest set around the sink into which less than the demand can flow. It is empty if there is none.
  Vec<uint32_t> bottleneck(uint32_t sink, double demand) {
    Vec<uint32_t> reached, used;
    while (demand > kTrickle) {
      const uint32_t source = searchBack(sink, reached);
      auto everyArc = [&](auto visit) {
        for (uint32_t node = source; node != sink; node = arcs_[via_[node] ^ 1].from) visit(via_[node]);
      };
      double flow = demand;
      if (source != kUnreached) {
        everyArc([&](uint32_t arc) { flow = std::min(flow, arcs_[arc].left); });
        everyArc([&](uint32_t arc) { arcs_[arc].left -= flow, arcs_[arc ^ 1].left += flow, used.push(arc); });
      }
      for (uint32_t node : reached) via_[node] = kUnreached;
      if (source != kUnreached) reached.clear();
      demand -= flow;
    }
    for (uint32_t arc : used) arcs_[arc].left = arcs_[arc].capacity, arcs_[arc ^ 1].left = arcs_[arc ^ 1].capacity;
    return reached;
  }

  static constexpr double kTrickle = 1e-4;

 private:
  static constexpr uint32_t kUnreached = UINT32_MAX;
  // An arc and its reverse differ in the last bit of their index.
  struct Arc {
    double capacity, left;
    uint32_t from;
  };

  // Returns the first source that it meets.
  uint32_t searchBack(uint32_t sink, Vec<uint32_t>& reached) {
    reached.push(sink);
    via_[sink] = 0;
    for (uint32_t next = 0; next < reached.size(); next++) {
      steps_ += 1 + arcsInto_[reached[next]].size();
      for (uint32_t arc : arcsInto_[reached[next]]) {
        const uint32_t from = arcs_[arc].from;
        if (via_[from] != kUnreached || arcs_[arc].left < kTrickle) continue;
        via_[from] = arc;
        reached.push(from);
        if (isSource_[from]) return from;
      }
    }
    return kUnreached;
  }

  Vec<Arc> arcs_;
  Vec<Vec<uint32_t>> arcsInto_;
  // For each node that a search has reached, the arc that leads towards the sink.
  Vec<uint32_t> via_;
  Vec<uint8_t> isSource_;
  uint64_t steps_ = 0;
};

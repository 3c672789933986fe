// Longest paths in a graph that gains edges and loses them in the opposite order.
#pragma once

#include "../types.h"

// While its literal is true, the value of `to` is at least that of `from` plus the weight.
struct Edge {
  Lit literal;
  uint32_t from, to;
  int64_t weight;
};

// An edge as one of its ends sees it.
struct Arc {
  int64_t weight;
  uint32_t other;
  Lit literal;
};
using Arcs = Vec<Vec<Arc>>;

// Each row has the lengths of the longest paths from one root. Every rise is recorded with its cause, so that a reason
// can take the earliest path that is long enough (Feydy, Schutt and Stuckey 2008).
class LongestPaths {
 public:
  // Where the other nodes start. No simple path is longer than 2^55, so lengths near this one mean "no path".
  static constexpr int64_t kFar = -(int64_t{1} << 60);
  static constexpr bool isPath(int64_t length) { return length > kFar / 2; }

  explicit LongestPaths(uint64_t& ticks) : ticks_(ticks) {}

  void reset(uint32_t rows, uint32_t nodes) {
    nodes_ = nodes;
    lengths_ = Vec<int64_t>(rows * nodes, kFar);
    latest_ = Vec<uint32_t>(rows * nodes, kNone);
    isQueued_ = Vec<uint8_t>(nodes);
    rises_.clear();
  }
  void setRoot(uint32_t row, uint32_t node) { lengths_[row * nodes_ + node] = 0; }
  int64_t length(uint32_t row, uint32_t node) const { return lengths_[row * nodes_ + node]; }

  uint32_t riseCount() const { return rises_.size(); }
  bool isLatest(uint32_t rise) const { return latest_[rises_[rise].slot] == rise; }
  uint32_t nodeOf(uint32_t rise) const { return rises_[rise].slot % nodes_; }

  // Follows a new arc out of `from`. Returns false if `from` itself rises, which shows a cycle of positive weight.
  bool extend(uint32_t row, uint32_t from, const Arc& first, const Arcs& arcs) {
    const uint32_t base = row * nodes_;
    bool isAcyclic = true;
    auto follow = [&](uint32_t node, const Arc& arc) {
      const uint32_t slot = base + arc.other;
      const int64_t reached = lengths_[base + node] + arc.weight;
      if (reached <= lengths_[slot] || !isAcyclic) return;
      ticks_++;
      rises_.push({lengths_[slot], arc.weight, slot, latest_[slot], base + node, arc.literal});
      lengths_[slot] = reached;
      latest_[slot] = rises_.size() - 1;
      isAcyclic = arc.other != from;
      if (!std::exchange(isQueued_[arc.other], true)) queue_.push(arc.other);
    };
    follow(from, first);
    for (uint32_t i = 0; i < queue_.size(); i++) {
      const uint32_t node = queue_[i];
      isQueued_[node] = false;
      ticks_ += 1 + arcs[node].size() / 4;
      for (const Arc& arc : arcs[node]) follow(node, arc);
    }
    queue_.clear();
    return isAcyclic;
  }

  // Visits the literals of the cycle. Pre: `extend` has just returned false.
  template <typename Visit>
  void walkCycle(Visit visit) const {
    const uint32_t start = rises_.back().slot;
    uint32_t slot = start;
    do {
      const Rise& rise = rises_[latest_[slot]];
      visit(rise.literal);
      slot = rise.cause;
    } while (slot != start);
  }

  // Visits the literals of a path to the node that is at least `needed` long. Returns by how much it is longer.
  template <typename Visit>
  int64_t walkPath(uint32_t row, uint32_t node, int64_t needed, Visit visit) const {
    for (uint32_t slot = row * nodes_ + node;;) {
      uint32_t index = latest_[slot];
      int64_t reached = lengths_[slot];
      for (; index != kNone && rises_[index].before >= needed; index = rises_[index].earlier) {
        reached = rises_[index].before;
        ticks_++;
      }
      if (index == kNone) return reached - needed;
      ticks_++;
      visit(rises_[index].literal);
      needed -= rises_[index].weight;
      slot = rises_[index].cause;
    }
  }

  void undo(uint32_t count) {
    ticks_ += (rises_.size() - count) / 2;
    while (rises_.size() > count) {
      const Rise rise = rises_.pop();
      lengths_[rise.slot] = rise.before;
      latest_[rise.slot] = rise.earlier;
    }
  }
  // The lengths so far hold for good, and need no reasons.
  void commit() {
    while (!rises_.empty()) latest_[rises_.pop().slot] = kNone;
  }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Rise {
    int64_t before, weight;
    // Where the length is kept, the previous rise there, and where the arc's start has its length.
    uint32_t slot, earlier, cause;
    Lit literal;
  };

  uint64_t& ticks_;
  uint32_t nodes_ = 0;
  Vec<int64_t> lengths_;
  Vec<uint32_t> latest_;
  Vec<Rise> rises_;
  Vec<uint32_t> queue_;
  Vec<uint8_t> isQueued_;
};

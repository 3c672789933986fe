#pragma once

#include "../types.h"

// What the domain heuristic says of a variable.
struct Bias {
  int32_t level = 0;
  // 1 for true, -1 for false and 0 for none.
  int32_t sign = 0;
  float factor = 1;
  float init = 0;

  bool operator==(const Bias&) const = default;
};

// Variables by the level of their bias, and then by activity (VSIDS), in a binary heap.
class Order {
 public:
  void addVariable(Var variable) {
    activity_.resize(variable + 1, 0);
    place_.resize(variable + 1, kAbsent);
    if (isBiased()) bias_.resize(variable + 1);
    insert(variable);
  }
  void insert(Var variable) {
    if (place_[variable] != kAbsent) return;
    heap_.push({activity_[variable], variable});
    raise(heap_.size() - 1);
  }
  // `strength` is in units of one conflict's bump.
  void bump(Var variable, float strength = 1) {
    if (isBiased()) strength *= bias_[variable].factor;
    float activity = activity_[variable] += strength * increment_;
    if (place_[variable] != kAbsent) {
      heap_[place_[variable]].activity = activity;
      raise(place_[variable]);
    }
    if (activity > kCeiling) rescale();
  }
  void decay(int percent) {
    increment_ *= 100.0f / percent;
    if (increment_ > kCeiling) rescale();
  }
  bool isBiased() const { return !bias_.empty(); }
  int32_t signOf(Var variable) const { return isBiased() ? bias_[variable].sign : 0; }
  // Pre: the level is below INT32_MAX, and the factor is positive.
  void setBias(Var variable, Bias bias) {
    bias_.resize(place_.size());
    const Bias old = bias_[variable];
    if (bias == old) return;
    // The top is the one place from which an entry can be taken out.
    insert(variable);
    bias_[variable].level = INT32_MAX;
    raise(place_[variable]);
    pop();
    bias_[variable] = bias;
    const double activity =
        (activity_[variable] / old.factor + (bias.init - old.init) * increment_) * double{bias.factor};
    activity_[variable] = std::clamp<double>(activity, -kCeiling, kCeiling);
    insert(variable);
  }
  float activity(Var variable) const { return activity_[variable]; }
  Var top() const { return heap_[0].variable; }
  void pop() { isBiased() ? popBy<true>() : popBy<false>(); }

 private:
  // A copy of the activity spares a cache miss for each comparison.
  struct Entry {
    float activity;
    Var variable;
  };
  static constexpr uint32_t kAbsent = UINT32_MAX;
  static constexpr float kCeiling = 1e30f;

  // The heap is hot, so search without levels has its own code.
  template <bool kHasLevels>
  bool before(Entry a, Entry b) const {
    if (kHasLevels && bias_[a.variable].level != bias_[b.variable].level)
      return bias_[a.variable].level > bias_[b.variable].level;
    return a.activity > b.activity;
  }
  void put(uint32_t place, Entry entry) {
    heap_[place] = entry;
    place_[entry.variable] = place;
  }
  template <bool kHasLevels>
  void popBy() {
    place_[top()] = kAbsent;
    Entry last = heap_.pop();
    if (heap_.empty()) return;
    uint32_t hole = 0;
    for (uint32_t child; (child = 2 * hole + 1) < heap_.size(); hole = child) {
      child += child + 1 < heap_.size() && before<kHasLevels>(heap_[child + 1], heap_[child]);
      if (!before<kHasLevels>(heap_[child], last)) break;
      put(hole, heap_[child]);
    }
    put(hole, last);
  }
  void raise(uint32_t hole) { isBiased() ? raiseBy<true>(hole) : raiseBy<false>(hole); }
  template <bool kHasLevels>
  void raiseBy(uint32_t hole) {
    Entry entry = heap_[hole];
    for (uint32_t parent; hole > 0 && before<kHasLevels>(entry, heap_[parent = (hole - 1) / 2]); hole = parent) {
      put(hole, heap_[parent]);
    }
    put(hole, entry);
  }
  void rescale() {
    // Subnormal numbers are slow, so what would become one becomes zero.
    auto scaled = [](float activity) { return activity < 1e-6f ? 0 : activity / kCeiling; };
    for (float& activity : activity_) activity = scaled(activity);
    for (Entry& entry : heap_) entry.activity = scaled(entry.activity);
    increment_ = std::max(increment_ / kCeiling, 1e-6f);
  }

  Vec<Entry> heap_;
  Vec<uint32_t> place_;
  Vec<float> activity_;
  // Empty without the domain heuristic.
  Vec<Bias> bias_;
  float increment_ = 1;
};

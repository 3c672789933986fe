#pragma once

#include "../types.h"

// Variables by activity (VSIDS), in a binary heap.
class Order {
 public:
  void addVariable(Var variable) {
    activity_.resize(variable + 1, 0);
    place_.resize(variable + 1, kAbsent);
    insert(variable);
  }
  void insert(Var variable) {
    if (place_[variable] != kAbsent) return;
    heap_.push({activity_[variable], variable});
    raise(heap_.size() - 1);
  }
  // `strength` is in units of one conflict's bump.
  void bump(Var variable, float strength = 1) {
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
  float activity(Var variable) const { return activity_[variable]; }
  Var top() const { return heap_[0].variable; }
  void pop() {
    place_[top()] = kAbsent;
    Entry last = heap_.pop();
    if (heap_.empty()) return;
    uint32_t hole = 0;
    for (uint32_t child; (child = 2 * hole + 1) < heap_.size(); hole = child) {
      child += child + 1 < heap_.size() && before(heap_[child + 1], heap_[child]);
      if (!before(heap_[child], last)) break;
      put(hole, heap_[child]);
    }
    put(hole, last);
  }

 private:
  // A copy of the activity spares a cache miss for each comparison.
  struct Entry {
    float activity;
    Var variable;
  };
  static constexpr uint32_t kAbsent = UINT32_MAX;
  static constexpr float kCeiling = 1e30f;

  static bool before(Entry a, Entry b) { return a.activity > b.activity; }
  void put(uint32_t place, Entry entry) {
    heap_[place] = entry;
    place_[entry.variable] = place;
  }
  void raise(uint32_t hole) {
    Entry entry = heap_[hole];
    for (uint32_t parent; hole > 0 && before(entry, heap_[parent = (hole - 1) / 2]); hole = parent) {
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
  float increment_ = 1;
};

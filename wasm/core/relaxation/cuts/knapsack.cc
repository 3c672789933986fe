// Cuts from one row seen as a knapsack: an inequality on its fractional items, which is a facet where they are few and
// else a cover, lifted to the others one at a time (Gu, Nemhauser and Savelsbergh 1998).
#include "cuts.h"
#include "hull.h"

namespace {
constexpr double kNearlyOne = 1 - 1e-6;
constexpr uint32_t kLargestTable = 2000;
constexpr uint32_t kLargestHull = 20;

// For each sum of the lifted coefficients, the least weight that reaches it.
class LeastWeights {
 public:
  explicit LeastWeights(Counters& counters) : counters_(counters) {}

  void add(const Item& item, uint32_t mostSum) {
    if (item.coefficient == 0) return;
    weights_.resize(std::min<int64_t>(weights_.size() + item.coefficient, mostSum + 1), INT64_MAX / 2);
    for (int64_t sum = weights_.size() - 1; sum > 0; sum--) {
      weights_[sum] = std::min(weights_[sum], item.weight + weights_[std::max<int64_t>(0, sum - item.coefficient)]);
    }
    counters_.ticks += 1 + weights_.size() / 8;
  }
  // -1 if there is no capacity at all.
  int64_t mostWithin(int64_t capacity) const {
    return std::upper_bound(weights_.begin(), weights_.end(), capacity) - weights_.begin() - 1;
  }

 private:
  Counters& counters_;
  Vec<int64_t> weights_{0};
};

// Gives coefficient 1 to items that together overfill the capacity, and would not without any one of them.
bool proposeCover(Vec<Item*> items, int64_t capacity, bool favoursHeavy) {
  auto loss = [&](const Item* item) { return (1 - item->value) / (favoursHeavy ? item->weight : 1); };
  items.sort([&](const Item* a, const Item* b) { return loss(a) < loss(b); });
  uint32_t size = 0;
  for (; capacity >= 0; capacity -= items[size++]->weight) {
    if (size == items.size()) return false;
  }
  while (size-- > 0) {
    items[size]->coefficient = capacity + items[size]->weight >= 0;
    if (items[size]->coefficient == 0) capacity += items[size]->weight;
  }
  return true;
}

// Gives coefficients to the items that have none, and returns the bound on the sum of all, or -1. The items at 1 count
// as taken at first, which keeps the point's violation. Pre: the capacity is what they leave, and the items are sorted.
int64_t lift(Vec<Item>& items, int64_t capacity, Counters& counters) {
  LeastWeights table(counters);
  Vec<Item*> taken, others;
  for (Item& item : items) {
    table.add(item, kLargestTable);
    if (item.coefficient == 0) (item.value > kNearlyOne ? taken : others).push(&item);
  }
  int64_t bound = table.mostWithin(capacity);
  auto liftUp = [&](Item* item, uint32_t mostSum) {
    item->coefficient = bound - std::max<int64_t>(0, table.mostWithin(capacity - item->weight));
    table.add(*item, mostSum);
  };
  if (bound >= kLargestTable) return -1;
  others.removeIf(
      [&](Item* item) { return item->value > 0 && item->weight <= capacity && (liftUp(item, kLargestTable), true); });
  for (Item* item : taken) {
    const int64_t most = table.mostWithin(capacity += item->weight);
    if (most >= kLargestTable) return -1;
    item->coefficient = most - std::exchange(bound, most);
    table.add(*item, kLargestTable);
  }
  if (others.size() * bound > int64_t{kLongestStep}) return -1;
  for (Item* item : others) liftUp(item, bound);
  return bound;
}

void separateSide(Vec<Item>& items, int64_t capacity, CutPool& pool, Context& context) {
  items.sort([](const Item& a, const Item& b) { return std::pair(a.value, a.weight) > std::pair(b.value, b.weight); });
  context.counters.ticks += 3 * items.size();
  Vec<Item*> fractional;
  int64_t heaviest = 0;
  for (Item& item : items) {
    if (item.value > kNearlyOne) capacity -= item.weight;
    if (item.value > kNearlyOne || item.value < 1 - kNearlyOne) continue;
    fractional.push(&item);
    heaviest = std::max(heaviest, item.weight);
  }
  // Each must fit alone, or it would say nothing about the others. So some items at 1 join them.
  for (uint32_t i = items.size(); i-- > 0 && capacity < heaviest;) {
    if (items[i].value <= kNearlyOne) continue;
    capacity += items[i].weight;
    items[i].value = kNearlyOne;
    fractional.push(&items[i]);
  }
  auto liftAndAdd = [&](uint64_t& tally) {
    int64_t bound = lift(items, capacity, context.counters);
    const bool succeeded = bound >= 0;
    Vec<Entry> entries;
    for (Item& item : items) {
      const int64_t coefficient = std::exchange(item.coefficient, 0);
      entries.push({item.isComplement ? coefficient : -coefficient, item.column});
      if (item.isComplement) bound -= coefficient;
    }
    if (succeeded) pool.add(Row::atLeast(std::move(entries), -bound), tally);
  };
  if (capacity < 0) return;
  if (fractional.size() <= kLargestHull && proposeFacet(fractional, capacity, context))
    liftAndAdd(context.counters.facetCuts);
  for (bool favoursHeavy : {false, true}) {
    if (proposeCover(fractional, capacity, favoursHeavy)) liftAndAdd(context.counters.coverCuts);
  }
}
}  // namespace

void separateKnapsack(const Row& row, const Relaxation& relaxation, CutPool& pool, Context& context) {
  for (int sign : {1, -1}) {
    const int64_t capacity = sign > 0 ? row.upper - row.least : row.most - row.lower;
    if (capacity >= row.most - row.least) continue;
    Vec<Item> items;
    for (auto [coefficient, column] : row.entries) {
      const bool isComplement = sign * coefficient < 0;
      const double value = relaxation.point()[column];
      items.push({std::abs(coefficient), isComplement ? 1 - value : value, column, isComplement});
    }
    separateSide(items, capacity, pool, context);
  }
}

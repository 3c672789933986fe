#include "hull.h"

#include <cmath>

#include "../simplex/simplex.h"

namespace {
constexpr uint32_t kMostPackings = 100;
constexpr uint32_t kMostSteps = 2000;
constexpr int32_t kLargestMultiple = 48;

// The most profitable packing, by branch and bound in the order of profit for each unit of weight.
class Packer {
 public:
  Packer(const Vec<Item*>& items, const Vec<double>& profits, int64_t capacity) : items_(items), profits_(profits) {
    for (uint32_t i = 0; i < items.size(); i++) {
      if (profits[i] > 1e-9) order_.push(i);
    }
    order_.sort([&](uint32_t a, uint32_t b) { return rateOf(a) > rateOf(b); });
    pack(0, capacity, 0, 0);
    // A fuller packing constrains the coefficients more.
    for (uint32_t i = 0; i < items.size(); i++) capacity -= best >> i & 1 ? items[i]->weight : 0;
    for (uint32_t i = 0; i < items.size(); i++) {
      if (best >> i & 1 || items[i]->weight > capacity) continue;
      best |= 1u << i;
      capacity -= items[i]->weight;
    }
  }

  uint32_t best = 0;
  double bestProfit = 0;
  uint32_t steps = 0;

 private:
  double rateOf(uint32_t item) const { return profits_[item] / items_[item]->weight; }
  void pack(uint32_t next, int64_t room, double profit, uint32_t taken) {
    if (profit > bestProfit) bestProfit = profit, best = taken;
    for (; next < order_.size() && profit + room * rateOf(order_[next]) > bestProfit + 1e-9 && ++steps < kMostSteps;
         next++) {
      const uint32_t item = order_[next];
      if (items_[item]->weight <= room)
        pack(next + 1, room - items_[item]->weight, profit + profits_[item], taken | 1u << item);
    }
  }

  const Vec<Item*>& items_;
  const Vec<double>& profits_;
  Vec<uint32_t> order_;
};

int32_t commonMultiple(const Vec<double>& fractions) {
  int32_t multiple = 1;
  auto isWhole = [&](double fraction) {
    return std::abs(fraction * multiple - std::round(fraction * multiple)) < 1e-4;
  };
  while (multiple < kLargestMultiple && !std::all_of(fractions.begin(), fractions.end(), isWhole)) multiple++;
  return multiple;
}
}  // namespace

// Maximises the point's sum over the coefficients under which no packing exceeds 1, adding packings as they are needed.
bool proposeFacet(const Vec<Item*>& items, int64_t capacity, Context& context) {
  assert(items.size() <= 32);
  Simplex simplex(context, items.size());
  Vec<double> coefficients;
  for (const Item* item : items) coefficients.push(-item->value);
  simplex.setCosts(coefficients);
  for (uint32_t packings = 0; packings < kMostPackings; packings++) {
    if (simplex.solve(-1.01, context.counters.ticks + 10000) != Simplex::Outcome::kOptimal) return false;
    for (uint32_t i = 0; i < items.size(); i++)
      coefficients[i] = simplex.valueOf(i) > 0 ? std::min(1.0, simplex.valueOf(i)) : 0;
    const Packer packer(items, coefficients, capacity);
    context.counters.ticks += 20 + 2 * items.size() + packer.steps / 4;
    if (packer.bestProfit < 1 + 1e-5) break;
    for (uint32_t i = 0; i < items.size(); i++) {
      if (packer.best >> i & 1) simplex.addEntry(i, 1);
    }
    simplex.endRow(-1, 1);
  }
  const int32_t multiple = commonMultiple(coefficients);
  for (uint32_t i = 0; i < items.size(); i++) items[i]->coefficient = std::lround(coefficients[i] * multiple);
  return true;
}

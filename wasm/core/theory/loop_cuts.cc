// Loop formulas that a fractional point violates. Support flows through the bodies, each as wide as its value, and a
// set of atoms into which too little flows is nearly unfounded. On a tour these are the subtour cuts.
#include "flow.h"
#include "unfounded.h"

namespace {
constexpr double kLeastShortfall = 0.02;
constexpr uint32_t kMostLoopCuts = 100;
}  // namespace

// The atoms in an order in which bodies above 0 derive them, and then those that none does.
Vec<uint32_t> UnfoundedSets::derivationOrder(const Vec<double>& widths) const {
  Vec<uint32_t> order, missing(bodies_.size());
  Vec<uint8_t> isDerived(atoms_.size());
  auto derive = [&](uint32_t atom) {
    if (!std::exchange(isDerived[atom], true)) order.push(atom);
  };
  auto fire = [&](uint32_t body) {
    if (widths[body] > FlowNetwork::kTrickle)
      std::for_each(bodies_[body].heads.begin(), bodies_[body].heads.end(), derive);
  };
  for (uint32_t body = 0; body < bodies_.size(); body++) {
    missing[body] = bodies_[body].weighted ? 0 : bodies_[body].elements.size();
    if (missing[body] == 0) fire(body);
  }
  for (uint32_t next = 0; next < order.size(); next++) {
    for (Use use : atoms_[order[next]].uses) {
      if (missing[use.body] > 0 && --missing[use.body] == 0) fire(use.body);
    }
  }
  for (uint32_t atom = 0; atom < atoms_.size(); atom++) derive(atom);
  return order;
}

// The first atom is false unless a body that could support the set from outside holds.
Inequality UnfoundedSets::loopRow(const Vec<uint32_t>& atoms) {
  Inequality row{{{1, negation(atoms_[atoms[0]].literal)}}, 1};
  for (uint32_t atom : atoms) atoms_[atom].inSet = true;
  for (uint32_t atom : atoms) {
    kernel_.counters.ticks += atoms_[atom].supports.size();
    for (uint32_t body : atoms_[atom].supports) {
      if (spareOutside(bodies_[body]) >= 0) row.terms.push({1, bodies_[body].literal});
    }
  }
  for (uint32_t atom : atoms) atoms_[atom].inSet = false;
  row.terms.sort([](Term a, Term b) { return a.literal < b.literal; });
  row.terms.shrink(
      std::unique(row.terms.begin(), row.terms.end(), [](Term a, Term b) { return a.literal == b.literal; }) -
      row.terms.begin());
  return row;
}

void UnfoundedSets::separate(const Point& valueOf, Vec<Inequality>& cuts) {
  Vec<double> widths;
  // A body whose value is unknown counts as true.
  for (const Body& body : bodies_) widths.push(std::abs(valueOf(body.literal)));
  const Vec<uint32_t> order = derivationOrder(widths);
  Vec<uint32_t> places(atoms_.size());
  for (uint32_t place = 0; place < order.size(); place++) places[order[place]] = place;
  const uint32_t outside = atoms_.size();
  FlowNetwork network(outside + 1);
  network.addSource(outside);
  for (uint32_t index = 0; index < bodies_.size(); index++) {
    const Body& body = bodies_[index];
    if (widths[index] <= FlowNetwork::kTrickle) continue;
    // A conjunction needs all its atoms. The one derived last stands for them.
    auto isEarlier = [&](Element a, Element b) { return places[a.atom] < places[b.atom]; };
    const bool isInner = !body.weighted && !body.elements.empty();
    const uint32_t from =
        isInner ? std::max_element(body.elements.begin(), body.elements.end(), isEarlier)->atom : outside;
    for (uint32_t head : body.heads) network.addArc(from, head, widths[index]);
  }
  for (uint32_t i = 0; i < order.size() && cuts.size() < kMostLoopCuts && network.steps() < kLongestStep; i++) {
    const double value = valueOf(atoms_[order[i]].literal);
    if (network.isSource(order[i]) || value < kLeastShortfall) continue;
    const Vec<uint32_t> starved = network.bottleneck(order[i], value - kLeastShortfall);
    if (!starved.empty()) cuts.push(loopRow(starved));
    // What is true and supported can stand in for the outside, which keeps later searches short.
    if (value > 1 - kLeastShortfall) network.addSource(order[i]);
    for (uint32_t atom : starved) network.addSource(atom);
  }
  kernel_.counters.ticks += 4 * atoms_.size() + bodies_.size() + network.steps() / 4;
}

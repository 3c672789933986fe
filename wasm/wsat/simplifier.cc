#include "simplifier.h"

#include <numeric>
#include <utility>

namespace wsat {

bool Simplifier::simplify(std::vector<Gate>& gates, int32_t variableCount) {
  parent_.resize(variableCount + 1);
  std::iota(parent_.begin(), parent_.end(), 0);
  occurrences_.assign(variableCount + 1, {});
  queued_.assign(gates.size(), true);
  queue_.clear();
  consistent_ = true;
  for (uint32_t index = 0; index < gates.size(); index++) {
    queue_.push_back(index);
    occurrences_[std::abs(gates[index].output)].push_back(index);
    for (const Term& term : gates[index].sum.terms) occurrences_[std::abs(term.literal)].push_back(index);
  }
  while (consistent_ && !queue_.empty()) {
    const uint32_t index = queue_.front();
    queue_.pop_front();
    queued_[index] = false;
    if (!revise(gates[index])) gates[index] = {kTrue, {}};
  }
  std::erase_if(gates, [](const Gate& gate) { return gate.sum.terms.empty(); });
  occurrences_.clear();
  return consistent_;
}

Literal Simplifier::representative(Literal literal) const {
  while (parent_[std::abs(literal)] != std::abs(literal)) literal = literal > 0 ? parent_[literal] : -parent_[-literal];
  return literal;
}

bool Simplifier::revise(Gate& gate) {
  Sum& sum = gate.sum;
  gate.output = representative(gate.output);
  for (Term& term : sum.terms) term.literal = representative(term.literal);
  sum.normalise();
  if (gate.output == kFalse) gate = {kTrue, sum.negated()};
  const int64_t slack = sum.total() - sum.bound;
  if (sum.bound <= 0 || slack < 0 || sum.terms.size() == 1) {
    merge(gate.output, sum.bound <= 0 ? kTrue : slack < 0 ? kFalse : sum.terms[0].literal);
    return false;
  }
  if (gate.output != kTrue) return true;
  for (const Term& term : sum.terms) {
    if (term.weight > slack) merge(term.literal, kTrue);
  }
  return true;
}

void Simplifier::merge(Literal a, Literal b) {
  Literal lost = representative(a), kept = representative(b);
  if (lost == -kept) consistent_ = false;
  if (std::abs(lost) == std::abs(kept)) return;
  // Moving the shorter list keeps both the work and the chains of parents logarithmic.
  const bool longer = occurrences_[std::abs(lost)].size() > occurrences_[std::abs(kept)].size();
  if (std::abs(lost) == kTrue || (longer && std::abs(kept) != kTrue)) std::swap(lost, kept);
  parent_[std::abs(lost)] = lost > 0 ? kept : -kept;
  for (uint32_t index : std::exchange(occurrences_[std::abs(lost)], {})) {
    occurrences_[std::abs(kept)].push_back(index);
    if (!queued_[index]) queue_.push_back(index);
    queued_[index] = true;
  }
}

}  // namespace wsat

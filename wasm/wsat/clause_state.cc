#include "clause_state.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace wsat {
namespace {

constexpr int64_t kMostFactors = 10;
constexpr double kLargestLogarithm = 400;
constexpr double kLargestProduct = 1e250;

double product(double a, double b) { return std::min(a * b, kLargestProduct); }

// An atom's unsatisfied virtual clauses: the ways to choose `width` of its false weight, which is width + deficit - 1.
double violationsOf(int64_t surplus, int64_t width) {
  if (surplus >= 0) return 0;
  const int64_t fewer = std::min(width, -surplus - 1);
  const auto more = static_cast<double>(std::max(width, -surplus - 1));
  if (fewer <= kMostFactors) {
    double ways = 1;
    for (int i = 1; i <= fewer; i++) ways = ways * (more + i) / i;
    return ways;
  }
  // Stirling's formula. Past the range of a double the count grows only linearly, which keeps the order of flips.
  const auto less = static_cast<double>(fewer);
  const double logarithm = less * std::log1p(more / less) + more * std::log1p(less / more) +
                           std::log((less + more) / (2 * M_PI * less * more)) / 2;
  return std::exp(std::min(logarithm, kLargestLogarithm)) * (1 + std::max(0.0, logarithm - kLargestLogarithm));
}

}  // namespace

ClauseState::ClauseState(std::vector<Formula> clauses, Values& values)
    : values_(values), nodes_(clauses.size()), details_(clauses.size()), occurrences_(values.size()) {
  for (uint32_t node = 0; node < clauses.size(); node++) place(node, std::move(clauses[node]));
}

void ClauseState::place(uint32_t node, Formula formula) {
  nodes_[node].kind = formula.kind;
  nodes_[node].width = formula.atom.total() - formula.atom.bound + 1;
  for (const auto& [literal, weight] : formula.atom.terms) {
    occurrences_[std::abs(literal)].push_back({node, literal > 0 ? weight : -weight});
  }
  details_[node].atom = std::move(formula.atom);
  uint32_t part = details_[node].firstPart = nodes_.size();
  details_[node].endPart = part + formula.parts.size();
  nodes_.resize(details_[node].endPart, {.parent = node});
  details_.resize(nodes_.size());
  for (Formula& inner : formula.parts) place(part++, std::move(inner));
}

void ClauseState::recount() {
  // Parts come after their formula.
  for (uint32_t node = nodes_.size(); node-- > 0;) {
    Node& entry = nodes_[node];
    entry.surplus = details_[node].atom.value(values_) - details_[node].atom.bound;
    setViolations(
        node, entry.kind == Formula::Kind::kAtom ? violationsOf(entry.surplus, entry.width) : combinedViolations(node));
  }
}

double ClauseState::combinedViolations(uint32_t node) {
  const bool isAny = nodes_[node].kind == Formula::Kind::kAny;
  double violations = isAny ? 1 : 0;
  for (uint32_t part = details_[node].firstPart; part < details_[node].endPart; part++, ticks_++) {
    violations = isAny ? product(violations, nodes_[part].violations) : violations + nodes_[part].violations;
  }
  return violations;
}

void ClauseState::setViolations(uint32_t node, double violations) {
  const bool wasSatisfied = std::exchange(nodes_[node].violations, violations) == 0;
  if (nodes_[node].parent != kNone || wasSatisfied == (violations == 0)) return;
  if (wasSatisfied) {
    details_[node].placeInUnsatisfied = unsatisfied_.size();
    unsatisfied_.push_back(node);
  } else {
    const uint32_t gap = details_[node].placeInUnsatisfied;
    unsatisfied_[gap] = unsatisfied_.back();
    details_[unsatisfied_[gap]].placeInUnsatisfied = gap;
    unsatisfied_.pop_back();
  }
}

void ClauseState::flip(int32_t variable) {
  const bool value = values_[variable] ^= 1;
  ticks_ += occurrences_[variable].size() + 1;
  for (auto [node, gain] : occurrences_[variable]) {
    nodes_[node].surplus += value ? gain : -gain;
    double violations = violationsOf(nodes_[node].surplus, nodes_[node].width);
    while (violations != nodes_[node].violations) {
      setViolations(node, violations);
      node = nodes_[node].parent;
      if (node == kNone) break;
      violations = combinedViolations(node);
    }
  }
}

Counts ClauseState::countsOf(int32_t variable) {
  Counts total;
  stamp_++;
  ticks_ += occurrences_[variable].size() + 1;
  touchedClauses_.clear();
  for (auto [node, gain] : occurrences_[variable]) {
    const Node& atom = nodes_[node];
    const double after = violationsOf(atom.surplus + (values_[variable] ? -gain : gain), atom.width);
    if (after == atom.violations) continue;
    const double staying = std::min(atom.violations, after);
    if (atom.parent == kNone) {
      total.broken += after - staying;
      total.made += atom.violations - staying;
      continue;
    }
    details_[node].counts = {after - staying, atom.violations - staying, staying};
    for (; node != kNone && details_[node].stamp != stamp_; node = nodes_[node].parent) {
      details_[node].stamp = stamp_;
      if (nodes_[node].parent == kNone) touchedClauses_.push_back(node);
    }
  }
  for (uint32_t clause : touchedClauses_) {
    const Counts counts = combinedCounts(clause);
    total.broken += counts.broken;
    total.made += counts.made;
  }
  return total;
}

// A conjunction unites its parts' virtual clauses. A disjunction distributes over them (Liu's Theorem 31).
Counts ClauseState::combinedCounts(uint32_t node) {
  const Details& details = details_[node];
  ticks_++;
  if (details.stamp != stamp_) return {0, 0, nodes_[node].violations};
  if (nodes_[node].kind == Formula::Kind::kAtom) return details.counts;
  const bool isAny = nodes_[node].kind == Formula::Kind::kAny;
  double after = isAny, before = isAny, staying = isAny;
  for (uint32_t part = details.firstPart; part < details.endPart; part++) {
    const Counts counts = combinedCounts(part);
    const auto combine = [isAny](double a, double b) { return isAny ? product(a, b) : a + b; };
    after = combine(after, counts.broken + counts.staying);
    before = combine(before, counts.made + counts.staying);
    staying = combine(staying, counts.staying);
    if (isAny && after == 0 && before == 0) break;
  }
  return {after - staying, before - staying, staying};
}

void ClauseState::addRepairs(uint32_t node, std::vector<int32_t>& variables) {
  if (nodes_[node].violations == 0) return;
  const Details& details = details_[node];
  ticks_ += details.atom.terms.size() + 1;
  for (const Term& term : details.atom.terms) {
    if (!holds(values_, term.literal)) variables.push_back(std::abs(term.literal));
  }
  for (uint32_t part = details.firstPart; part < details.endPart; part++) addRepairs(part, variables);
}

}  // namespace wsat

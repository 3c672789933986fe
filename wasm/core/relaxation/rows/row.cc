#include "row.h"

#include <cmath>
#include <numeric>

namespace {
// It leaves half of 64 bits for a row's multiplier.
constexpr int64_t kLargestRow = int64_t{1} << 32;
}  // namespace

Row Row::atLeast(Vec<Entry> entries, int64_t bound) {
  // Counted from the least sum, each entry is the positive weight of a literal.
  int64_t degree = bound, total = 0, divisor = 0;
  for (Entry entry : entries) degree -= std::min<int64_t>(entry.coefficient, 0);
  if (degree <= 0) return {};
  for (Entry entry : entries) {
    total += std::min(std::abs(entry.coefficient), degree);
    if (divisor != 1 && std::abs(entry.coefficient) < degree) divisor = std::gcd(divisor, entry.coefficient);
  }
  if (divisor == 0) divisor = degree;
  divisor *= ceilingOf(total / divisor + 1, kLargestRow);
  Row row{std::move(entries)};
  row.entries.removeIf([](Entry entry) { return entry.coefficient == 0; });
  for (auto& [coefficient, column] : row.entries) {
    const int64_t saturated = std::min(std::abs(coefficient), degree);
    const int64_t weight = divisor == 1 ? saturated : ceilingOf(saturated, divisor);
    coefficient = coefficient > 0 ? weight : -weight;
    (coefficient > 0 ? row.most : row.least) += coefficient;
  }
  row.lower = std::min(row.least + ceilingOf(degree, divisor), row.most + 1);
  row.upper = std::max(row.most, row.lower);
  return row;
}

void Row::negate() {
  for (Entry& entry : entries) entry.coefficient = -entry.coefficient;
  lower = -std::exchange(upper, -lower);
  least = -std::exchange(most, -least);
}

double Row::activity(const Vec<double>& point) const {
  double sum = 0;
  for (auto [coefficient, column] : entries) sum += coefficient * point[column];
  return sum;
}

double Row::violation(const Vec<double>& point) const {
  const double sum = activity(point);
  return std::max(lower - sum, sum - upper);
}

double Row::norm() const {
  double sum = 0;
  for (Entry entry : entries) sum += double(entry.coefficient) * entry.coefficient;
  return std::max(1.0, std::sqrt(sum));
}

void divideUp(Inequality& inequality, int64_t divisor) {
  for (Term& term : inequality.terms) term.weight = ceilingOf(term.weight, divisor);
  inequality.degree = ceilingOf(inequality.degree, divisor);
}

Columns::Columns(const Kernel& kernel)
    : representatives_(kernel.variables),
      columnOf_(kernel.assignment.variableCount(), kNone),
      constants_(2 * columnOf_.size()) {
  for (Lit literal : kernel.assignment.trail()) {
    constants_[literal] = 1;
    constants_[negation(literal)] = -1;
  }
}

void Columns::add(Lit literal) {
  if (constantOf(literal) != 0 || columnOf(literal) != kNone) return;
  columnOf_[varOf(literal)] = size();
  variables_.push(varOf(literal));
}

Inequality Columns::restricted(Inequality inequality) const {
  for (auto& [weight, literal] : inequality.terms) {
    literal = representatives_.representative(literal);
    if (columnOf(literal) == kNone && constantOf(literal) >= 0) inequality.degree -= weight;
  }
  inequality.terms.removeIf([&](Term term) { return columnOf(term.literal) == kNone; });
  mergeTerms(inequality);
  return inequality;
}

Vec<Entry> Columns::entriesOf(Inequality& inequality) const {
  Vec<Entry> entries;
  entries.reserve(inequality.terms.size());
  for (auto [weight, literal] : inequality.terms) {
    entries.push({isNegative(literal) ? -weight : weight, columnOf(literal)});
    if (isNegative(literal)) inequality.degree -= weight;
  }
  return entries;
}

Row Columns::rowOf(Inequality inequality) const {
  inequality = restricted(std::move(inequality));
  Vec<Entry> entries = entriesOf(inequality);
  return Row::atLeast(std::move(entries), inequality.degree);
}

Inequality Columns::inequalityOf(const Vec<Entry>& entries, int64_t bound, int sign) const {
  Inequality inequality{{}, sign * bound};
  for (auto [coefficient, column] : entries) {
    if (coefficient != 0) inequality.terms.push({std::abs(coefficient), literalOf(column, sign * coefficient > 0)});
    if (sign * coefficient < 0) inequality.degree += std::abs(coefficient);
  }
  return inequality;
}

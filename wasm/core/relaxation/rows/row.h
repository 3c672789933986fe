// Constraints as the relaxation has them: exact, and over columns that are 0 or 1.
#pragma once

#include "../../search/kernel.h"

struct Entry {
  int64_t coefficient;
  uint32_t column;

  bool operator==(const Entry&) const = default;
};

// lower <= the sum <= upper. A side that constrains nothing is at the sum's extreme.
struct Row {
  Vec<Entry> entries;
  int64_t lower = 0, upper = 0;
  int64_t least = 0, most = 0;

  // The entries sum to at least `bound`. The row may be stronger by saturation and division, or weaker where its
  // numbers are too large. Pre: distinct columns, and magnitudes that sum to less than 2^62.
  static Row atLeast(Vec<Entry> entries, int64_t bound);

  bool isRedundant() const { return lower <= least && upper >= most; }
  void negate();
  // No part of the row exceeds this.
  int64_t magnitude() const { return most - least + 1; }
  double activity(const Vec<double>& point) const;
  double violation(const Vec<double>& point) const;
  double norm() const;
};

constexpr int64_t floorOf(int64_t dividend, int64_t divisor) { return dividend / divisor - (dividend % divisor < 0); }
constexpr int64_t ceilingOf(int64_t dividend, int64_t divisor) { return -floorOf(-dividend, divisor); }
// Rounds the weights and the degree up, which keeps it valid.
void divideUp(Inequality& inequality, int64_t divisor);

// Which variable each column stands for. Variables that had a value when this was made count as constants.
class Columns {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  explicit Columns(const Kernel& kernel);

  uint32_t size() const { return variables_.size(); }
  Lit literalOf(uint32_t column, bool value = true) const { return positive(variables_[column]) + !value; }
  uint32_t columnOf(Lit literal) const { return varOf(literal) < columnOf_.size() ? columnOf_[varOf(literal)] : kNone; }
  // 1 or -1 for a constant, else 0.
  int constantOf(Lit literal) const { return literal < constants_.size() ? constants_[literal] : 0; }
  void add(Lit literal);

  // Leaves the terms on columns, merged. Any other that may be true counts as true.
  Inequality restricted(Inequality inequality) const;
  // Pre: the inequality is restricted. Returns its entries, and lowers its degree to their bound.
  Vec<Entry> entriesOf(Inequality& inequality) const;
  Row rowOf(Inequality inequality) const;
  // The entries, times the sign, reach the bound times the sign.
  Inequality inequalityOf(const Vec<Entry>& entries, int64_t bound, int sign = 1) const;

 private:
  const Variables& representatives_;
  Vec<Var> variables_;
  Vec<uint32_t> columnOf_;
  Vec<int8_t> constants_;
};

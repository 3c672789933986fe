#include "factor.h"

#include <cmath>

namespace {
constexpr double kDropped = 1e-13;
constexpr double kSmallestFactorPivot = 1e-9;
// A pivot may be this much smaller than the largest entry of its column, if that keeps the factors sparse.
constexpr double kPivotThreshold = 0.1;

// Orders columns for little fill: those alone in the open rows, then those that a row has alone, then short ones.
// Post: `rowCounts` has the number of entries in each row.
Vec<uint32_t> pivotOrder(const SparseMatrix& columns, Vec<uint8_t> isOpen, Vec<uint32_t>& rowCounts) {
  const SparseMatrix rows = columns.transposed(isOpen.size());
  Vec<uint32_t> counts(columns.lineCount()), order, ready;
  Vec<uint8_t> isTaken(columns.lineCount());
  for (uint32_t column = 0; column < counts.size(); column++) {
    columns.forEach(column, [&](uint32_t row, double) { counts[column] += isOpen[row], rowCounts[row]++; });
    if (counts[column] == 1) ready.push(column);
  }
  auto take = [&](uint32_t column, uint32_t row) {
    order.push(column);
    isTaken[column] = true;
    isOpen[row] = false;
  };
  while (!ready.empty()) {
    const uint32_t column = ready.pop();
    columns.forEach(column, [&](uint32_t row, double) {
      if (!isOpen[row]) return;
      take(column, row);
      rows.forEach(row, [&](uint32_t other, double) {
        if (--counts[other] == 1) ready.push(other);
      });
    });
  }
  Vec<uint32_t> left = rowCounts;
  for (uint32_t row = 0; row < left.size(); row++) {
    if (isOpen[row] && left[row] == 1) ready.push(row);
  }
  while (!ready.empty()) {
    const uint32_t row = ready.pop();
    rows.forEach(row, [&](uint32_t column, double) {
      if (isTaken[column]) return;
      take(column, row);
      columns.forEach(column, [&](uint32_t other, double) {
        if (--left[other] == 1 && isOpen[other]) ready.push(other);
      });
    });
  }
  Vec<uint32_t> nucleus;
  for (uint32_t column = 0; column < counts.size(); column++) {
    if (!isTaken[column]) nucleus.push(column);
  }
  nucleus.sort([&](uint32_t a, uint32_t b) { return counts[a] < counts[b]; });
  order.append(nucleus);
  return order;
}
}  // namespace

// Column by column, each updated by the part of L made so far (Gilbert and Peierls 1988).
Vec<uint32_t> Factor::factorise(const SparseMatrix& columns, Vec<uint8_t> isOpen) {
  const uint32_t rowCount = isOpen.size();
  Vec<uint32_t> rowCounts(rowCount), owners(rowCount, kNone), touched, live;
  Vec<double> dense(rowCount);
  Vec<uint8_t> isTouched(rowCount);
  SparseMatrix upper;
  Vec<Pivot> upperPivots;
  auto add = [&](uint32_t row, double value) {
    if (!std::exchange(isTouched[row], true)) touched.push(row);
    dense[row] += value;
  };
  shrink(0);
  for (uint32_t column : pivotOrder(columns, isOpen, rowCounts)) {
    columns.forEach(column, [&](uint32_t row, double value) { add(row, value), rowCounts[row]--; });
    for (uint32_t eta : live) {
      const double factor = dense[pivots_[eta].row];
      if (factor == 0) continue;
      etas_.forEach(eta, [&](uint32_t row, double value) { add(row, -factor * value); });
      work_ += 2 * etas_.sizeOf(eta);
    }
    double largest = kSmallestFactorPivot;
    for (uint32_t row : touched) largest = isOpen[row] ? std::max(largest, std::abs(dense[row])) : largest;
    uint32_t pivot = kNone;
    for (uint32_t row : touched) {
      if (!isOpen[row] || !(std::abs(dense[row]) > kPivotThreshold * largest)) continue;
      if (pivot == kNone || rowCounts[row] < rowCounts[pivot]) pivot = row;
    }
    if (pivot != kNone) {
      const double inverse = 1 / dense[pivot];
      for (uint32_t row : touched) {
        if (row == pivot || std::abs(dense[row]) < kDropped) continue;
        isOpen[row] ? etas_.push(row, dense[row] * inverse) : upper.push(row, dense[row]);
      }
      isOpen[pivot] = false;
      owners[pivot] = column;
      upper.endLine();
      upperPivots.push({inverse, pivot});
      if (etas_.indexes.size() > etas_.starts.back()) {
        // While no later column has the row, not even by fill, none needs this step.
        if (rowCounts[pivot] > 0 || !live.empty()) live.push(size());
        etas_.endLine();
        pivots_.push({1, pivot});
      }
    }
    work_ += 20 + live.size() + 10 * touched.size();
    for (uint32_t row : touched) dense[row] = isTouched[row] = 0;
    touched.clear();
  }
  for (uint32_t line = upper.lineCount(); line-- > 0;) {
    upper.forEach(line, [&](uint32_t row, double value) { etas_.push(row, value); });
    etas_.endLine();
    pivots_.push(upperPivots[line]);
  }
  work_ += 200 + 10 * rowCount;
  return owners;
}

void Factor::update(uint32_t row, const Vec<double>& solved) {
  for (uint32_t other = 0; other < solved.size(); other++) {
    if (std::abs(solved[other]) > kDropped && other != row) etas_.push(other, solved[other]);
  }
  etas_.endLine();
  pivots_.push({1 / solved[row], row});
}

void Factor::solve(Vec<double>& vector) {
  double* dense = vector.begin();
  uint32_t work = size();
  for (uint32_t eta = 0; eta < size(); eta++) {
    const auto [inverse, row] = pivots_[eta];
    if (std::abs(dense[row]) > kDropped) work += 4 + etas_.addTo(dense, eta, -(dense[row] *= inverse));
  }
  work_ += work;
}

void Factor::solveTransposed(Vec<double>& vector) {
  double* dense = vector.begin();
  for (uint32_t eta = size(); eta-- > 0;) {
    const auto [inverse, row] = pivots_[eta];
    dense[row] = (dense[row] - etas_.dot(dense, eta)) * inverse;
  }
  work_ += entryCount() + 4 * size();
}

void Factor::shrink(uint32_t size) {
  etas_.keepLines(size);
  pivots_.shrink(size);
}

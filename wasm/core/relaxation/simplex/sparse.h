#pragma once

#include "../../vec.h"

// A matrix as a list of lines: its rows, or its columns.
struct SparseMatrix {
  Vec<uint32_t> starts{0};
  Vec<uint32_t> indexes;
  Vec<double> values;

  uint32_t lineCount() const { return starts.size() - 1; }
  uint32_t sizeOf(uint32_t line) const { return starts[line + 1] - starts[line]; }
  void push(uint32_t index, double value) {
    indexes.push(index);
    values.push(value);
  }
  void endLine() { starts.push(indexes.size()); }
  void keepLines(uint32_t count) {
    starts.shrink(count + 1);
    indexes.shrink(starts.back());
    values.shrink(starts.back());
  }

  template <typename Visit>
  void forEach(uint32_t line, Visit visit) const {
    const uint32_t* index = indexes.begin() + starts[line];
    const double* value = values.begin() + starts[line];
    for (const uint32_t* end = indexes.begin() + starts[line + 1]; index != end;) visit(*index++, *value++);
  }
  // Returns its work.
  uint32_t addTo(double* dense, uint32_t line, double factor) const {
    forEach(line, [&](uint32_t index, double value) { dense[index] += factor * value; });
    return sizeOf(line);
  }
  double dot(const double* dense, uint32_t line) const {
    double sum = 0;
    forEach(line, [&](uint32_t index, double value) { sum += dense[index] * value; });
    return sum;
  }

  SparseMatrix transposed(uint32_t width) const {
    SparseMatrix result{Vec<uint32_t>(width + 1), Vec<uint32_t>(indexes.size()), Vec<double>(indexes.size())};
    for (uint32_t index : indexes) result.starts[index]++;
    for (uint32_t i = 0; i < width; i++) result.starts[i + 1] += result.starts[i];
    for (uint32_t line = lineCount(); line-- > 0;) {
      forEach(line, [&](uint32_t index, double value) {
        result.indexes[--result.starts[index]] = line;
        result.values[result.starts[index]] = value;
      });
    }
    return result;
  }
};

// The inverse of a basis, as a product of matrices that each differ from the identity in one column: those of a
// sparse LU decomposition, and one for each pivot since (Dantzig and Orchard-Hays 1954).
#pragma once

#include "sparse.h"

class Factor {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  // Rows that are not open belong to basic slacks. Returns for each row the column that pivots on it, or kNone: a
  // column that depends on the others is left out, and a slack takes its place.
  Vec<uint32_t> factorise(const SparseMatrix& columns, Vec<uint8_t> isOpen);
  // Replaces the basis's column at the row by one that `solve` has made into `solved`.
  void update(uint32_t row, const Vec<double>& solved);
  void solve(Vec<double>& vector);
  void solveTransposed(Vec<double>& vector);

  uint32_t size() const { return pivots_.size(); }
  // Undoes the latest updates.
  void shrink(uint32_t size);
  uint32_t entryCount() const { return etas_.indexes.size() + size(); }
  // Multiplications since the last call.
  uint64_t takeWork() { return std::exchange(work_, 0); }

 private:
  struct Pivot {
    double inverse;
    uint32_t row;
  };

  SparseMatrix etas_;
  Vec<Pivot> pivots_;
  uint64_t work_ = 0;
};

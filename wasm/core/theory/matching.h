// Counting that clause learning cannot do in few steps. Each row is a clause, each column allows one true literal, and
// a literal joins its row to its column. So every model gives each row a column of its own, and a set of rows with too
// few columns left is a conflict (Hall's theorem). One such matching is kept, and the saved phases follow it.
#pragma once

#include "../search/kernel.h"

class Matching : public Propagator {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;
  // Without a column, the literal satisfies its row and takes nothing from the others.
  struct Edge {
    Lit literal;
    uint32_t row, column;
  };

  explicit Matching(Kernel& kernel) : kernel_(kernel), assignment_(kernel.assignment) {}

  // Pre: level 0. The edges are sorted by row, and rows and columns are numbered from 0. No literal is in two columns.
  void add(const Vec<Edge>& edges, uint32_t columns);
  // Call before variables are merged or eliminated.
  void clear();

  void attach() override {}
  bool propagate() override;
  void backtracked() override { trailHead_ = std::min(trailHead_, assignment_.trail().size()); }
  bool isRedundant() const override { return true; }

 private:
  struct Row {
    uint32_t begin, end;
    // The edge that it is matched by.
    uint32_t edge = kNone;
  };
  struct Column {
    uint32_t row = kNone;
    // The edge by which the current search has come here.
    uint32_t entry = kNone;
  };

  bool isResting();
  void unmatch(uint32_t row);
  bool augment(uint32_t row);
  void shiftAlong(uint32_t edge);
  bool reportShortage();

  Kernel& kernel_;
  const Assignment& assignment_;
  Vec<Edge> edges_;
  Vec<Row> rows_;
  Vec<Column> columns_;
  // The edges of each literal, as linked lists.
  Vec<uint32_t> firstEdge_, nextEdge_;
  uint32_t trailHead_ = 0;
  uint64_t flipsSeen_ = 0, restsUntil_ = 0;
  Vec<uint32_t> unmatched_;
  // Of one search: the rows and columns reached, and the edges to try, with and against the saved phases.
  Vec<uint32_t> reachedRows_, reachedColumns_, welcome_, unwelcome_;
  Vec<Lit> reason_;
};

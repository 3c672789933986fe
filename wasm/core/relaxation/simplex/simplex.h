// The dual simplex method with steepest edges (Forrest and Goldfarb 1992; Koberstein 2005). It minimises over columns
// and rows that all have two finite bounds, so any basis can be made dual feasible, and every solve starts warm.
// Nothing here is trusted: dual_bound.h derives each conclusion again in integers.
#pragma once

#include "../../context.h"
#include "factor.h"
#include "ratio_test.h"

// Variable j is column j, and variable columnCount + i is the slack of row i: its activity, negated.
class Simplex {
 public:
  enum class Outcome { kPaused, kOptimal, kInfeasible, kCutOff };

  // Columns start between 0 and 1.
  Simplex(Context& context, uint32_t columnCount);

  void setCosts(const Vec<double>& costs);
  void setBounds(uint32_t column, double lower, double upper);
  // Give a row's entries, and then end it.
  void addEntry(uint32_t column, double value) { rows_.push(column, value); }
  void endRow(double lower, double upper);
  // Pre: the rows that go are not binding.
  void keepRows(const Vec<uint8_t>& isKept);

  // Stops when the objective exceeds the cutoff, or the context's ticks the limit.
  Outcome solve(double cutoff, uint64_t tickLimit);
  // Solves with the column fixed, for a few iterations. Pre: `save` since the last change. Post: call `restore`.
  Outcome tryValue(uint32_t column, double value, double cutoff, uint32_t iterations);
  void save();
  void restore(uint32_t column);

  uint32_t rowCount() const { return rows_.lineCount(); }
  double objective() const { return state_.objective; }
  double valueOf(uint32_t column) const { return state_.values[column]; }
  double reducedCostOf(uint32_t column) const { return state_.reducedCosts[column]; }
  bool isBinding(uint32_t row) const { return !state_.isBasic[columnCount_ + row]; }
  // Positive for a row at its lower bound. After kInfeasible they are a ray.
  Vec<double> multipliers(Outcome outcome) const;
  // The multipliers of the rows that express a basic column by the others. Empty if the column is not basic.
  Vec<double> tableauRow(uint32_t column);

 private:
  struct State {
    // For each row.
    Vec<uint32_t> basis;
    // For each variable. Its direction is where it may move: 1 up, -1 down, and 0 if it is basic or fixed.
    Vec<double> values, reducedCosts, edgeWeights;
    Vec<int8_t> directions;
    Vec<uint8_t> isBasic;
    double objective = 0;
  };
  struct RowEntry {
    double value;
    uint32_t variable;
  };

  void addColumnTo(Vec<double>& dense, uint32_t variable, double factor);
  void moveTo(uint32_t variable, bool toUpper);
  void place(uint32_t variable);
  void applyMoves();
  void refactor();
  void recompute();
  void charge();

  // iterate.cc
  Outcome iterate(double cutoff, uint64_t tickLimit, uint32_t iterations, bool mayRefactor);
  uint32_t chooseLeavingRow();
  void computePivotRow(uint32_t row);
  const RatioTest::Candidate* chooseEntering(double excess);
  bool pivot(uint32_t row, const RatioTest::Candidate& entering, bool toUpper);
  Outcome corrupt(Outcome outcome);

  Context& context_;
  const uint32_t columnCount_;
  SparseMatrix rows_, columns_;
  Vec<double> costs_, lower_, upper_;
  State state_, saved_;
  Factor factor_;
  uint32_t savedFactorSize_ = 0;
  bool rowsChanged_ = true, needsRefactor_ = true;
  // What refactoring cost last time, the entries that it left, and the work that updates have added since.
  uint64_t refactorWork_ = 0, freshEntries_ = 0, updateWork_ = 0;
  uint64_t work_ = 0;

  // By how much the moves of nonbasic variables have changed each row.
  Vec<double> moves_;
  bool hasMoves_ = false;
  // The pivot's row of the inverse, its row of the tableau, and the entering column.
  Vec<double> inverseRow_, denseRow_, enteringColumn_;
  Vec<RowEntry> pivotRow_;
  double raySign_ = 1;
  RatioTest ratioTest_;
};

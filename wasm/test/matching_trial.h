// Counts the ways to give each row of a sparse grid a column of its own, under random clauses, against brute force.
#pragma once

#include <set>

#include "checker.h"
#include "random_theory.h"

class MatchingTrial {
 public:
  const Counters& run() {
    solver_.kernel.derivations.listen(&checker_);
    Options& options = solver_.kernel.options;
    randomise(solver_.kernel, random_);
    options.firstRound = 20;
    options.patience = 0;
    options.smallestGroup = 3;
    options.matchedRows = 2;
    addGrid();
    for (uint32_t step = 0; step < 3; step++) {
      for (uint32_t count = random_.below(3); count > 0; count--) add({randomLiteral(), randomLiteral()});
      compareCounts(randomLiteral());
    }
    return solver_.kernel.counters;
  }

 private:
  using Line = std::vector<int32_t>;

  int32_t randomLiteral() { return (2 + int32_t(random_.below(lastCell_ - 1))) * (random_.below(4) ? -1 : 1); }

  void add(const Line& clause) {
    models_.clear();
    clauses_.push_back({RecordKind::kClause, 0, clause});
    solver_.addRecord(clauses_.back().record());
  }

  void excludePairs(const Line& cells) {
    for (size_t i = 0; i < cells.size(); i++) {
      for (size_t j = 0; j < i; j++) add({-cells[i], -cells[j]});
    }
  }

  // Half of the rows crowd into half of the columns. A few cells are in no column.
  void addGrid() {
    std::vector<Line> columns(rows_.size() - 1 + random_.below(3));
    for (size_t row = 0; row < rows_.size(); row++) {
      for (size_t column = 0; column < columns.size(); column++) {
        const bool isNear = (2 * row < rows_.size()) == (2 * column < columns.size());
        if (random_.below(8) >= (isNear ? 7 : 1) || lastCell_ == 63) continue;
        rows_[row].push_back(++lastCell_);
        if (random_.below(64)) columns[column].push_back(lastCell_);
      }
    }
    solver_.reserveVariables(lastCell_);
    for (const Line& row : rows_) add(row), excludePairs(row);
    for (const Line& column : columns) excludePairs(column);
  }

  void collectModels(size_t row, uint64_t bits, std::set<uint64_t>& models) const {
    // A clause of negative literals stays false as more cells are taken.
    auto fails = [&](const Constraint& clause) {
      return (row == rows_.size() || std::all_of(clause.literals.begin(), clause.literals.end(),
                                                 [](int32_t literal) { return literal < 0; })) &&
             !clause.allows(bits);
    };
    if (std::any_of(clauses_.begin(), clauses_.end(), fails)) return;
    if (row == rows_.size()) return (void)models.insert(bits);
    for (int32_t cell : rows_[row]) collectModels(row + 1, bits | uint64_t{1} << cell, models);
  }

  void compareCounts(int32_t assumed) {
    std::set<uint64_t> left;
    collectModels(0, 0, left);
    models_.assign(left.begin(), left.end());
    std::erase_if(left, [&](uint64_t bits) { return !holdsIn(bits, assumed); });
    solver_.assume(&assumed, 1);
    for (Status status; (status = searchSlice(solver_, 1 + random_.below(500), 100)) != Status::kUnsatisfiable;) {
      if (status == Status::kPaused) continue;
      uint64_t bits = 0;
      for (int32_t cell = 2; cell <= lastCell_; cell++) bits |= uint64_t{solver_.model()[cell]} << cell;
      check(left.erase(bits) == 1, "a model is a matching, and comes once");
      solver_.excludeModel();
    }
    check(left.empty(), "every matching is found");
    solver_.assume(nullptr, 0);
  }

  Random random_{seed};
  std::vector<Line> rows_ = std::vector<Line>(6 + random_.below(3));
  int32_t lastCell_ = 1;
  std::vector<Constraint> clauses_;
  std::vector<uint64_t> models_;
  Checker checker_{keeping(models_)};
  Solver solver_;
};

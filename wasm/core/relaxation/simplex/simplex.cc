// Changing the problem, and keeping the basic solution in line with it.
#include "simplex.h"

namespace {
constexpr double kDualTolerance = 1e-8;
}

Simplex::Simplex(Context& context, uint32_t columnCount)
    : context_(context),
      columnCount_(columnCount),
      costs_(columnCount),
      lower_(columnCount),
      upper_(columnCount, 1),
      state_{{},
             Vec<double>(columnCount),
             Vec<double>(columnCount),
             Vec<double>(columnCount, 1),
             Vec<int8_t>(columnCount),
             Vec<uint8_t>(columnCount)},
      denseRow_(columnCount) {}

void Simplex::setCosts(const Vec<double>& costs) {
  costs_ = costs;
  needsRefactor_ = true;
}

void Simplex::setBounds(uint32_t column, double lower, double upper) {
  lower_[column] = lower;
  upper_[column] = upper;
  if (!needsRefactor_ && !state_.isBasic[column]) place(column);
}

void Simplex::endRow(double lower, double upper) {
  rows_.endLine();
  lower_.push(-upper);
  upper_.push(-lower);
  state_.values.push(0);
  state_.reducedCosts.push(0);
  state_.edgeWeights.push(1);
  state_.directions.push(0);
  state_.isBasic.push(true);
  rowsChanged_ = needsRefactor_ = true;
}

void Simplex::keepRows(const Vec<uint8_t>& isKept) {
  const SparseMatrix old = std::exchange(rows_, {});
  for (uint32_t row = 0; row < isKept.size(); row++) {
    assert(isKept[row] || !isBinding(row));
    if (!isKept[row]) continue;
    old.forEach(row, [&](uint32_t column, double value) { rows_.push(column, value); });
    rows_.endLine();
  }
  auto filter = [&](auto&... lists) {
    uint32_t size = columnCount_;
    for (uint32_t row = 0; row < isKept.size(); row++) {
      ((lists[size] = lists[columnCount_ + row]), ...);
      size += isKept[row];
    }
    (lists.shrink(size), ...);
  };
  filter(lower_, upper_, state_.values, state_.reducedCosts, state_.edgeWeights, state_.directions, state_.isBasic);
  rowsChanged_ = needsRefactor_ = true;
}

void Simplex::addColumnTo(Vec<double>& dense, uint32_t variable, double factor) {
  if (variable >= columnCount_) {
    dense[variable - columnCount_] += factor;
  } else {
    work_ += 4 + columns_.addTo(dense.begin(), variable, factor);
  }
}

// The basic variables follow in `applyMoves`.
void Simplex::moveTo(uint32_t variable, bool toUpper) {
  state_.directions[variable] = lower_[variable] == upper_[variable] ? 0 : toUpper ? -1 : 1;
  const double bound = toUpper ? upper_[variable] : lower_[variable];
  const double change = bound - std::exchange(state_.values[variable], bound);
  if (change == 0) return;
  state_.objective += state_.reducedCosts[variable] * change;
  addColumnTo(moves_, variable, change);
  hasMoves_ = true;
}

// Puts a nonbasic variable on the bound that its reduced cost asks for.
void Simplex::place(uint32_t variable) {
  const double cost = state_.reducedCosts[variable];
  moveTo(variable, cost < -kDualTolerance || (cost <= kDualTolerance && state_.values[variable] >= upper_[variable]));
}

void Simplex::applyMoves() {
  if (!std::exchange(hasMoves_, false)) return;
  factor_.solve(moves_);
  for (uint32_t row = 0; row < rowCount(); row++) state_.values[state_.basis[row]] -= std::exchange(moves_[row], 0);
  work_ += rowCount();
}

void Simplex::refactor() {
  if (std::exchange(rowsChanged_, false)) {
    columns_ = rows_.transposed(columnCount_);
    for (Vec<double>* dense : {&moves_, &inverseRow_, &enteringColumn_}) dense->resize(rowCount());
    work_ += 4 * (rows_.indexes.size() + columnCount_);
  }
  charge();
  SparseMatrix basic;
  Vec<uint32_t> basicColumns;
  for (uint32_t column = 0; column < columnCount_; column++) {
    if (!std::exchange(state_.isBasic[column], false)) continue;
    columns_.forEach(column, [&](uint32_t row, double value) { basic.push(row, value); });
    basic.endLine();
    basicColumns.push(column);
  }
  Vec<uint8_t> isOpen(rowCount());
  for (uint32_t row = 0; row < rowCount(); row++) isOpen[row] = isBinding(row);
  state_.basis = factor_.factorise(basic, std::move(isOpen));
  for (uint32_t row = 0; row < rowCount(); row++) {
    uint32_t& variable = state_.basis[row];
    variable = variable == Factor::kNone ? columnCount_ + row : basicColumns[variable];
    state_.isBasic[variable] = true;
    state_.directions[variable] = 0;
  }
  recompute();
  refactorWork_ = work_ += factor_.takeWork();
  freshEntries_ = factor_.entryCount();
  updateWork_ = 0;
  needsRefactor_ = false;
}

// Derives the reduced costs and the values from the basis, which sheds the errors of the updates.
void Simplex::recompute() {
  Vec<double>& duals = inverseRow_;
  Vec<double>& reducedCosts = state_.reducedCosts;
  for (uint32_t row = 0; row < rowCount(); row++)
    duals[row] = state_.basis[row] < columnCount_ ? costs_[state_.basis[row]] : 0;
  factor_.solveTransposed(duals);
  std::copy(costs_.begin(), costs_.end(), reducedCosts.begin());
  for (uint32_t row = 0; row < rowCount(); row++) {
    reducedCosts[columnCount_ + row] = -duals[row];
    if (duals[row] != 0) work_ += rows_.addTo(reducedCosts.begin(), row, -duals[row]);
  }
  moves_.fill(0);
  state_.objective = 0;
  for (uint32_t variable = 0; variable < reducedCosts.size(); variable++) {
    const bool wasUpper = state_.values[variable] >= upper_[variable];
    state_.values[variable] = 0;
    if (state_.isBasic[variable]) {
      reducedCosts[variable] = 0;
    } else {
      moveTo(variable, std::abs(reducedCosts[variable]) <= kDualTolerance ? wasUpper : reducedCosts[variable] < 0);
    }
  }
  applyMoves();
  work_ += 6 * reducedCosts.size();
}

void Simplex::charge() {
  context_.counters.ticks += 1 + (std::exchange(work_, 0) + factor_.takeWork()) / kStepsPerTick;
}

Simplex::Outcome Simplex::solve(double cutoff, uint64_t tickLimit) {
  return corrupt(iterate(cutoff, tickLimit, UINT32_MAX, true));
}

void Simplex::save() {
  if (needsRefactor_) refactor();
  applyMoves();
  saved_ = state_;
  savedFactorSize_ = factor_.size();
}

Simplex::Outcome Simplex::tryValue(uint32_t column, double value, double cutoff, uint32_t iterations) {
  setBounds(column, value, value);
  return corrupt(iterate(cutoff, context_.counters.ticks + kLongestStep / 8, iterations, false));
}

void Simplex::restore(uint32_t column) {
  lower_[column] = 0;
  upper_[column] = 1;
  state_ = saved_;
  factor_.shrink(savedFactorSize_);
  needsRefactor_ = false;
  work_ += 2 * lower_.size();
}

Vec<double> Simplex::multipliers(Outcome outcome) const {
  Vec<double> multipliers(rowCount());
  for (uint32_t row = 0; row < rowCount(); row++) {
    multipliers[row] =
        outcome == Outcome::kInfeasible ? raySign_ * inverseRow_[row] : -state_.reducedCosts[columnCount_ + row];
  }
  return multipliers;
}

Vec<double> Simplex::tableauRow(uint32_t column) {
  if (rowsChanged_ || !state_.isBasic[column]) return {};
  Vec<double> multipliers(rowCount());
  multipliers[std::find(state_.basis.begin(), state_.basis.end(), column) - state_.basis.begin()] = 1;
  factor_.solveTransposed(multipliers);
  charge();
  return multipliers;
}

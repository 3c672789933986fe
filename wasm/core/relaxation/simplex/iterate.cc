// One iteration after another: the row that leaves, the variable that enters, and the update.
#include <cmath>

#include "simplex.h"

namespace {
constexpr double kPrimalTolerance = 1e-7;
constexpr double kSmallestPivot = 1e-7;
constexpr double kNegligible = 1e-12;
constexpr double kLeastEdgeWeight = 1e-4;
}  // namespace

Simplex::Outcome Simplex::iterate(double cutoff, uint64_t tickLimit, uint32_t iterations, bool mayRefactor) {
  // The first iteration runs whatever the limit, so that every call makes progress.
  for (uint32_t done = 0;; done++) {
    if (mayRefactor && (needsRefactor_ || updateWork_ > refactorWork_)) refactor();
    applyMoves();
    const uint32_t row = chooseLeavingRow();
    charge();
    if (state_.objective > cutoff) return Outcome::kCutOff;
    if (row == Factor::kNone) return Outcome::kOptimal;
    if (needsRefactor_ || done == iterations || (done > 0 && context_.counters.ticks > tickLimit))
      return Outcome::kPaused;

    const uint32_t leaving = state_.basis[row];
    const bool toUpper = state_.values[leaving] > upper_[leaving];
    raySign_ = toUpper ? 1 : -1;
    computePivotRow(row);
    const RatioTest::Candidate* entering =
        chooseEntering(state_.values[leaving] - (toUpper ? upper_ : lower_)[leaving]);
    if (!entering) return charge(), Outcome::kInfeasible;
    needsRefactor_ = !pivot(row, *entering, toUpper);
    context_.counters.pivots++;
    if (mayRefactor) updateWork_ += 3 * (factor_.entryCount() - freshEntries_);
  }
}

uint32_t Simplex::chooseLeavingRow() {
  uint32_t best = Factor::kNone;
  double bestScore = 0;
  for (uint32_t row = 0; row < rowCount(); row++) {
    const uint32_t variable = state_.basis[row];
    const double below = lower_[variable] - state_.values[variable], above = state_.values[variable] - upper_[variable];
    const double excess = below > above ? below : above;
    if (!(excess > kPrimalTolerance && excess * excess > bestScore * state_.edgeWeights[variable])) continue;
    bestScore = excess * excess / state_.edgeWeights[variable];
    best = row;
  }
  work_ += 3 * rowCount();
  return best;
}

void Simplex::computePivotRow(uint32_t row) {
  inverseRow_.fill(0);
  inverseRow_[row] = 1;
  factor_.solveTransposed(inverseRow_);
  pivotRow_.clear();
  pivotRow_.reserve(lower_.size());
  double* dense = denseRow_.begin();
  uint32_t entries = 0;
  for (uint32_t other = 0; other < rowCount(); other++) {
    if (!(std::abs(inverseRow_[other]) > kNegligible)) continue;
    entries += rows_.addTo(dense, other, inverseRow_[other]);
    pivotRow_.pushReserved({inverseRow_[other], columnCount_ + other});
  }
  auto gather = [&](uint32_t column, double = 0) {
    if (dense[column] != 0) pivotRow_.pushReserved({std::exchange(dense[column], 0), column});
  };
  if (entries > columnCount_ / 2) {
    for (uint32_t column = 0; column < columnCount_; column++) gather(column);
  } else {
    for (uint32_t i = 0, count = pivotRow_.size(); i < count; i++)
      rows_.forEach(pivotRow_[i].variable - columnCount_, gather);
  }
  work_ += 60 + 2 * rowCount() + entries + 2 * std::min(entries, columnCount_) + 6 * pivotRow_.size();
}

const RatioTest::Candidate* Simplex::chooseEntering(double excess) {
  ratioTest_.clear();
  for (auto [value, variable] : pivotRow_) {
    const double direction = state_.directions[variable], size = direction * raySign_ * value;
    if (!(size > kSmallestPivot)) continue;
    const double cost = direction * state_.reducedCosts[variable];
    ratioTest_.add({cost > 0 ? cost / size : 0, size, size * (upper_[variable] - lower_[variable]), variable});
  }
  return ratioTest_.choose(std::abs(excess));
}

// Returns false if the pivot's row and column disagree on it, which calls for new factors.
bool Simplex::pivot(uint32_t row, const RatioTest::Candidate& entering, bool toUpper) {
  auto& [basis, values, reducedCosts, edgeWeights, directions, isBasic, objective] = state_;
  const uint32_t variable = entering.variable, leaving = basis[row];
  enteringColumn_.fill(0);
  addColumnTo(enteringColumn_, variable, 1);
  factor_.solve(enteringColumn_);
  const double pivot = enteringColumn_[row];
  const bool agrees = std::abs(pivot * directions[variable] * raySign_ - entering.pivot) < 1e-6 * entering.pivot;
  if (!agrees && (updateWork_ > 0 || !(std::abs(pivot) > kNegligible))) return false;

  for (const RatioTest::Candidate& flip : ratioTest_.flipped()) moveTo(flip.variable, directions[flip.variable] > 0);
  applyMoves();
  double edgeWeight = 0;
  for (double entry : inverseRow_) edgeWeight += entry * entry;
  factor_.solve(inverseRow_);
  const double bound = (toUpper ? upper_ : lower_)[leaving], step = (values[leaving] - bound) / pivot;
  for (uint32_t other = 0; other < rowCount(); other++) {
    if (enteringColumn_[other] == 0) continue;
    const double ratio = enteringColumn_[other] / pivot;
    const double weight = edgeWeights[basis[other]] + ratio * (ratio * edgeWeight - 2 * inverseRow_[other]);
    edgeWeights[basis[other]] = weight > kLeastEdgeWeight ? weight : kLeastEdgeWeight;
    values[basis[other]] -= step * enteringColumn_[other];
    work_ += 6;
  }
  values[variable] += step;
  values[leaving] = bound;
  objective += reducedCosts[variable] * step;

  const double dualStep = raySign_ * entering.ratio;
  for (auto [value, other] : pivotRow_) reducedCosts[other] -= dualStep * value;
  reducedCosts[variable] = 0;
  edgeWeights[variable] = std::max(kLeastEdgeWeight, edgeWeight / (pivot * pivot));
  directions[variable] = 0;
  isBasic[variable] = true;
  isBasic[leaving] = false;
  basis[row] = variable;
  moveTo(leaving, toUpper);
  factor_.update(row, enteringColumn_);
  work_ += 60 + 4 * rowCount() + pivotRow_.size();
  return agrees;
}

// Lets tests show that no answer depends on these numbers.
Simplex::Outcome Simplex::corrupt(Outcome outcome) {
  Random& random = context_.random;
  if (context_.options.corruptPercent == 0 || int32_t(random.below(100)) >= context_.options.corruptPercent)
    return outcome;
  auto spoil = [&](double& number) {
    const double wrong[] = {number, number, -number, number + 1e-3, 4 * random.fraction() - 2, number * 1e18};
    number = random.below(200) == 0 ? (random.below(2) ? NAN : INFINITY) : wrong[random.below(6)];
  };
  for (Vec<double>* numbers : {&state_.values, &state_.reducedCosts, &inverseRow_})
    std::for_each(numbers->begin(), numbers->end(), spoil);
  spoil(state_.objective);
  needsRefactor_ = true;
  context_.counters.corrupted++;
  return static_cast<Outcome>(1 + random.below(3));
}

#include "relaxation.h"

#include <cmath>

#include "rows/harvest.h"

namespace {
// Of a row with norm 1.
constexpr double kLeastViolation = 1e-6;
constexpr uint32_t kFewestActivated = 200;
}  // namespace

Relaxation::Relaxation(Kernel& kernel, const Inequality& target, const Relaxation* parent, bool takesAllCuts)
    : kernel_(kernel),
      columns_(kernel),
      pool_([&] {
        Vec<PooledRow> pool;
        for (Row& row : harvestRows(kernel, target, columns_)) pool.push({std::move(row), kForever});
        return pool;
      }()),
      simplex_(kernel, columns_.size()),
      box_(columns_.size()),
      point_(columns_.size()) {
  for (uint32_t i = 0; parent && i < parent->pool_.size(); i++) {
    const PooledRow& pooled = parent->pool_[i];
    if (pooled.life == kForever || (pooled.life != kLongLife && !(takesAllCuts && pooled.isActive))) continue;
    Row row = columns_.rowOf(parent->columns_.inequalityOf(pooled.row.entries, pooled.row.lower));
    kernel.counters.ticks += pooled.row.entries.size();
    if (!row.isRedundant()) pool_.push({std::move(row), pooled.life});
  }
  for (const PooledRow& pooled : pool_) claim(pooled.row, Origin::kRow);
  setTarget(target);
}

void Relaxation::claim(const Row& row, Origin origin) {
  if (!kernel_.derivations.isHeard()) return;
  kernel_.derivations.claimUnder(conditions_, columns_.inequalityOf(row.entries, row.lower), origin);
  kernel_.derivations.claimUnder(conditions_, columns_.inequalityOf(row.entries, row.upper, -1), origin);
}

void Relaxation::setTarget(const Inequality& sum) {
  target_ = Target(columns_, sum);
  costScale_ = double(target_.magnitude) / (target_.entries.size() + 1);
  Vec<double> costs(columns_.size());
  for (auto [coefficient, column] : target_.entries) costs[column] = -coefficient / costScale_;
  // Ties among the costs would make the simplex stall. The noise stays far below one unit of the target.
  for (double& cost : costs) {
    const double noise = std::min(5e-7 * (1 + std::abs(cost)), 1e-4 / costScale_) * (1 + kernel_.random.fraction());
    cost += cost < 0 ? -noise : noise;
  }
  simplex_.setCosts(costs);
  kernel_.counters.ticks += costs.size() / 2 + 2 * sum.terms.size();
}

void Relaxation::addRow(Row row, uint32_t life) {
  claim(row, Origin::kCut);
  pool_.push({std::move(row), life});
  activate(pool_.size() - 1);
}

void Relaxation::activate(uint32_t index) {
  PooledRow& pooled = pool_[index];
  for (auto [coefficient, column] : pooled.row.entries) simplex_.addEntry(column, coefficient / pooled.norm);
  simplex_.endRow(pooled.row.lower / pooled.norm, pooled.row.upper / pooled.norm);
  pooled.isActive = true;
  pooled.idleSolves = 0;
  active_.push(index);
}

bool Relaxation::activateViolated() {
  Vec<std::pair<double, uint32_t>> violated;
  uint32_t work = pool_.size();
  for (uint32_t index = 0; index < pool_.size(); index++) {
    PooledRow& pooled = pool_[index];
    if (pooled.isActive) continue;
    pooled.idleSolves++;
    const double violation = pooled.row.violation(point_) / pooled.norm;
    if (violation > kLeastViolation) violated.push({violation, index});
    work += 6 + 2 * pooled.row.entries.size();
  }
  kernel_.counters.ticks += work / kStepsPerTick;
  violated.sort([](auto a, auto b) { return a.first > b.first; });
  violated.shrink(std::min(violated.size(), kFewestActivated + active_.size() / 2));
  for (auto [violation, index] : violated) activate(index);
  return !violated.empty();
}

void Relaxation::dropIdleRows(uint32_t solves) {
  Vec<uint8_t> isKept(active_.size());
  for (uint32_t row = 0; row < active_.size(); row++) {
    const PooledRow& pooled = pool_[active_[row]];
    isKept[row] = simplex_.isBinding(row) || pooled.idleSolves < solves || pooled.row.lower == pooled.row.upper;
  }
  if (std::count(isKept.begin(), isKept.end(), false) == 0) return;
  simplex_.keepRows(isKept);
  for (uint32_t row = 0; row < active_.size(); row++) pool_[active_[row]].isActive = isKept[row];
  active_.removeIf([&](uint32_t index) { return !pool_[index].isActive; });
  auto isForgotten = [](const PooledRow& pooled) { return !pooled.isActive && pooled.idleSolves > pooled.life; };
  Vec<uint32_t> places;
  uint32_t next = 0;
  for (const PooledRow& pooled : pool_) places.push(std::exchange(next, next + !isForgotten(pooled)));
  for (uint32_t& index : active_) index = places[index];
  pool_.removeIf(isForgotten);
  kernel_.counters.ticks += pool_.size() / 4;
}

void Relaxation::followAssignment() {
  const int8_t* values = kernel_.assignment.values();
  for (uint32_t column = 0; column < box_.size(); column++) {
    const int8_t value = values[columns_.literalOf(column)];
    if (value == box_[column]) continue;
    box_[column] = value;
    simplex_.setBounds(column, value > 0, value >= 0);
  }
}

Vec<Multiple> Relaxation::multiplesOf(const Vec<double>& multipliers, double factor) const {
  Vec<Multiple> multiples;
  for (uint32_t row = 0; row < multipliers.size(); row++) {
    const PooledRow& pooled = pool_[active_[row]];
    if (std::abs(multipliers[row]) < 1e-11) continue;
    multiples.push({&pooled.row, multipliers[row] * factor / pooled.norm});
    kernel_.counters.ticks += 1 + 2 * pooled.row.entries.size() / kStepsPerTick;
  }
  return multiples;
}

bool Relaxation::refutes(Simplex::Outcome outcome, int64_t gain, DualBound& bound) {
  bound.derive(multiplesOf(simplex_.multipliers(outcome), costScale_), target_,
               outcome != Simplex::Outcome::kInfeasible, box_);
  kernel_.counters.ticks += 10 + 8 * box_.size() / kStepsPerTick;
  if (kernel_.derivations.isHeard())
    kernel_.derivations.claimUnder(conditions_, bound.inequality(columns_, gain), Origin::kDualBound);
  return bound.slack(gain) < 0;
}

void Relaxation::readPoint() {
  for (uint32_t column = 0; column < box_.size(); column++) {
    const double value = box_[column] == 0 ? simplex_.valueOf(column) : box_[column];
    point_[column] = value > 0 ? (value < 1 ? value : 1) : 0;
  }
}

void Relaxation::takeStock(int64_t gain) {
  readPoint();
  refutes(Simplex::Outcome::kPaused, gain, bound_);
}

Relaxation::Result Relaxation::solve(int64_t gain, uint64_t tickLimit) {
  using Outcome = Simplex::Outcome;
  followAssignment();
  if (!std::exchange(isUnderWay_, true)) firstPivot_ = kernel_.counters.pivots;
  Outcome outcome;
  for (double cutoff = cutoffFor(gain);;) {
    outcome = simplex_.solve(cutoff, tickLimit);
    const bool stalls = kernel_.counters.pivots - firstPivot_ > 20 * (pool_.size() + box_.size());
    if (outcome == Outcome::kPaused && !stalls) return Result::kPaused;
    if (outcome != Outcome::kOptimal && refutes(outcome, gain, bound_)) break;
    if (outcome == Outcome::kCutOff && std::exchange(cutoff, INFINITY) != INFINITY) continue;
    readPoint();
    if (outcome != Outcome::kOptimal) break;
    if (activateViolated()) continue;
    refutes(outcome, gain, bound_);
    break;
  }
  isUnderWay_ = false;
  for (uint32_t row = 0; row < active_.size(); row++) {
    uint32_t& idle = pool_[active_[row]].idleSolves;
    idle = simplex_.isBinding(row) ? 0 : idle + 1;
  }
  if (bound_.slack(gain) < 0) return Result::kRefuted;
  kernel_.counters.abandoned += outcome != Outcome::kOptimal;
  return outcome == Outcome::kOptimal ? Result::kSolved : Result::kGaveUp;
}

Relaxation::Trial Relaxation::tryValue(uint32_t column, bool value, int64_t gain, uint32_t iterations) {
  using Outcome = Simplex::Outcome;
  assert(box_[column] == 0);
  box_[column] = value ? 1 : -1;
  const Outcome outcome = simplex_.tryValue(column, value, cutoffFor(gain), iterations);
  const bool fails = outcome == Outcome::kCutOff || outcome == Outcome::kInfeasible;
  const Trial trial{estimate(), fails && refutes(outcome, gain, trialBound_)};
  simplex_.restore(column);
  box_[column] = 0;
  return trial;
}

double Relaxation::valueOf(Lit literal) const {
  const uint32_t column = columns_.columnOf(literal);
  if (column != Columns::kNone) return isNegative(literal) ? 1 - point_[column] : point_[column];
  return columns_.constantOf(literal) == 0 ? -1 : columns_.constantOf(literal) > 0;
}

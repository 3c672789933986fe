// Mixed-integer rounding (Marchand and Wolsey 2001) of one row, or of a row of the tableau, which gives Gomory's cut.
#include <cmath>

#include "cuts.h"

namespace {
// A cut's coefficients are in this many parts of its natural unit, which keeps small fractions exact.
constexpr int64_t kParts = 5040;
constexpr double kLeastFraction = 0.02;
constexpr uint32_t kMostDivisors = 6;

// A sum of rows as an equation over integers that are at least 0: the rows' slacks, and the columns or, where those are
// nearer to 1, their complements.
class Equation {
 public:
  Equation(const Vec<Multiple>& multiples, const Vec<double>& point, Counters& counters)
      : point_(point), counters_(counters) {
    // Rounding and substituting the slacks can each double the size.
    const double scale = integerScale(multiples, 0) / 8;
    Vec<int64_t> sum(point.size());
    for (auto [row, real] : multiples) {
      const auto factor = scale == 0 ? 0 : static_cast<int64_t>(std::nearbyint(real * scale));
      const double activity = row->activity(point);
      const bool fromLower =
          row->upper >= row->most || (row->lower > row->least && activity - row->lower < row->upper - activity);
      const int64_t side = fromLower ? row->lower : row->upper;
      total_ += factor * side;
      for (auto [coefficient, column] : row->entries) sum[column] += factor * coefficient;
      if (row->lower < row->upper)
        slacks_.push({fromLower ? -factor : factor, std::abs(activity - side), row, fromLower});
      counters.ticks += 1 + row->entries.size() / 4;
    }
    for (uint32_t column = 0; column < sum.size(); column++) {
      if (sum[column] == 0) continue;
      if (isComplement(column)) total_ -= sum[column];
      entries_.push({isComplement(column) ? -sum[column] : sum[column], column});
      if (distanceOf(column) > 1e-6) fractional_.push(entries_.back());
    }
    counters.ticks += 5 + sum.size() / 4;
  }

  const Vec<Entry>& fractional() const { return fractional_; }
  double distanceOf(uint32_t column) const { return std::min(point_[column], 1 - point_[column]); }

  // How far the rounded inequality cuts off the point, as its fractional columns show it.
  double promise(int64_t divisor) const {
    if (divisor <= 0) return 0;
    const Rounding round(divisor, total_);
    if (round.remainder < kLeastFraction * divisor || round.unit() < kLeastFraction * divisor) return 0;
    double violation = -round(total_), squares = double(round.unit()) * round.unit();
    for (auto [coefficient, column] : fractional_) {
      const double rounded = round(coefficient);
      violation += rounded * distanceOf(column);
      squares += rounded * rounded;
    }
    for (const Slack& slack : slacks_) violation += round(slack.coefficient) * slack.value;
    counters_.ticks += 1 + (fractional_.size() + slacks_.size()) / 2;
    return violation / std::sqrt(squares);
  }

  Row cut(int64_t divisor) const {
    const Rounding round(divisor, total_);
    Vec<int64_t> sum(point_.size());
    int64_t bound = -round(total_);
    for (auto [coefficient, column] : entries_) {
      const int64_t rounded = round(coefficient);
      sum[column] = isComplement(column) ? rounded : -rounded;
      if (isComplement(column)) bound += rounded;
    }
    for (const Slack& slack : slacks_) {
      const int64_t factor = (slack.fromLower ? -1 : 1) * round(slack.coefficient);
      if (factor == 0) continue;
      for (auto [coefficient, column] : slack.row->entries) sum[column] += factor * coefficient;
      bound += factor * (slack.fromLower ? slack.row->lower : slack.row->upper);
      counters_.ticks += 1 + slack.row->entries.size() / 8;
    }
    counters_.ticks += 5 + sum.size() / 8 + 2 * entries_.size();
    return shrunk(sum, bound, std::max<int64_t>(1, round.unit() / kParts));
  }

 private:
  struct Slack {
    int64_t coefficient;
    double value;
    const Row* row;
    bool fromLower;
  };
  // Superadditive and rising, so it keeps "at most". It makes no number larger in size.
  struct Rounding {
    int64_t divisor, remainder;

    Rounding(int64_t by, int64_t total) : divisor(by), remainder(total - floorOf(total, by) * by) {}
    int64_t unit() const { return divisor - remainder; }
    int64_t operator()(int64_t number) const {
      const int64_t quotient = floorOf(number, divisor);
      return quotient * unit() + std::max<int64_t>(0, number - quotient * divisor - remainder);
    }
  };

  bool isComplement(uint32_t column) const { return point_[column] > 0.5; }

  // Divides "the sum is at least the bound". Each coefficient is rounded the way that loses nothing at the point.
  Row shrunk(const Vec<int64_t>& sum, int64_t bound, int64_t divisor) const {
    Vec<Entry> entries;
    for (uint32_t column = 0; column < sum.size(); column++) {
      if (sum[column] == 0) continue;
      const int64_t noise = divisor >> 10;
      const int64_t quotient =
          isComplement(column) ? floorOf(sum[column] + noise, divisor) : ceilingOf(sum[column] - noise, divisor);
      bound -= std::max<int64_t>(0, sum[column] - quotient * divisor);
      entries.push({quotient, column});
    }
    return Row::atLeast(std::move(entries), ceilingOf(bound, divisor));
  }

  const Vec<double>& point_;
  Counters& counters_;
  Vec<Entry> entries_, fractional_;
  Vec<Slack> slacks_;
  int64_t total_ = 0;
};
}  // namespace

void separateRounding(const Row& row, const Relaxation& relaxation, CutPool& pool, Counters& counters) {
  const Equation equation({{&row, 1}}, relaxation.point(), counters);
  Vec<Entry> sources = equation.fractional();
  sources.sort([&](Entry a, Entry b) { return equation.distanceOf(a.column) > equation.distanceOf(b.column); });
  int64_t best = 0;
  double bestPromise = 0;
  auto consider = [&](int64_t divisor) {
    const double promise = equation.promise(divisor);
    if (promise > bestPromise) best = divisor, bestPromise = promise;
  };
  for (uint32_t i = 0; i < std::min(kMostDivisors, sources.size()); i++) consider(std::abs(sources[i].coefficient));
  for (int64_t divisor : {best / 2, best / 4, best / 8}) consider(divisor);
  if (best > 0) pool.add(equation.cut(best), counters.roundingCuts);
}

void separateGomory(Relaxation& relaxation, CutPool& pool, Counters& counters, uint64_t ticks) {
  const uint64_t limit = counters.ticks + ticks;
  const Vec<double>& point = relaxation.point();
  Vec<uint32_t> columns;
  for (uint32_t column = 0; column < point.size(); column++) {
    if (std::abs(point[column] - 0.5) < 0.5 - kLeastFraction) columns.push(column);
  }
  columns.sort([&](uint32_t a, uint32_t b) { return std::abs(point[a] - 0.5) < std::abs(point[b] - 0.5); });
  for (const uint32_t* column = columns.begin(); column != columns.end() && counters.ticks < limit; column++) {
    const Equation equation(relaxation.tableauRow(*column), point, counters);
    for (Entry entry : equation.fractional()) {
      const int64_t divisor = std::abs(entry.coefficient);
      if (entry.column == *column && equation.promise(divisor) > 0)
        pool.add(equation.cut(divisor), counters.gomoryCuts);
    }
  }
}

#include "relaxation.h"

#include <cmath>

namespace {
// The target's factor, which sets the precision of the multipliers.
constexpr int64_t kPrecision = 256;
constexpr double kLargestSum = 1e17;
constexpr uint32_t kMostIterations = 3000;
constexpr uint32_t kIterationsPerCheck = 200;

double magnitude(const Inequality& inequality) {
  double sum = std::abs(inequality.degree);
  for (Term term : inequality.terms) sum += term.weight;
  return sum;
}

void addMultiple(Inequality& sum, const Inequality& inequality, int64_t factor) {
  sum.degree += factor * inequality.degree;
  for (auto [weight, literal] : inequality.terms) sum.terms.push({factor * weight, literal});
}
}  // namespace

bool Tightening::applyTo(const Inequality& target, Inequality& result) const {
  if (factor == 0 || factor * magnitude(target) > kLargestSum) return false;
  result = addend;
  addMultiple(result, target, factor);
  return true;
}

Relaxation::Relaxation(Kernel& kernel)
    : kernel_(kernel),
      assignment_(kernel.assignment),
      sourcesOf_(assignment_.variableCount()),
      columnOf_(assignment_.variableCount()) {
  auto addCounting = [&](auto&& literals, bool negated, int64_t degree) {
    Inequality inequality{{}, degree};
    for (Lit literal : literals) inequality.terms.push({1, literal ^ negated});
    addSource(std::move(inequality));
  };
  for (ClauseRef ref : kernel_.constraints.groups())
    addCounting(kernel_.constraints[ref], true, kernel_.constraints[ref].size - 1);
  for (const Linear& linear : kernel_.constraints.linears()) {
    if (!linear.learnt && !linear.garbage && !linear.isBound) addSource(linear);
  }
  for (ClauseRef ref : kernel_.constraints.clauses()) {
    if (!kernel_.constraints[ref].learnt) addCounting(kernel_.constraints[ref], false, 1);
  }
  kernel.constraints.forEachBinary([&](Lit a, Lit b) { addCounting(std::initializer_list<Lit>{a, b}, false, 1); });
  isRow_.resize(sources_.size());
}

void Relaxation::addSource(Inequality inequality) {
  for (Term term : inequality.terms) sourcesOf_[varOf(term.literal)].push(sources_.size());
  kernel_.counters.ticks += 2 + inequality.terms.size();
  sources_.push(std::move(inequality));
}

uint32_t Relaxation::columnOf(Var variable) {
  if (columnOf_[variable] == 0) {
    columns_.push(variable);
    gains_.push(0);
    columnOf_[variable] = columns_.size();
  }
  return columnOf_[variable] - 1;
}

void Relaxation::addRow(uint32_t source) {
  const auto& [terms, degree] = sources_[source];
  const double scale = terms[0].weight;
  double bound = degree, norm = 0;
  for (auto [weight, literal] : terms) {
    if (assignment_.isTrue(literal) || (assignment_.isFree(literal) && isNegative(literal))) bound -= weight;
    if (!assignment_.isFree(literal)) continue;
    entries_.push({static_cast<float>((isNegative(literal) ? -weight : weight) / scale), columnOf(varOf(literal))});
    norm += weight / scale;
  }
  isRow_[source] = true;
  rows_.push({source, entries_.size(), static_cast<float>(scale), static_cast<float>(bound / scale),
              static_cast<float>(1 / norm)});
}

// Breadth first from the target's variables.
void Relaxation::selectRows(uint32_t mostEntries) {
  for (uint32_t column = 0; column < columns_.size() && entries_.size() < mostEntries; column++) {
    for (uint32_t source : sourcesOf_[columns_[column]]) {
      if (!isRow_[source]) addRow(source);
    }
  }
  kernel_.counters.ticks += entries_.size();
}

// Maximises the gains by primal-dual steps with diagonal preconditioning (Pock and Chambolle 2011).
// Returns the least upper bound met, whose multipliers are each row's `best`.
double Relaxation::iterate(double constant, uint64_t ticks) {
  const uint64_t limit = kernel_.counters.ticks + ticks;
  Vec<float> values(columns_.size()), ahead(columns_.size()), steps(columns_.size(), 1e-3f), reduced(gains_);
  for (Entry entry : entries_) steps[entry.column] += std::abs(entry.coefficient);
  for (float& step : steps) step = 1 / step;
  double least = INFINITY, leastAtCheck = INFINITY, offset = constant;
  for (uint32_t iteration = 1; iteration <= kMostIterations && kernel_.counters.ticks < limit; iteration++) {
    double upper = offset;
    for (uint32_t i = 0; i < columns_.size(); i++) {
      upper += reduced[i] > 0 ? reduced[i] : 0;
      const float value = std::clamp(values[i] + steps[i] * reduced[i], 0.0f, 1.0f);
      ahead[i] = 2 * value - values[i];
      values[i] = value;
      reduced[i] = gains_[i];
    }
    if (upper < least) {
      least = upper;
      for (Row& row : rows_) row.best = row.multiplier;
    }
    if (iteration % kIterationsPerCheck == 0) {
      if (least < -1 || least > leastAtCheck - 0.002 * std::abs(least)) break;
      leastAtCheck = least;
    }
    offset = constant;
    const Entry* first = entries_.begin();
    for (Row& row : rows_) {
      const Entry* end = entries_.begin() + row.end;
      float activity = 0;
      for (const Entry* entry = first; entry != end; entry++) activity += entry->coefficient * ahead[entry->column];
      row.multiplier = std::max(0.0f, row.multiplier + row.step * (row.bound - activity));
      offset -= double{row.multiplier} * row.bound;
      for (; first != end && row.multiplier > 0; first++) reduced[first->column] += row.multiplier * first->coefficient;
      first = end;
    }
    kernel_.counters.ticks += 1 + (entries_.size() + 2 * (rows_.size() + columns_.size())) / 12;
  }
  return least;
}

Tightening Relaxation::combine(double targetScale) const {
  Tightening tightening{kPrecision, {}};
  double total = 0;
  for (const Row& row : rows_) {
    const double factor = std::round(kPrecision * targetScale * row.best / row.scale);
    if (factor == 0) continue;
    total += factor * magnitude(sources_[row.source]);
    if (!(total < kLargestSum)) return {};
    addMultiple(tightening.addend, sources_[row.source], factor);
  }
  mergeTerms(tightening.addend);
  return tightening;
}

Tightening Relaxation::tighten(const Inequality& target, uint64_t ticks) {
  double constant = -target.degree, total = 0;
  for (auto [weight, given] : target.terms) {
    const Lit literal = kernel_.variables.representative(given);
    if (assignment_.isTrue(literal) || (assignment_.isFree(literal) && isNegative(literal))) constant += weight;
    if (!assignment_.isFree(literal)) continue;
    const uint32_t column = columnOf(varOf(literal));
    gains_[column] += isNegative(literal) ? -weight : weight;
    total += weight;
  }
  const double scale = columns_.empty() ? 1 : total / columns_.size();
  double surplus = constant / scale;
  for (float& gain : gains_) surplus += std::max(0.0f, gain /= scale);
  selectRows(std::min(200000u, 1000 + 40 * columns_.size()));
  const double left = iterate(constant / scale, ticks);
  Tightening tightening = left < surplus * kernel_.options.relaxPercent / 100 ? combine(scale) : Tightening();
  while (!rows_.empty()) isRow_[rows_.pop().source] = false;
  while (!columns_.empty()) columnOf_[columns_.pop()] = 0;
  entries_.clear();
  gains_.clear();
  return tightening;
}

#include "dual_bound.h"

#include <cmath>

namespace {
constexpr double kLargestCombination = 0x1p59;
constexpr int64_t kLargestExported = int64_t{1} << 44;
}  // namespace

double integerScale(const Vec<Multiple>& multiples, double more) {
  double total = more;
  for (auto [row, factor] : multiples) total += std::abs(factor) * row->magnitude();
  return total > 1e-30 && total < 1e30 ? std::exp2(std::floor(std::log2(kLargestCombination / total))) : 0;
}

void DualBound::derive(const Vec<Multiple>& multiples, const Target& target, bool usesTarget, const Box& box) {
  const double scale = integerScale(multiples, usesTarget ? target.magnitude : 0);
  target_ = &target;
  factor_ = usesTarget ? static_cast<int64_t>(scale) : 0;
  coefficients_.resize(box.size());
  coefficients_.fill(0);
  int64_t* sum = coefficients_.begin();
  for (auto [coefficient, column] : target.entries) sum[column] = factor_ * coefficient;
  bound_ = 0;
  for (auto [row, real] : multiples) {
    // Rounding at most doubles a factor.
    const auto factor = scale == 0 ? 0 : static_cast<int64_t>(std::nearbyint(real * scale));
    if (factor == 0) continue;
    bound_ += factor * (factor > 0 ? row->lower : row->upper);
    for (auto [coefficient, column] : row->entries) sum[column] += factor * coefficient;
  }
  surplus_ = -bound_;
  for (uint32_t column = 0; column < box.size(); column++) {
    surplus_ += box[column] > 0 || (box[column] == 0 && sum[column] > 0) ? sum[column] : 0;
  }
}

int64_t DualBound::reach() const {
  if (factor_ == 0) return surplus_ < 0 ? kNothing : kUnbounded;
  const int64_t most = floorOf(surplus_, factor_);
  if (most <= -target_->magnitude) return kNothing;
  return target_->offset + target_->unit * std::min(most, target_->magnitude);
}

Inequality DualBound::inequality(const Columns& columns, int64_t gain) const {
  Vec<Entry> entries;
  for (uint32_t column = 0; column < coefficients_.size(); column++) entries.push({coefficients_[column], column});
  Inequality sum = columns.inequalityOf(entries, bound_ + factor_ * target_->boundFor(gain));
  int64_t total = 0;
  for (Term term : sum.terms) total += term.weight;
  // What rounding has left of the basic columns would only cost time.
  const int64_t negligible = total >> 36;
  for (Term term : sum.terms) sum.degree -= term.weight <= negligible ? term.weight : 0;
  sum.terms.removeIf([&](Term term) { return term.weight <= negligible; });
  sum.degree = std::clamp<int64_t>(sum.degree, 0, total + 1);
  divideUp(sum, total / kLargestExported + 1);
  return sum;
}

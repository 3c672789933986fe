#include "excursions.h"

#include <cmath>

namespace {
// One in this many is a dive, once there is a model.
constexpr uint32_t kDivePeriod = 8;
constexpr uint32_t kDiveBacktracks = 30;

Vec<Advice> adviceOf(Root& root) {
  double meanLoss = 1e-9;
  for (double loss : root.losses()) meanLoss += loss / root.losses().size();
  Vec<Advice> advice;
  for (uint32_t column = 0; column < root.point().size(); column++) {
    const double value = root.point()[column];
    advice.push({root.relaxation().columns().literalOf(column, value > 0.5),
                 0.02 * std::abs(value - 0.5) + root.losses()[column] / meanLoss});
  }
  return advice;
}
}  // namespace

bool Excursions::isDue(uint64_t totalTicks) const {
  const double percent = kernel_.options.excursionPercent * (0.2 + 0.8 / (1 + failures_ / 8.0));
  return 100.0 * ticks_ < percent * totalTicks;
}

void Excursions::begin(Root& root, int64_t gain) {
  isDive_ = aim_.best().empty() || count_ % kDivePeriod == 0;
  gain_ = gain;
  firstNode_ = kernel_.counters.nodes;
  count_++;
  if (isDive_) {
    kernel_.counters.dives++;
    const bool goesUp = kernel_.counters.dives % 3 != 0;
    search_.emplace(kernel_, branching_, goesUp ? TreeSearch::Style::kDiveUp : TreeSearch::Style::kDiveNear);
    return;
  }
  descent_.emplace(kernel_);
  if (!neighbourhoods_) neighbourhoods_.emplace(kernel_, aim_);
  held_ = neighbourhoods_->pick(adviceOf(root));
  for (Lit literal : held_) descent_->push(literal);
}

void Excursions::beginRounding(Root& root, int64_t gain) {
  gain_ = gain;
  rounding_.emplace(kernel_, root);
}

Step Excursions::step(Root& root, const Inequality& target, uint64_t tickLimit) {
  if (rounding_) {
    if (target.degree == gain_ && rounding_->decide()) return Step::kGoingOn;
    rounding_.reset();
    kernel_.backtrack(kernel_.path.size());
    return Step::kGoingOn;
  }
  const uint64_t before = kernel_.counters.ticks;
  const Step step = advance(root, target, tickLimit);
  ticks_ += kernel_.counters.ticks - before + 1;
  const uint64_t nodes = kernel_.counters.nodes - firstNode_;
  const bool isSpent = search_ && (isDive_ ? target.degree != gain_ || search_->closedNodes() > kDiveBacktracks
                                           : nodes > kernel_.options.excursionNodes * (1 + failures_ / 16.0));
  if (step == Step::kConflict || (step == Step::kGoingOn && !isSpent)) return step;
  finish(target.degree, step == Step::kDone);
  return Step::kGoingOn;
}

Step Excursions::advance(Root& root, const Inequality& target, uint64_t tickLimit) {
  if (search_) return search_->step(isDive_ ? root.relaxation() : *relaxation_, target.degree, tickLimit);
  const Descent::Progress progress = descent_->advance();
  if (progress == Descent::Progress::kBlocked) return Step::kDone;
  if (progress == Descent::Progress::kConflict) return Step::kConflict;
  if (progress == Descent::Progress::kMoved) return Step::kGoingOn;
  relaxation_ = std::make_unique<Relaxation>(kernel_, target, &root.relaxation());
  descent_.reset();
  search_.emplace(kernel_, branching_, TreeSearch::Style::kNeighbourhood, held_);
  return Step::kGoingOn;
}

void Excursions::finish(int64_t gain, bool isExhausted) {
  using Result = Neighbourhoods::Result;
  const bool improved = gain != gain_;
  failures_ = improved ? 0 : failures_ + 1;
  if (!isDive_)
    neighbourhoods_->report(improved ? Result::kImproved : isExhausted ? Result::kExhausted : Result::kUnfinished);
  kernel_.backtrack(kernel_.path.size());
  descent_.reset();
  search_.reset();
  relaxation_.reset();
}

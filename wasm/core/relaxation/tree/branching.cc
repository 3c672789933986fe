#include "branching.h"

namespace {
// Trials end when this many in a row have found nothing better.
constexpr uint32_t kLookahead = 6;
constexpr uint32_t kTrialIterations = 30;
constexpr uint64_t kFreeTrialPivots = 2000;
}  // namespace

void Branching::observe(Lit literal, double loss, double distance) {
  if (!(distance > 1e-4 && loss < 1e30)) return;
  if (histories_.size() <= literal) histories_.resize(literal + 1);
  for (Mean* mean : {&histories_[literal], &overall_}) {
    mean->sum += std::max(loss, 0.0) / distance;
    mean->count++;
  }
}

double Branching::expectedLoss(Lit literal, double distance) const {
  const Mean mean = historyOf(literal).count > 0 ? historyOf(literal) : overall_;
  return distance * (mean.count > 0 ? mean.sum / mean.count : 1);
}

double Branching::scoreOf(double up, double down) const {
  const double least = 1e-6 + 1e-3 * overall_.sum / (overall_.count + 1);
  return std::max(least, up) * std::max(least, down);
}

Branching::Choice Branching::choose(Relaxation& relaxation, int64_t gain) {
  const Columns& columns = relaxation.columns();
  const Vec<double>& point = relaxation.point();
  Vec<Candidate> candidates;
  for (uint32_t column = 0; column < columns.size(); column++) {
    if (!relaxation.isFractional(column)) continue;
    const Lit literal = columns.literalOf(column);
    candidates.push(
        {scoreOf(expectedLoss(literal, 1 - point[column]), expectedLoss(negation(literal), point[column])), column});
  }
  context_.counters.ticks += 2 * candidates.size() + columns.size() / kStepsPerTick;
  if (candidates.empty()) return {};
  candidates.sort([](Candidate a, Candidate b) { return a.score > b.score; });

  const uint64_t& pivots = context_.counters.pivots;
  const double estimate = relaxation.estimate(), gap = std::max(0.0, estimate - gain) + 1;
  Candidate best{-1, 0};
  bool hasBegun = false;
  const uint64_t tickLimit = context_.counters.ticks + kLongestStep / 4;
  for (uint32_t i = 0, last = 0; i < candidates.size() && i <= last + kLookahead; i++) {
    auto [score, column] = candidates[i];
    const Lit literal = columns.literalOf(column);
    const int32_t known = std::min(historyOf(literal).count, historyOf(negation(literal)).count);
    if (known < context_.options.reliability && context_.counters.ticks < tickLimit &&
        100 * trialPivots_ < 100 * kFreeTrialPivots + pivots * context_.options.trialPercent) {
      if (!std::exchange(hasBegun, true)) relaxation.beginTrials();
      double losses[2];
      for (bool value : {true, false}) {
        const uint64_t before = pivots;
        const Relaxation::Trial trial = relaxation.tryValue(column, value, gain, kTrialIterations);
        trialPivots_ += pivots - before;
        losses[value] = trial.isRefuted ? gap : std::min(gap, estimate - trial.estimate);
        observe(columns.literalOf(column, value), losses[value], value ? 1 - point[column] : point[column]);
        if (trial.isRefuted) return {columns.literalOf(column, !value), true};
      }
      score = scoreOf(losses[1], losses[0]);
    }
    if (score > best.score || i == 0) best = {score, column}, last = i;
  }
  return {columns.literalOf(best.column, point[best.column] > 0.4)};
}

#include "root.h"

#include <cmath>

#include "cuts/cuts.h"

namespace {
// Cutting goes on while this many rounds close this share of the gap.
constexpr uint32_t kRoundsJudged = 3;
constexpr double kLeastClosed = 0.02;
constexpr uint32_t kCutsPerRound = 60;
}  // namespace

Relaxation::Result Root::step(int64_t gain, uint64_t tickLimit, bool cuts) {
  const Relaxation::Result result = relaxation_.solve(gain, tickLimit);
  if (result == Relaxation::Result::kPaused || result == Relaxation::Result::kRefuted) return result;
  isSolved_ = true;
  remember();
  if (!cuts) return result;
  isFinished_ = !cutsPay(gain) || result == Relaxation::Result::kGaveUp || separate() == 0;
  relaxation_.dropIdleRows(isFinished_ ? 1 : 3);
  return result;
}

void Root::remember() {
  bound_ = relaxation_.bound();
  point_ = relaxation_.point();
  losses_.resize(point_.size());
  for (uint32_t column = 0; column < losses_.size(); column++) {
    losses_[column] = std::isfinite(relaxation_.lossOf(column)) ? std::abs(relaxation_.lossOf(column)) : 0;
  }
}

void Root::takeStock(int64_t gain) {
  relaxation_.takeStock(gain);
  remember();
}

double Root::closedByCuts() const { return estimates_[0] - estimates_.back(); }

bool Root::cutsPay(int64_t gain) {
  estimates_.push(relaxation_.estimate());
  const uint32_t rounds = estimates_.size() - 1;
  if (rounds >= static_cast<uint32_t>(kernel_.options.cutRounds)) return false;
  if (rounds < kRoundsJudged) return true;
  const double earlier = estimates_[rounds - kRoundsJudged];
  // Before there is a model to compare with, the gap is no measure.
  const double gap = std::min(earlier - gain + 1, 10 * (estimates_[0] - estimates_.back()));
  return earlier - estimates_.back() > kLeastClosed * gap + 1e-6;
}

uint32_t Root::separate() {
  Counters& counters = kernel_.counters;
  const uint32_t fromTheories = separateTheories(kernel_, relaxation_);
  if (!mayCut_) return fromTheories;
  CutPool pool(relaxation_, counters);
  uint32_t entries[2] = {};
  for (uint32_t index = 0; index < relaxation_.activeCount(); index++) {
    entries[relaxation_.isCut(index)] += relaxation_.activeRow(index).entries.size();
  }
  const uint64_t effort = std::min<uint64_t>(kLongestStep / 8, 50000 + 20 * entries[0]);
  separateRows(relaxation_, pool, kernel_, effort);
  separateCliques(kernel_, relaxation_, pool, effort);
  separateGomory(relaxation_, pool, counters, effort);
  // Dense cuts slow down every later iteration.
  const uint32_t room = (entries[0] + 2 * point_.size()) * kernel_.options.cutRoom / 100 + 200;
  return fromTheories + pool.passOn(kCutsPerRound, room - std::min(room, entries[1]), 0);
}

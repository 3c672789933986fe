#include "turns.h"

#include "simplify/simplify.h"

namespace {
constexpr uint32_t kLargestRelaxation = 2000000;
}

void Turns::begin() {
  roundTicks_ = kernel_.options.firstRound;
  end_ = kernel_.counters.ticks + roundTicks_ + uint64_t{kernel_.journal.size()} * kernel_.options.patience;
}

void Turns::preprocessIfDue() {
  const uint64_t size = kernel_.journal.size() + 1;
  if (100 * size < preprocessedSize_ * (100 + kernel_.options.regrowth)) return;
  preprocessedSize_ = size;
  preprocess(kernel_);
}

void Turns::next() {
  kernel_.backtrack(0);
  uint32_t share = 100;
  if (turn_ == Turn::kClauses) {
    preprocessIfDue();
    if (kernel_.options.relaxPercent > 0 && kernel_.journal.size() < kLargestRelaxation &&
        !kernel_.assignment.isExhausted())
      tightener_.run(std::min(kLongestStep, 2 * roundTicks_));
    turn_ = Turn::kWalking;
    share = walking_.beginTurn();
  } else if (turn_ == Turn::kWalking && !walkSucceeded_) {
    turn_ = Turn::kCutting;
    share = cuttingPlanes_.beginTurn();
  } else {
    if (turn_ == Turn::kCutting) cuttingPlanes_.keepOnly(kernel_.options.keptLinears);
    if (!std::exchange(walkSucceeded_, false)) roundTicks_ += roundTicks_ / 2 + 1;
    turn_ = Turn::kClauses;
  }
  end_ = kernel_.counters.ticks + roundTicks_ * share / 100 + (turn_ == Turn::kClauses);
}

void Turns::walk(uint64_t ticks) {
  walkSucceeded_ = walking_.walk(std::min(ticks, end_ - kernel_.counters.ticks));
  if (walkSucceeded_) end_ = kernel_.counters.ticks;
  if (isOver()) walking_.endTurn();
}

void Turns::resumeSearch(uint64_t ticks) {
  if (turn_ == Turn::kWalking) turn_ = Turn::kClauses;
  end_ = std::max(end_, kernel_.counters.ticks + ticks);
}

#include "turns.h"

#include <cmath>

namespace {
constexpr uint32_t kLargestRelaxed = 3000000;
// Each step of the path adds a term to what the relaxation derives.
constexpr uint32_t kLongestRelaxedPath = 4096;
// A stint takes a tenth of the effort so far. The longest keeps the reported lower bound fresh.
constexpr double kShortestStint = 1000000, kLongestStint = 20000000;
// What a question costs beyond its search, so that a run of easy ones also ends a stint.
constexpr double kTicksPerQuestion = 10000;
// The effort for cores, over that for better models: when the relaxation's bound is far better, and beside threads.
constexpr double kOutdoneShare = 1.0 / 20, kDelegatingShare = 8;
constexpr double kOutdoneLag = 3, kHopelessLag = 8;
}  // namespace

void Turns::begin() {
  roundTicks_ = kernel_.options.firstRound;
  end_ =
      kernel_.counters.ticks + (leftAside_ = roundTicks_ + uint64_t{kernel_.theory.size()} * kernel_.options.patience);
}

void Turns::noteQuestion() {
  const uint64_t now = askedAt_ = kernel_.counters.ticks;
  const bool wasAside = std::exchange(isAside_, aim_.isSet() && !aim_.isPursued());
  if (isAside_ && !wasAside) leftAside_ = end_ - std::min(end_, now);
  if (wasAside && !isAside_) end_ = now + leftAside_;
  if (!aim_.isSet()) dropRelaxation();
}

void Turns::noteAim() {
  stint_ = {};
  noteQuestion();
  dropRelaxation();
}

void Turns::dropRelaxation() {
  branchAndCut_.reset();
  relaxationCredit_ = std::min<int64_t>(relaxationCredit_, kernel_.counters.relaxationTicks);
  if (turn_ == Turn::kRelaxation || turn_ == Turn::kRepair) resumeSearch(roundTicks_);
}

void Turns::noteBound() {
  if (branchAndCut_) branchAndCut_->publish();
}

void Turns::preprocessIfDue() {
  // It is not worth the loss of a tree that is doing well.
  if (!preprocessing_.isDue() || (branchAndCut_ && branchAndCut_->isLeading())) return;
  branchAndCut_.reset();
  preprocessing_.run();
}

uint32_t Turns::beginRelaxation() {
  const bool isTooLarge = kernel_.theory.size() > kLargestRelaxed || kernel_.path.size() > kLongestRelaxedPath;
  if (isTooLarge || kernel_.options.linearShare == 0 || kernel_.assignment.isExhausted()) return 0;
  // A question that has not lasted will probably be answered before the relaxation could help.
  if (!aim_.isSet() && 2 * (kernel_.counters.ticks - askedAt_) < roundTicks_) return 0;
  if (!branchAndCut_) branchAndCut_.emplace(kernel_, aim_);
  if (branchAndCut_->share() == 0) return 0;
  // Small shares are saved up until they cover the set-up.
  relaxationCredit_ += roundTicks_ * branchAndCut_->share() / 100;
  const int64_t available = relaxationCredit_ - kernel_.counters.relaxationTicks;
  return available > int64_t(branchAndCut_->hasBegun() ? 0 : branchAndCut_->setUpTicks())
             ? 100 * available / roundTicks_
             : 0;
}

void Turns::next() {
  kernel_.backtrack(0);
  uint32_t share = 100;
  if (turn_ == Turn::kClauses) {
    preprocessIfDue();
    // The kinds of search that make their own decisions would override the domain heuristic.
    const bool isBiased = kernel_.decisions.isBiased();
    turn_ = isBiased ? Turn::kCutting : Turn::kRelaxation;
    share = isBiased ? cuttingPlanes_.beginTurn() : beginRelaxation();
  } else if (turn_ == Turn::kRelaxation) {
    turn_ = Turn::kRepair;
    share = repair_.beginTurn();
  } else if (turn_ == Turn::kRepair) {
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

Plan Turns::plan(const Gaps& gaps, bool hasRunOut, bool hasThreads) {
  auto& [seeksCores, ticks, start, spent, owed] = stint_;
  const double now = kernel_.counters.ticks, lag = gaps.ofCores / gaps.least;
  bool areCoresHopeless = false;
  if (hasRunOut || now - start >= ticks) {
    const double used = ticks == 0 ? 0 : std::max(ticks, now - start);
    const double share = lag <= kOutdoneLag ? (hasThreads ? kDelegatingShare : 1) / std::max(1.0, lag) : kOutdoneShare;
    areCoresHopeless = seeksCores && lag > kHopelessLag;
    owed += seeksCores ? -used : used * share;
    spent += used;
    seeksCores = owed > 0;
    ticks = std::clamp(spent / 10, kShortestStint, kLongestStint);
    if (seeksCores) ticks = std::min(ticks, owed);
    start = now;
  }
  const double left = std::ceil(ticks - (now - start));
  start -= kTicksPerQuestion;
  return {seeksCores, static_cast<uint32_t>(left), areCoresHopeless};
}

void Turns::walk(uint64_t ticks) {
  walkSucceeded_ = walking_.walk(std::min(ticks, end_ - kernel_.counters.ticks));
  if (walkSucceeded_) end_ = kernel_.counters.ticks;
  if (isOver()) walking_.endTurn();
}

bool Turns::steer(uint64_t tickLimit) {
  if (turn_ == Turn::kRepair) return repair_.step();
  const Step step = branchAndCut_->step(std::min(tickLimit, end_));
  if (step == Step::kDone) resumeSearch(0);
  return step != Step::kConflict;
}

void Turns::resumeSearch(uint64_t ticks) {
  if (turn_ != Turn::kCutting) turn_ = Turn::kClauses;
  end_ = std::max(end_, kernel_.counters.ticks + ticks);
}

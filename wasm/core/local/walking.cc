#include "walking.h"

#include "probsat.h"
#include "walker.h"

namespace {
// A walk gets its whole share while it is this close to a model, unless it has come no closer for so many turns.
constexpr uint32_t kClose = 3, kPatience = 4;
}  // namespace

uint32_t Walking::beginTurn() {
  const bool wantsCircuit = kernel_.isRichInWeights();
  const uint32_t share = wantsCircuit ? kernel_.options.walkShare : kernel_.options.flipShare;
  // It cannot see loops, and its models would mostly be rejected.
  if (kernel_.propagatorsMayReject()) return 0;
  if (share == 0 || kernel_.isTooLargeToCopy() || !kernel_.enterAssumptions()) return 0;
  const bool isFirst = !walker_;
  const uint64_t version = kernel_.theory.version() + kernel_.path.version();
  if (isFirst || walksCircuit_ != wantsCircuit || version_ != version) {
    walker_.reset();
    walker_.reset(wantsCircuit ? static_cast<LocalSearch*>(new Walker(kernel_)) : new ProbSat(kernel_));
    walksCircuit_ = wantsCircuit;
    version_ = version;
    fewestViolated_ = UINT32_MAX;
  }
  kernel_.backtrack(0, false);
  if (!walker_->isUsable() || walker_->hasSucceeded()) return 0;
  idleTurns_ = walker_->fewestViolated() < fewestViolated_ ? 0 : idleTurns_ + 1;
  fewestViolated_ = walker_->fewestViolated();
  if (!isFirst && fewestViolated_ > kClose) return share / 8 + 1;
  return idleTurns_ < kPatience ? share : share / 3 + 1;
}

bool Walking::walk(uint64_t ticks) {
  const uint64_t start = kernel_.counters.ticks;
  walker_->walk(ticks);
  kernel_.counters.walkTicks += kernel_.counters.ticks - start;
  return walker_->hasSucceeded();
}

void Walking::endTurn() {
  const bool solved = walker_->hasSucceeded();
  kernel_.counters.walkModels += solved;
  for (Var variable = 2; variable < kernel_.assignment.variableCount(); variable++) {
    const int8_t phase = walker_->bestPhase(variable);
    if (phase == 0) continue;
    const Lit literal = kernel_.variables.representative(positive(variable) + (phase < 0));
    if (solved) kernel_.decisions.follow(literal);
    if (solved || kernel_.options.walkPhases) kernel_.decisions.recommend(literal);
  }
}

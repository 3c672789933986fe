#include "decisions.h"

namespace {
// After a step with this many new variables, activities decay faster by up to this many percent, for this long: what
// mattered in earlier steps is a poor guide.
constexpr uint32_t kSmallestStep = 50, kExtraDecay = 10, kSettlingConflicts = 40000;
}  // namespace

void Decisions::reserveVariables(Var count) {
  for (Var variable = savedPhase_.size(); variable < count; variable++) order_.addVariable(variable);
  initialPhase_.resize(count, -1);
  savedPhase_.resize(count, -1);
  targetPhase_.resize(count);
  bestPhase_.resize(count);
}

void Decisions::begin() {
  stable_ = context_.options.mode == 2;
  nextRephase_ = context_.options.rephaseConflicts;
}

// Favours variables that propagate much whichever value they take. The next conflict outweighs all of it.
void Decisions::orderNewVariables(const Constraints& constraints) {
  const Options& options = context_.options;
  const Var count = assignment_.variableCount();
  if (firstUnordered_ > 2 && count >= firstUnordered_ + kSmallestStep)
    settledAt_ = context_.counters.conflicts + kSettlingConflicts;
  auto reach = [&](Lit literal) { return 1.0f + constraints.reachOf(literal); };
  for (Var variable = std::exchange(firstUnordered_, count); variable < count; variable++) {
    float score = options.initialOrder ? reach(positive(variable)) * reach(negation(positive(variable))) : 1;
    // Later variables win ties, which leaves earlier atoms to be the true ones in the first answer.
    score *= 1 + (options.seed != 0 ? context_.random.fraction() : 0.001f * variable / count);
    order_.bump(variable, 0.5f * score / (score + 1000));
  }
}

void Decisions::hint(Lit literal, bool setsPhase, float activity) {
  if (setsPhase)
    initialPhase_[varOf(literal)] = savedPhase_[varOf(literal)] = phaseOf(literal), targetPhase_[varOf(literal)] = 0;
  if (activity > 0) order_.bump(varOf(literal), activity);
}

void Decisions::diversify(uint32_t member) {
  stable_ = context_.options.mode == 2;
  for (Var variable = 2; variable < savedPhase_.size(); variable++) {
    order_.bump(variable, member > 1 ? 4 * context_.random.fraction() : 0);
    savedPhase_[variable] = member % 4 == 2 ? -initialPhase_[variable] : initialPhase_[variable];
  }
  forgetTarget();
}

void Decisions::switchMode() {
  stable_ = !stable_;
  targetSize_ = 0;
}

Lit Decisions::choose() {
  while (!assignment_.isFree(positive(order_.top()))) order_.pop();
  const Var variable = order_.top();
  if (const int32_t sign = order_.signOf(variable)) return positive(variable) + (sign < 0);
  const bool followTarget = context_.options.targetPhase > !stable_ && targetPhase_[variable] != 0;
  const int8_t phase = followTarget ? targetPhase_[variable] : savedPhase_[variable];
  return positive(variable) + (phase < 0);
}

void Decisions::decay() {
  const uint64_t unsettled = settledAt_ - std::min(settledAt_, context_.counters.conflicts);
  order_.decay(stable_ ? context_.options.stableDecay
                       : context_.options.focusedDecay - kExtraDecay * unsettled / kSettlingConflicts);
}

void Decisions::follow(Lit literal) {
  savedPhase_[varOf(literal)] = targetPhase_[varOf(literal)] = phaseOf(literal);
  nextRephase_ = std::max(nextRephase_, context_.counters.conflicts + 1);
}

// Pre: the current level is in conflict, and the levels below it are not.
void Decisions::rememberTargetPhases() {
  if (context_.options.targetPhase <= !stable_) return;
  const Vec<Lit>& trail = assignment_.trail();
  const uint32_t size = assignment_.endOf(assignment_.level() - 1);
  auto remember = [&](Vec<int8_t>& phases, uint32_t& record) {
    if (size <= record) return;
    record = size;
    for (uint32_t i = assignment_.endOf(0); i < size; i++) phases[varOf(trail[i])] = phaseOf(trail[i]);
  };
  remember(targetPhase_, targetSize_);
  remember(bestPhase_, bestSize_);
}

void Decisions::forgetTarget() {
  targetPhase_.fill(0);
  targetSize_ = 0;
}

// Returns by turns to the best assignment met and to the initial phases.
void Decisions::rephase() {
  const bool toBest = ++rephases_ % 2 == 1;
  for (Var variable = 0; variable < savedPhase_.size(); variable++) {
    const int8_t phase = toBest ? bestPhase_[variable] : initialPhase_[variable];
    if (phase != 0) savedPhase_[variable] = phase;
  }
  forgetTarget();
  if (toBest) bestSize_ = 0;
  nextRephase_ = context_.counters.conflicts + uint64_t{rephases_ + 1} * context_.options.rephaseConflicts;
}

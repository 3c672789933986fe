// Shares the effort. Each round gives a turn to clause learning, then to local search and cutting planes.
// Nothing but clause learning runs before the first round ends, so that easy programs pay for nothing else.
#include "eliminate.h"
#include "probsat.h"
#include "walker.h"

namespace {
// Steps that cannot pause get at most this much, about half a second, so that limits still hold.
constexpr uint64_t kLongestStep = 20000000;
constexpr uint32_t kLargestRelaxation = 2000000;
}  // namespace

bool Solver::settle() {
  if (!exhausted_ && !propagate()) addUnit(kFalse);
  return !exhausted_;
}

void Solver::preprocess() {
  const uint64_t effort = std::min(kLongestStep / 4, counters.ticks + 100 * uint64_t{variableCount()});
  auto step = [&](bool enabled, auto technique) {
    while (enabled && settle() && unitsAtRebuild_ != trail_.size() + retired_) rebuildConstraints();
    if (enabled && settle()) technique();
  };
  step(options.probe, [&] { probe(effort / 2); });
  step(options.equivalences, [&] { mergeEquivalents(); });
  step(options.smallestGroup > 2, [&] { detectGroups(effort); });
  step(options.eliminate, [&] { Eliminator(*this).run(2 * effort); });
}

// Decides the assumptions, for techniques that take them as given. Returns false if they are many, or fail.
bool Solver::enterAssumptions() {
  backtrack(0);
  if (forced_.size() > 1 || forced_.size() > assumptions_.size() || !settle()) return false;
  if (forced_.empty() || isTrue(representative(forced_[0].literal))) return true;
  if (isFalse(representative(forced_[0].literal))) return false;
  decide(representative(forced_[0].literal));
  if (propagateConstraints()) return true;
  backtrack(0, false);
  return false;
}

// Tightens the bound on the objective, and once each other long sum, longest first.
void Solver::relax(uint64_t ticks) {
  const uint64_t limit = counters.ticks + ticks;
  Vec<uint32_t> targets;
  for (uint32_t i = 0; i < linears_.size(); i++) {
    const Linear& linear = linears_[i];
    const bool isLong = linear.terms.size() >= static_cast<uint32_t>(options.relaxTerms);
    if (isLong && !linear.learnt && !linear.isBound && !linear.relaxed) targets.push(i);
  }
  if ((targets.empty() && !boundIsNew_) || !enterAssumptions()) return;
  targets.sort([&](uint32_t a, uint32_t b) { return linears_[a].terms.size() > linears_[b].terms.size(); });
  Relaxation relaxation(*this);
  const bool tightensBound = std::exchange(boundIsNew_, false);
  if (tightensBound) boundTightening_ = relaxation.tighten(bound_, ticks);
  Vec<Inequality> tightened;
  for (uint32_t i = 0; i < targets.size() && counters.ticks < limit; i++) {
    Linear& target = linears_[targets[i]];
    target.relaxed = true;
    tightened.push({});
    if (!relaxation.tighten(target, ticks).applyTo(target, tightened.back())) tightened.pop();
  }
  counters.tightened += tightened.size();
  backtrack(0, false);
  const uint32_t first = linears_.size();
  for (Inequality& inequality : tightened) addInequality(std::move(inequality));
  for (uint32_t i = first; i < linears_.size(); i++) linears_[i].relaxed = true;
  if (tightensBound) replaceBound();
}

void Solver::walk(uint64_t ticks) {
  walker_->walk(std::min(ticks, turnEnd_ - counters.ticks));
  const bool solved = walker_->hasSucceeded();
  if (!solved && counters.ticks < turnEnd_) return;
  walkSucceeded_ = solved;
  counters.walkModels += solved;
  if (solved) turnEnd_ = counters.ticks;
  for (Var variable = 2; variable < variableCount(); variable++) {
    const Lit literal = representative(positive(variable));
    const int8_t phase = isNegative(literal) ? -walker_->bestPhase(variable) : walker_->bestPhase(variable);
    if (phase == 0) continue;
    if (solved) savedPhase_[varOf(literal)] = targetPhase_[varOf(literal)] = phase;
    if (solved || options.walkPhases) bestPhase_[varOf(literal)] = phase;
  }
  if (solved) nextRephase_ = std::max<uint64_t>(nextRephase_, counters.conflicts + 1);
}

// Returns the turn's share of the round, in percent.
uint32_t Solver::beginWalking() {
  const bool wantsCircuit = isWeightHeavy();
  const uint32_t share = wantsCircuit ? options.walkShare : options.flipShare;
  // It cannot see loops, and its models would mostly be rejected.
  if (!propagators_.empty() || share == 0 || !enterAssumptions()) return 0;
  const bool isFirst = !walker_;
  if (isFirst || walksCircuit_ != wantsCircuit || walkerVersion_ != journal_.version() + assumptionChanges_) {
    delete walker_;
    walker_ = wantsCircuit ? static_cast<LocalSearch*>(new Walker(*this)) : new ProbSat(*this);
    walksCircuit_ = wantsCircuit;
    walkerVersion_ = journal_.version() + assumptionChanges_;
  }
  backtrack(0, false);
  if (!walker_->isUsable() || walker_->hasSucceeded()) return 0;
  return isFirst || walker_->fewestViolated() <= 3 ? share : share / 8 + 1;
}

uint32_t Solver::beginCutting() {
  if (options.cutShare == 0 || (linears_.empty() && groups_.empty())) return 0;
  // Cutting planes pay where they jump back further than the clause from the same conflict.
  const bool pays = 100 * cutsAhead_ >= cutsTried_ * options.cutPercent;
  cutsAhead_ = cutsTried_ = 0;
  return pays ? options.cutShare : options.cutShare / 16 + 1;
}

bool Solver::isWeightHeavy() const {
  uint64_t terms = 0;
  for (const Linear& linear : linears_) terms += linear.learnt ? 0 : linear.terms.size();
  const uint64_t open = variableCount() - retired_ - (level() ? levels_[0].trailStart : trail_.size());
  return terms > 0 && 100 * terms >= open * options.richTerms;
}

void Solver::nextTurn() {
  backtrack(0);
  uint32_t share = 100;
  if (turn_ == Turn::kClauses) {
    if (rounds_++ == 0) preprocess();
    if (options.relaxPercent > 0 && journal_.size() < kLargestRelaxation && !exhausted_)
      relax(std::min(kLongestStep, 2 * roundTicks_));
    turn_ = Turn::kWalking;
    share = beginWalking();
  } else if (turn_ == Turn::kWalking && !walkSucceeded_) {
    turn_ = Turn::kCutting;
    share = beginCutting();
  } else {
    if (turn_ == Turn::kCutting) reduceLinears(options.keptLinears);
    if (!std::exchange(walkSucceeded_, false)) roundTicks_ += roundTicks_ / 2 + 1;
    turn_ = Turn::kClauses;
  }
  turnEnd_ = counters.ticks + roundTicks_ * share / 100 + (turn_ == Turn::kClauses);
}

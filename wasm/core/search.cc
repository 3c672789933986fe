// The main loop.
#include "solver.h"

void Solver::assume(const int32_t* literals, uint32_t count) {
  // Levels whose assumptions are unchanged need not be undone.
  uint32_t same = 0;
  while (same < count && same < assumptions_.size() && assumptions_[same] == literals[same]) same++;
  backtrack(same);
  assumptions_.shrink(same);
  forced_.shrink(same);
  for (uint32_t i = same; i < count; i++) {
    assumptions_.push(literals[i]);
    forced_.push({checked(literals[i]), false});
  }
  assumptionChanges_++;
  pathExhausted_ = false;
}

void Solver::prepare() {
  prepared_ = true;
  random = Random(options.seed);
  if (!propagateConstraints()) return addUnit(kFalse);
  rebuildConstraints();
  for (Propagator* propagator : propagators_) propagator->attach();
  setInitialOrder();
  stable_ = options.mode == 2;
  // Over sums, a shrunk clause forgets which terms mattered, and search takes more conflicts.
  shrinks_ = options.shrink > isWeightHeavy();
  modeTicks_ = ticksAtReduce_ = counters.ticks;
  nextModeSwitch_ = options.modeConflicts;
  nextReduce_ = options.reduceConflicts;
  nextRephase_ = options.rephaseConflicts;
  roundTicks_ = options.firstRound;
  turnEnd_ = counters.ticks + roundTicks_ + uint64_t{journal_.size()} * options.patience;
}

Status Solver::search(uint64_t ticks, uint64_t conflicts) {
  const uint64_t tickLimit = counters.ticks + ticks;
  const uint64_t conflictLimit = counters.conflicts + conflicts;
  core_.clear();
  if (!prepared_ && !exhausted_) prepare();
  while (!exhausted_ && !pathExhausted_) {
    if (!propagate()) {
      learnFromConflict();
    } else if (counters.ticks > tickLimit || counters.conflicts >= conflictLimit) {
      return Status::kPaused;
    } else if (counters.ticks >= turnEnd_) {
      nextTurn();
    } else if (turn_ == Turn::kWalking) {
      walk(tickLimit - counters.ticks + 1);
    } else if (level() < forced_.size()) {
      if (!decideForced()) return Status::kUnsatisfiable;
    } else if (trail_.size() + retired_ == variableCount()) {
      const Status status = finalCheck_ ? finalCheck_->check(tickLimit - counters.ticks + 1) : Status::kSatisfiable;
      if (status == Status::kSatisfiable && skipModel()) continue;
      if (status == Status::kSatisfiable) saveModel();
      if (status != Status::kUnsatisfiable) return status;
      learnFromConflict(true);
    } else if (counters.conflicts >= nextReduce_) {
      maintain();
    } else if (learntLinears_ > static_cast<uint32_t>(options.mostLinears)) {
      reduceLinears(options.mostLinears / 2);
    } else if (options.rephaseConflicts != 0 && counters.conflicts >= nextRephase_) {
      rephase();
    } else if (restartIsDue()) {
      restart();
      importIfDue();
    } else {
      counters.choices++;
      decide(chooseLiteral());
    }
  }
  core_ = exhausted_ ? Vec<int32_t>() : assumptions_;
  return Status::kUnsatisfiable;
}

void Solver::maintain() {
  backtrack(0);
  const uint64_t searched = counters.ticks - ticksAtReduce_;
  if (!reducesForModels_) vivify(searched * options.vivifyEffort / 100);
  if (!exhausted_) reduce();
  if (std::exchange(reducesForModels_, false)) reductions_ = 0;
  clausesAtReduce_ = clauses_.size();
  ticksAtReduce_ = counters.ticks;
  nextReduce_ = counters.conflicts + options.reduceConflicts * __builtin_sqrt(++reductions_ + 1);
}

// Returns false if the assumptions cannot hold, and then sets core_.
bool Solver::decideForced() {
  const Lit literal = representative(forced_[level()].literal);
  counters.ticks++;
  if (!isFalse(literal)) {
    newLevel();
    if (isFree(literal)) assign(literal, {});
    return true;
  }
  if (level() >= assumptions_.size()) {
    forced_.shrink(level() + 1);
    flipPath();
    return true;
  }
  Vec<Lit> decisions;
  findDecisionsBehind({literal}, decisions);
  decisions.sort([&](Lit a, Lit b) { return levelOf(a) < levelOf(b); });
  for (Lit decision : decisions) core_.push(assumptions_[levelOf(decision) - 1]);
  core_.push(assumptions_[level()]);
  return false;
}

void Solver::saveModel() {
  for (Var variable = 1; variable < variableCount(); variable++) model_[variable] = isTrue(representative_[variable]);
  if (eliminations_.empty()) return;
  auto holds = [&](Lit literal) {
    return model_[varOf(representative(literal))] != isNegative(representative(literal));
  };
  for (uint32_t i = eliminations_.size(); i-- > 0;) {
    bool needed = false, satisfied = false;
    for (Lit literal : eliminations_[i].clauses) {
      needed |= literal == kNoLit && !satisfied;
      satisfied = literal != kNoLit && (satisfied || holds(literal));
    }
    model_[eliminations_[i].variable] = needed;
  }
  for (Var variable = 1; variable < variableCount(); variable++) model_[variable] = holds(positive(variable));
}

#include "solver.h"

void Solver::assume(const int32_t* literals, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) mentioned(literals[i]);
  kernel.backtrack(kernel.path.assume(literals, count));
  turns_.noteQuestion();
}

void Solver::prepare() {
  prepared_ = true;
  kernel.random = Random(kernel.options.seed);
  if (!kernel.constraints.propagate()) return kernel.assignment.addUnit(kFalse);
  kernel.constraints.compact();
  kernel.attachPropagators();
  kernel.decisions.begin();
  // Over sums, a shrunk clause forgets which terms mattered, and search takes more conflicts.
  analysis_.setShrinking(kernel.options.shrink > kernel.isRichInWeights());
  restarts_.begin();
  reduction_.begin();
  turns_.begin();
}

Status Solver::search(uint64_t ticks, uint64_t conflicts) {
  Counters& counters = kernel.counters;
  Assignment& assignment = kernel.assignment;
  const uint64_t tickLimit = counters.ticks + ticks;
  const uint64_t conflictLimit = counters.conflicts + conflicts;
  failed_.clear();
  if (!prepared_ && !assignment.isExhausted()) prepare();
  kernel.decisions.orderNewVariables(kernel.constraints);
  while (!assignment.isExhausted() && !kernel.path.isExhausted()) {
    if (!kernel.propagate()) {
      learnFromConflict();
      // Conflicts may follow each other down thousands of levels. Only so long a run is interrupted.
      if (turns_.isOver(kLongestAnalysis) && !assignment.isExhausted()) turns_.next();
      if (counters.ticks > tickLimit + kLongestAnalysis) return Status::kPaused;
    } else if (counters.ticks > tickLimit || counters.conflicts >= conflictLimit) {
      return Status::kPaused;
    } else if (turns_.isOver()) {
      turns_.next();
    } else if (turns_.current() == Turn::kWalking) {
      turns_.walk(tickLimit - counters.ticks + 1);
    } else if (assignment.level() < kernel.path.size()) {
      if (!decideForced()) return Status::kUnsatisfiable;
    } else if (assignment.freeCount() == 0) {
      const Status status = checkModel(tickLimit - counters.ticks + 1);
      if (status == Status::kSatisfiable && skipModel()) continue;
      if (status == Status::kSatisfiable) saveModel();
      if (status != Status::kUnsatisfiable) return status;
      learnFromConflict(true);
    } else if (reduction_.isDue()) {
      reduction_.run();
    } else if (cuttingPlanes_.hasTooMany()) {
      cuttingPlanes_.keepOnly(kernel.options.mostLinears / 2);
    } else if (turns_.steers()) {
      if (!turns_.steer(tickLimit)) learnFromConflict();
    } else if (kernel.decisions.isRephaseDue()) {
      kernel.backtrack(kernel.path.assumptions().size());
      kernel.decisions.rephase();
    } else if (restarts_.isDue()) {
      restarts_.restart();
      sharing.importIfDue();
    } else {
      counters.choices++;
      assignment.decide(kernel.decisions.choose());
    }
  }
  failed_ = assignment.isExhausted() ? Vec<int32_t>() : kernel.path.assumptions();
  return Status::kUnsatisfiable;
}

Status Solver::checkModel(uint64_t ticks) {
  for (FinalCheck* check : finalChecks_) {
    if (const Status status = check->check(ticks); status != Status::kSatisfiable) return status;
  }
  return Status::kSatisfiable;
}

void Solver::saveModel() {
  kernel.variables.writeModel(kernel.assignment, model_);
  kernel.counters.ticks += model_.size();
}

// A costly conflict is one that the final check has found.
void Solver::learnFromConflict(bool wasCostly) {
  kernel.counters.conflicts++;
  // A constraint learnt or added late can be in conflict below the current level.
  uint32_t level = 0;
  for (Lit literal : kernel.constraints.conflict()) level = std::max(level, kernel.assignment.levelOf(literal));
  kernel.backtrack(level);
  if (level == 0) return kernel.assignment.addUnit(kFalse);

  kernel.decisions.rememberTargetPhases();
  const bool cuts = turns_.current() == Turn::kCutting && cuttingPlanes_.analyse();
  const uint32_t glue = analysis_.analyse();
  Vec<Lit>& clause = analysis_.clause();
  restarts_.noteGlue(glue);
  sharing.offer(clause, glue, wasCostly);
  if (cuts) return cuttingPlanes_.learnBeside(clause, glue);
  kernel.backtrack(kernel.moveLatestToSecond(clause));
  kernel.constraints.assertClause(clause, glue);
}

// Returns false if the assumptions cannot hold, and then sets failed_.
bool Solver::decideForced() {
  Assignment& assignment = kernel.assignment;
  const Vec<int32_t>& assumptions = kernel.path.assumptions();
  const uint32_t level = assignment.level();
  const Lit literal = kernel.variables.representative(kernel.path[level]);
  kernel.counters.ticks++;
  if (!assignment.isFalse(literal)) {
    assignment.newLevel();
    if (assignment.isFree(literal)) assignment.assign(literal, {});
    return true;
  }
  if (level >= assumptions.size()) {
    kernel.backtrack(kernel.path.flip(level + 1));
    turns_.noteQuestion();
    return true;
  }
  Vec<Lit> decisions = analysis_.decisionsBehind({literal});
  decisions.sort([&](Lit a, Lit b) { return assignment.levelOf(a) < assignment.levelOf(b); });
  for (Lit decision : decisions) failed_.push(assumptions[assignment.levelOf(decision) - 1]);
  failed_.push(assumptions[level]);
  return false;
}

void Solver::adoptModel(const uint8_t* model, uint32_t count) {
  kernel.backtrack(0);
  for (Var variable = 2; variable < count; variable++) kernel.decisions.follow(positive(variable) + !model[variable]);
  // Nothing else may run first and change the phases.
  turns_.resumeSearch(kernel.theory.size());
}

void Solver::adoptFailure(const int32_t* literals, uint32_t count) {
  clause_.clear();
  for (uint32_t i = 0; i < count; i++) clause_.push(negation(mentioned(literals[i])));
  kernel.addClause(clause_, true, count);
  turns_.resumeSearch(0);
}

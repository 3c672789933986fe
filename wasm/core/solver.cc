#include "solver.h"

void Solver::assume(const int32_t* literals, uint32_t count) {
  kernel.backtrack(kernel.path.assume(mentioned(literals, count)));
  turns_.noteQuestion();
}

void Solver::prepare() {
  prepared_ = true;
  kernel.random = Random(kernel.options.seed);
  if (!kernel.constraints.propagate()) return kernel.constraints.refute();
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
      if (turns_.isOver(kernel.longestAnalysis) && !assignment.isExhausted()) turns_.next();
      if (counters.ticks > tickLimit + kernel.longestAnalysis) return Status::kPaused;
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
      learnFromConflict(Origin::kRejection);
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
  if (assignment.isExhausted()) return Status::kUnsatisfiable;
  for (Lit literal : kernel.path.assumptions()) failed_.push(kernel.numbering.outer(literal));
  return Status::kUnsatisfiable;
}

Status Solver::checkModel(uint64_t ticks) {
  for (FinalCheck* check : finalChecks_) {
    if (const Status status = check->check(ticks); status != Status::kSatisfiable) return status;
  }
  return Status::kSatisfiable;
}

void Solver::saveModel() {
  const Numbering& numbering = kernel.numbering;
  model_.resize(kernel.assignment.variableCount());
  kernel.variables.writeModel(kernel.assignment, model_);
  kernel.counters.ticks += model_.size();
  if (!numbering.hasOwn()) return;
  outerModel_.resize(numbering.outerCount());
  for (Var variable = 1; variable < outerModel_.size(); variable++)
    outerModel_[variable] = model_[varOf(numbering.inner(variable))];
}

void Solver::learnFromConflict(Origin origin) {
  kernel.counters.conflicts++;
  // A constraint learnt or added late can be in conflict below the current level.
  uint32_t level = 0;
  for (Lit literal : kernel.constraints.conflict()) level = std::max(level, kernel.assignment.levelOf(literal));
  kernel.backtrack(level);
  if (level == 0) return kernel.constraints.refute();

  kernel.decisions.rememberTargetPhases();
  const bool cuts = turns_.current() == Turn::kCutting && cuttingPlanes_.analyse();
  const uint32_t glue = analysis_.analyse();
  Vec<Lit>& clause = analysis_.clause();
  restarts_.noteGlue(glue);
  const Derivation derivation{origin, kernel.derivations.byConflict(clause), glue};
  if (cuts) return cuttingPlanes_.learnBeside(clause, derivation);
  kernel.backtrack(kernel.moveLatestToSecond(clause));
  kernel.constraints.learnClause(clause, derivation);
}

// Returns false if the assumptions cannot hold, and then sets failed_.
bool Solver::decideForced() {
  Assignment& assignment = kernel.assignment;
  const Vec<Lit>& assumptions = kernel.path.assumptions();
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
  for (uint32_t at : levelsBehind(literal)) failed_.push(kernel.numbering.outer(assumptions[at - 1]));
  failed_.push(kernel.numbering.outer(assumptions[level]));
  return false;
}

// Of the decisions that have made the literal false, in their order.
Vec<uint32_t> Solver::levelsBehind(Lit failed) {
  Vec<Lit> clause = analysis_.decisionsBehind({failed});
  Vec<uint32_t> levels;
  for (Lit& literal : clause) levels.push(kernel.assignment.levelOf(literal = negation(literal)));
  levels.sort(std::less());
  if (Derivations& derivations = kernel.derivations; derivations.isHeard()) {
    clause.push(negation(failed));
    derivations.claim(atLeastOne(clause), {Origin::kConflict, derivations.byImplying(clause, {&clause.back(), 1})});
  }
  return levels;
}

// One pass decides them all and skips those that are false by then, so the subsets may overlap.
Vec<int32_t> Solver::failingSubsets(const int32_t* literals, uint32_t count) {
  Assignment& assignment = kernel.assignment;
  const Vec<Lit> inner = mentioned(literals, count);
  const uint64_t limit = kernel.counters.ticks + kLongestStep / 4;
  Vec<int32_t> subsets, decided;
  kernel.backtrack(0);
  for (uint32_t i = 0; i < count && (i > 0 || kernel.settle()) && kernel.counters.ticks++ < limit; i++) {
    const Lit literal = kernel.variables.representative(inner[i]);
    if (assignment.isFalse(literal)) {
      for (uint32_t at : levelsBehind(literal)) subsets.push(decided[at - 1]);
      subsets.append(std::initializer_list<int32_t>{literals[i], 0});
    } else if (assignment.isFree(literal)) {
      assignment.decide(literal);
      kernel.constraints.propagate() ? decided.push(literals[i]) : kernel.backtrack(decided.size(), false);
    }
  }
  kernel.backtrack(0, false);
  return subsets;
}

void Solver::adoptModel(const uint8_t* model, uint32_t count) {
  kernel.backtrack(0);
  for (Var variable = 2; variable < count; variable++)
    kernel.decisions.follow(kernel.numbering.inner(variable) + !model[variable]);
  // Nothing else may run first and change the phases.
  turns_.resumeSearch(kernel.theory.size());
}

void Solver::adoptFailure(const int32_t* literals, uint32_t count) {
  clause_ = mentioned(literals, count);
  for (Lit& literal : clause_) literal = negation(literal);
  kernel.constraints.addClause(clause_, {Origin::kOtherThread, {}, count});
  turns_.resumeSearch(0);
}

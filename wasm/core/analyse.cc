// Learning a clause from a conflict: the first unique implication point, minimised (Sörensson and Biere 2009).
#include "solver.h"

namespace {
constexpr uint32_t kDeepestMinimisation = 200;
constexpr uint32_t kMiddleTierGlue = 6;
}  // namespace

void Solver::learnFromConflict(bool wasCostly) {
  counters.conflicts++;
  // A constraint learnt or added late can be in conflict below the current level.
  uint32_t conflictLevel = 0;
  for (Lit literal : conflict_) conflictLevel = std::max(conflictLevel, levelOf(literal));
  backtrack(conflictLevel);
  if (conflictLevel == 0) return addUnit(kFalse);

  rememberTargetPhases();
  Inequality cut;
  const uint32_t cutLevel = turn_ == Turn::kCutting ? cuttingPlanes_.analyse(cut) : 0;
  deriveFirstUip();
  const uint32_t glue = glueOf(learnt_.begin() + 1, learnt_.end());
  for (Var variable : marked_) order_.bump(variable);
  if (options.minimise) minimiseLearnt();
  if (shrinks_) shrinkLearnt();
  bumpAnalysed();
  clearMarks();
  noteGlue(glue);
  counters.learntLiterals += learnt_.size();
  offer(learnt_, glue, wasCostly);
  if (turn_ == Turn::kCutting) return learnWithCut(std::move(cut), cutLevel, glue);
  backtrack(moveLatestToSecond(learnt_));
  assertClause(learnt_, glue);
}

// Learns the cut beside the clause, unless it is itself a clause and no better, and jumps as far as either allows.
void Solver::learnWithCut(Inequality cut, uint32_t cutLevel, uint32_t glue) {
  const uint32_t clauseLevel = moveLatestToSecond(learnt_);
  const bool isClause = !cut.terms.empty() && cut.terms.back().weight == cut.degree;
  const bool isAhead = cutLevel < clauseLevel;
  cutsTried_++;
  cutsAhead_ += isAhead && !isClause;
  counters.cutsAhead += isAhead && !isClause;
  backtrack(std::min(cutLevel, clauseLevel));
  if (!isAhead) {
    assertClause(learnt_, glue);
  } else if (learnt_.size() == 2) {
    attachBinary(learnt_[0], learnt_[1]);
  } else {
    newClause(learnt_, true, glue);
  }
  if (isClause && !isAhead) return;
  counters.cuts++;
  learntLinears_++;
  if (level() == 0) return addInequality(std::move(cut), true);
  Linear linear{std::move(cut)};
  linear.learnt = true;
  linear.lastUsed = counters.conflicts;
  [[maybe_unused]] const bool consistent = propagateLinear(attachLinear(std::move(linear)));
  assert(consistent);
}

// Post: learnt_ starts with its only literal of the current level, and the variables met are marked.
void Solver::deriveFirstUip() {
  learnt_.resize(1);
  uint32_t open = 0;
  auto analyse = [&](Lit literal) {
    if (marks_[varOf(literal)] || levelOf(literal) == 0) return true;
    mark(varOf(literal), kAnalysed);
    if (levelOf(literal) == level()) {
      open++;
    } else {
      learnt_.push(literal);
    }
    return true;
  };
  noteUse(conflictSource_);
  for (Lit literal : conflict_) analyse(literal);
  for (uint32_t position = trail_.size();;) {
    while (!marks_[varOf(trail_[--position])]) continue;
    const Var variable = varOf(trail_[position]);
    if (--open == 0) {
      learnt_[0] = negation(trail_[position]);
      return;
    }
    noteUse(assigned_[variable].reason);
    everyAntecedent(variable, analyse);
  }
}

void Solver::noteUse(Reason reason) {
  counters.ticks++;
  if (reason.kind == Reason::kLinear) linears_[reason.index].lastUsed = counters.conflicts;
  if (reason.kind != Reason::kClause) return;
  Clause& clause = arena_[reason.index];
  if (!clause.learnt) return;
  if (clause.glue > 2) clause.glue = std::min<uint32_t>(clause.glue, glueOf(clause.begin(), clause.end()));
  clause.lease = clause.glue <= kMiddleTierGlue ? 2 : 1;
}

// The number of levels among the literals (Audemard and Simon 2009). Post: those levels carry the current stamp.
uint32_t Solver::glueOf(const Lit* begin, const Lit* end) {
  if (levelStamps_.size() <= level()) levelStamps_.resize(level() + 1);
  stamp_++;
  // Assumptions hold throughout a search, like units.
  const uint32_t lastUncounted = options.assumedGlue == 2 ? 0 : assumptions_.size();
  uint32_t glue = 0;
  for (const Lit* literal = begin; literal != end; literal++) {
    const uint32_t at = levelOf(*literal);
    glue += levelStamps_[at] != stamp_ && at > lastUncounted;
    levelStamps_[at] = stamp_;
  }
  return glue;
}

// Pre: the levels of learnt_ carry the current stamp.
void Solver::minimiseLearnt() {
  uint32_t size = 1;
  for (uint32_t i = 1; i < learnt_.size(); i++) {
    if (!isImpliedByLearnt(varOf(learnt_[i]), 0)) learnt_[size++] = learnt_[i];
  }
  learnt_.shrink(size);
}

bool Solver::isImpliedByLearnt(Var variable, uint32_t depth) {
  const Assigned& entry = assigned_[variable];
  if (entry.reason.kind == Reason::kNone || levelStamps_[entry.level] != stamp_) return false;
  if (depth > kDeepestMinimisation) return false;
  counters.ticks++;
  const bool implied = everyAntecedent(variable, [&](Lit literal) {
    const uint8_t known = marks_[varOf(literal)];
    if (known) return known != kNotImplied;
    return levelOf(literal) == 0 || isImpliedByLearnt(varOf(literal), depth + 1);
  });
  if (depth > 0) mark(variable, implied ? kImplied : kNotImplied);
  return implied;
}

// Bumps the reason side too (Liang et al. 2016), where reasons are short enough for that to be cheap.
void Solver::bumpAnalysed() {
  for (uint32_t i = 1; options.bumpReasons && stable_ && i < learnt_.size(); i++) {
    const Reason::Kind kind = assigned_[varOf(learnt_[i])].reason.kind;
    if (kind == Reason::kNone || kind == Reason::kLinear || kind == Reason::kStored) continue;
    everyAntecedent(varOf(learnt_[i]), [&](Lit literal) {
      if (marks_[varOf(literal)] == kAnalysed || levelOf(literal) == 0) return true;
      mark(varOf(literal), kAnalysed);
      order_.bump(varOf(literal));
      return true;
    });
  }
  order_.decay(stable_ ? options.stableDecay : options.focusedDecay);
}

// Makes the second literal fit to be watched. Returns the level at which the clause implies its first literal.
uint32_t Solver::moveLatestToSecond(Vec<Lit>& literals) {
  if (literals.size() == 1) return 0;
  auto earlier = [&](Lit a, Lit b) { return levelOf(a) < levelOf(b); };
  std::iter_swap(literals.begin() + 1, std::max_element(literals.begin() + 1, literals.end(), earlier));
  return levelOf(literals[1]);
}

// Pre: the first literal is free, and the others are false, the second being the latest.
void Solver::assertClause(Vec<Lit>& literals, uint32_t glue) {
  if (literals.size() == 1) return addUnit(literals[0]);
  if (literals.size() > 2) return assign(literals[0], {Reason::kClause, newClause(literals, true, glue)});
  attachBinary(literals[0], literals[1]);
  assign(literals[0], {Reason::kBinary, 0, literals[1]});
}

void Solver::findDecisionsBehind(const Vec<Lit>& literals, Vec<Lit>& decisions) {
  decisions.clear();
  auto reach = [&](Lit literal) {
    if (levelOf(literal) > 0) mark(varOf(literal), kAnalysed);
    return true;
  };
  for (Lit literal : literals) reach(literal);
  for (uint32_t i = 0; i < marked_.size(); i++) {
    const Assigned& entry = assigned_[marked_[i]];
    if (entry.reason.kind == Reason::kNone) {
      decisions.push(trail_[entry.position]);
    } else {
      everyAntecedent(marked_[i], reach);
    }
  }
  counters.ticks += marked_.size();
  clearMarks();
}

void Solver::clearMarks() {
  for (Var variable : marked_) marks_[variable] = kUnmarked;
  marked_.clear();
}

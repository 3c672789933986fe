#include "analysis.h"

namespace {
constexpr uint32_t kDeepestMinimisation = 200;
// Reading a longer sum for each literal costs more than a shorter clause saves.
constexpr uint32_t kLongestMinimised = 1000;
constexpr uint32_t kMiddleTierGlue = 6;
}  // namespace

void Analysis::begin() {
  marks_.resize(kernel_.assignment.variableCount());
  dueAt_ = kernel_.counters.ticks + kernel_.longestAnalysis;
}

uint32_t Analysis::analyse() {
  begin();
  deriveFirstUip();
  const uint32_t glue = kernel_.glueOf(learnt_.begin() + 1, learnt_.end());
  for (Var variable : marked_) kernel_.decisions.bump(variable);
  if (kernel_.options.minimise) minimise();
  if (shrinks_) shrink();
  if (kernel_.options.bumpReasons && kernel_.decisions.isStable()) bumpReasons();
  kernel_.decisions.decay();
  clearMarks();
  kernel_.counters.learntLiterals += learnt_.size();
  return glue;
}

// Post: the variables met are marked.
void Analysis::deriveFirstUip() {
  const Assignment& assignment = kernel_.assignment;
  const Vec<Lit>& trail = assignment.trail();
  learnt_.resize(1);
  uint32_t open = 0;
  auto meet = [&](Lit literal) {
    if (marks_[varOf(literal)] || assignment.levelOf(literal) == 0) return true;
    mark(varOf(literal), kAnalysed);
    if (assignment.levelOf(literal) == assignment.level()) {
      open++;
    } else {
      learnt_.push(literal);
    }
    return true;
  };
  // A sum implies heavier literals first, so what explains one of them explains those before it, back to the latest
  // antecedent. Without this, a long sum would be read once for each of its literals.
  uint32_t lastLinear = UINT32_MAX, lastAntecedent = 0;
  noteUse(kernel_.constraints.conflictSource());
  for (Lit literal : kernel_.constraints.conflict()) meet(literal);
  for (uint32_t position = trail.size();;) {
    while (!marks_[varOf(trail[--position])]) continue;
    const Var variable = varOf(trail[position]);
    if (--open == 0) {
      learnt_[0] = negation(trail[position]);
      return;
    }
    if (isOverdue() && !assignment.hasReason(assignment.decisionOf(assignment.level()))) return negateDecisions();
    const Reason reason = assignment.reasonOf(variable);
    noteUse(reason);
    if (reason.kind != Reason::kLinear) {
      kernel_.constraints.everyAntecedent(variable, meet);
    } else if (reason.index != lastLinear || position <= lastAntecedent) {
      lastLinear = reason.index;
      lastAntecedent = 0;
      kernel_.constraints.everyAntecedent(variable, [&](Lit literal) {
        lastAntecedent = std::max(lastAntecedent, assignment.positionOf(literal));
        return meet(literal);
      });
    }
  }
}

// Long sums that imply each other's literals by turns would be read once for each. This clause needs no reasons.
void Analysis::negateDecisions() {
  learnt_ = kernel_.assignment.decisions();
  for (Lit& literal : learnt_) literal = negation(literal);
  std::swap(learnt_[0], learnt_.back());
  kernel_.counters.ticks += learnt_.size();
  kernel_.counters.cutShort++;
}

void Analysis::noteUse(Reason reason) {
  kernel_.counters.ticks++;
  if (reason.kind == Reason::kLinear) kernel_.constraints.linear(reason.index).lastUsed = kernel_.counters.conflicts;
  if (reason.kind != Reason::kClause) return;
  Clause& clause = kernel_.constraints[reason.index];
  if (!clause.isLemma()) return;
  if (clause.glue > 2) clause.glue = std::min<uint32_t>(clause.glue, kernel_.glueOf(clause.begin(), clause.end()));
  clause.lease = clause.glue <= kMiddleTierGlue ? 2 : 1;
}

// Pre: the glue last counted is that of learnt_.
void Analysis::minimise() {
  uint32_t size = 1;
  for (uint32_t i = 1; i < learnt_.size(); i++) {
    if (isOverdue() || !isImpliedByLearnt(varOf(learnt_[i]), 0)) learnt_[size++] = learnt_[i];
  }
  learnt_.shrink(size);
}

bool Analysis::isImpliedByLearnt(Var variable, uint32_t depth) {
  const Assignment& assignment = kernel_.assignment;
  const Reason reason = assignment.reasonOf(variable);
  if (reason.kind == Reason::kNone) return false;
  if (reason.kind == Reason::kLinear && kernel_.constraints.linears()[reason.index].terms.size() > kLongestMinimised)
    return false;
  if (!kernel_.isGlueLevel(assignment.levelOf(positive(variable))) || depth > kDeepestMinimisation) return false;
  kernel_.counters.ticks++;
  const bool implied = kernel_.constraints.everyAntecedent(variable, [&](Lit literal) {
    const Mark known = marks_[varOf(literal)];
    if (known) return known != kNotImplied;
    return assignment.levelOf(literal) == 0 || isImpliedByLearnt(varOf(literal), depth + 1);
  });
  if (depth > 0) mark(variable, implied ? kImplied : kNotImplied);
  return implied;
}

// Bumps the reason side too (Liang et al. 2016), where reasons are short enough for that to be cheap.
void Analysis::bumpReasons() {
  for (uint32_t i = 1; i < learnt_.size(); i++) {
    const Reason::Kind kind = kernel_.assignment.reasonOf(varOf(learnt_[i])).kind;
    if (kind == Reason::kNone || kind >= Reason::kLinear) continue;
    kernel_.constraints.everyAntecedent(varOf(learnt_[i]), [&](Lit literal) {
      if (marks_[varOf(literal)] == kAnalysed || kernel_.assignment.levelOf(literal) == 0) return true;
      mark(varOf(literal), kAnalysed);
      kernel_.decisions.bump(varOf(literal));
      return true;
    });
  }
}

Vec<Lit> Analysis::decisionsBehind(const Vec<Lit>& literals) {
  const Assignment& assignment = kernel_.assignment;
  begin();
  Vec<Lit> decisions;
  auto reach = [&](Lit literal) {
    if (assignment.levelOf(literal) > 0) mark(varOf(literal), kAnalysed);
    return true;
  };
  for (Lit literal : literals) reach(literal);
  for (uint32_t i = 0; i < marked_.size() && !isOverdue(); i++) {
    if (assignment.reasonOf(marked_[i]).kind == Reason::kNone) {
      decisions.push(assignment.trail()[assignment.positionOf(positive(marked_[i]))]);
    } else {
      kernel_.constraints.everyAntecedent(marked_[i], reach);
    }
  }
  if (isOverdue()) decisions = assignment.decisions();
  kernel_.counters.ticks += marked_.size();
  clearMarks();
  return decisions;
}

void Analysis::clearMarks() {
  for (Var variable : marked_) marks_[variable] = kUnmarked;
  marked_.clear();
}

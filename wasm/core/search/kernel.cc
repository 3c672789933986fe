#include "kernel.h"

void Kernel::reserveVariables(Var count) {
  if (count < assignment.variableCount()) return;
  assignment.reserveVariables(count);
  variables.reserve(count);
  constraints.reserveVariables(count);
  decisions.reserveVariables(count);
}

void Kernel::restore(Lit literal) {
  backtrack(0);
  Vec<Lit> clauses{literal, kNoLit};
  // Its clauses may hold variables that were eliminated after it.
  for (uint32_t i = 0; i < clauses.size(); i++) {
    if (!variables.isEliminated(clauses[i])) continue;
    const Var variable = varOf(variables.representative(clauses[i]));
    clauses.append(variables.restore(variable));
    assignment.reinstate(variable);
    decisions.noteUndone(positive(variable), false);
    counters.restored++;
  }
  for (Lit *begin = clauses.begin() + 2, *end; begin != clauses.end(); begin = end + 1) {
    end = std::find(begin, clauses.end(), kNoLit);
    clause_.clear();
    clause_.append(std::span(begin, end - begin));
    constraints.addClause(clause_);
  }
}

void Kernel::addClause(Vec<Lit>& literals, bool learnt, uint32_t glue) {
  backtrack(0);
  constraints.addClause(literals, learnt, glue);
}

void Kernel::addInequality(Inequality inequality, Origin origin) {
  backtrack(0);
  constraints.addInequality(std::move(inequality), origin);
}

void Kernel::attachPropagators() {
  for (Propagator* propagator : propagators_) propagator->attach();
}

bool Kernel::propagate() {
  for (const Vec<Lit>& trail = assignment.trail();;) {
    if (!constraints.propagate()) return false;
    const uint32_t size = trail.size();
    for (uint32_t i = 0; i < propagators_.size() && trail.size() == size; i++) {
      if (!propagators_[i]->propagate()) return false;
    }
    if (trail.size() == size) return true;
  }
}

bool Kernel::settle() {
  if (!assignment.isExhausted() && !propagate()) assignment.addUnit(kFalse);
  return !assignment.isExhausted();
}

void Kernel::backtrack(uint32_t target, bool savesPhases) {
  if (assignment.level() <= target) return;
  constraints.undo(assignment.endOf(target));
  assignment.undo(target, [&](Lit literal) { decisions.noteUndone(literal, savesPhases); });
  for (Propagator* propagator : propagators_) propagator->backtracked();
}

bool Kernel::enterAssumptions() {
  backtrack(0);
  if (path.size() > 1 || path.isEnumerating() || !settle()) return false;
  const Lit literal = path.size() == 0 ? kTrue : variables.representative(path[0]);
  if (!assignment.isFree(literal)) return assignment.isTrue(literal);
  assignment.decide(literal);
  if (constraints.propagate()) return true;
  backtrack(0, false);
  return false;
}

bool Kernel::implyAll(const Vec<Lit>& literals, const Vec<Lit>& because, bool learnsFirst) {
  const Reason reason = assignment.store(because);
  const bool fails =
      std::any_of(literals.begin(), literals.end(), [&](Lit literal) { return assignment.isFalse(literal); });
  if (!fails && learnsFirst && !because.empty()) {
    clause_.clear();
    clause_.push(literals[0]);
    clause_.append(because);
    moveLatestToSecond(clause_);
    constraints.assertClause(clause_, glueOf(because.begin(), because.end()));
  }
  for (Lit literal : literals) {
    if (assignment.isFree(literal) && !fails) assignment.assign(literal, reason);
    if (!assignment.isFalse(literal)) continue;
    Vec<Lit> conflict = because;
    conflict.push(literal);
    constraints.setConflict(std::move(conflict), reason);
    return false;
  }
  return true;
}

uint32_t Kernel::moveLatestToSecond(Vec<Lit>& literals) const {
  if (literals.size() == 1) return 0;
  auto earlier = [&](Lit a, Lit b) { return assignment.levelOf(a) < assignment.levelOf(b); };
  std::iter_swap(literals.begin() + 1, std::max_element(literals.begin() + 1, literals.end(), earlier));
  return assignment.levelOf(literals[1]);
}

bool Kernel::isRichInWeights() const {
  uint64_t terms = 0;
  for (const Linear& linear : constraints.linears())
    terms += linear.origin == Origin::kLearnt ? 0 : linear.terms.size();
  return terms > 0 && 100 * terms >= uint64_t{assignment.openCount()} * options.richTerms;
}

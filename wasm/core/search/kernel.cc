#include "kernel.h"

void Kernel::grow(Var count) {
  constraints.reserveVariables(count);
  assignment.reserveVariables(count);
  variables.reserve(count);
  decisions.reserveVariables(count);
}

Lit Kernel::newVariable() {
  grow(numbering.addOwn());
  return freeze(positive(assignment.variableCount() - 1));
}

void Kernel::restore(Lit literal) {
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
    constraints.putBack(clause_, Origin::kElimination);
  }
}

void Kernel::attachPropagators() {
  for (Propagator* propagator : propagators_) propagator->attach();
}

bool Kernel::propagate() {
  for (const Vec<Lit>& trail = assignment.trail();;) {
    if (!constraints.propagate()) return false;
    auto isQuiet = [&, size = trail.size(), version = constraints.version()] {
      return trail.size() == size && constraints.version() == version;
    };
    for (uint32_t i = 0; i < propagators_.size() && isQuiet(); i++) {
      if (!propagators_[i]->propagate()) return false;
    }
    if (assignment.isExhausted()) return constraints.setConflict({}, {}), false;
    if (isQuiet()) return true;
  }
}

bool Kernel::settle() {
  if (!assignment.isExhausted() && !propagate()) constraints.refute();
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

bool Kernel::implyAll(const Vec<Lit>& literals, const Vec<Lit>& because, Origin origin, bool learnsFirst) {
  const Reason reason = assignment.store(because, origin);
  const bool fails =
      std::any_of(literals.begin(), literals.end(), [&](Lit literal) { return assignment.isFalse(literal); });
  if (!fails && learnsFirst && !because.empty()) {
    clause_.clear();
    clause_.push(literals[0]);
    clause_.append(because);
    moveLatestToSecond(clause_);
    constraints.learnClause(clause_, {origin, {}, glueOf(because.begin(), because.end())});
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
  for (const Linear& linear : constraints.linears()) terms += isLemma(linear.origin) ? 0 : linear.terms.size();
  return terms > 0 && 100 * terms >= uint64_t{assignment.openCount()} * options.richTerms;
}

// Leaving a model, for the next one of an enumeration.
#include "solver.h"

bool Solver::isLastModel() const {
  const bool madeNoChoice = kernel.assignment.level() == kernel.path.size() && !kernel.variables.hasEliminated();
  return madeNoChoice && kernel.path.isAllFlipped();
}

void Solver::excludeModel() {
  Path& path = kernel.path;
  while (path.size() < kernel.assignment.level()) path.extend(kernel.assignment.decisionOf(path.size() + 1));
  leaveModel();
}

bool Solver::skipModel() {
  if (toSkip_ == 0) return false;
  toSkip_--;
  excludeModel();
  return true;
}

void Solver::excludeProjection(const int32_t* variables, uint32_t count) {
  // The path may hold projected variables only, so the model is found again from those.
  kernel.backtrack(kernel.path.size());
  for (uint32_t i = 0; i < count; i++) {
    const Lit literal = kernel.variables.representative(kernel.numbering.inner(variables[i]) + !model()[variables[i]]);
    if (!kernel.assignment.isFree(literal)) continue;
    kernel.path.extend(literal);
    kernel.assignment.decide(literal);
    [[maybe_unused]] const bool consistent = kernel.constraints.propagate();
    assert(consistent);
  }
  leaveModel();
}

void Solver::leaveModel() {
  reduction_.noteModel();
  kernel.backtrack(kernel.path.flip(kernel.path.size()));
  turns_.noteQuestion();
}

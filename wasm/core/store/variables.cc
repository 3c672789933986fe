#include "variables.h"

void Variables::merge(const Vec<std::pair<Var, Lit>>& merged) {
  for (auto [variable, literal] : merged) {
    representative_[variable] = literal;
    kept_[varOf(literal)] |= kept_[variable];
  }
  for (Lit& literal : representative_) literal = representative(literal);
}

void Variables::eliminate(Var variable, Vec<Lit> clauses) {
  eliminations_.push({variable, std::move(clauses)});
  placeOf_[variable] = eliminations_.size();
}

Vec<Lit> Variables::restore(Var variable) {
  return std::exchange(eliminations_[std::exchange(placeOf_[variable], 0) - 1], {}).clauses;
}

void Variables::writeModel(const Assignment& assignment, Vec<uint8_t>& model) const {
  const Var count = representative_.size();
  for (Var variable = 1; variable < count; variable++) model[variable] = assignment.isTrue(representative_[variable]);
  if (eliminations_.empty()) return;
  auto holds = [&](Lit literal) {
    return model[varOf(representative(literal))] != isNegative(representative(literal));
  };
  // An eliminated variable is false, unless one of the clauses that it alone can satisfy needs it. Those come first.
  for (uint32_t i = eliminations_.size(); i-- > 0;) {
    const auto& [variable, clauses] = eliminations_[i];
    model[variable] = false;
    bool satisfied = false;
    for (Lit literal : clauses) {
      if (literal == kNoLit && !satisfied) model[variable] = true;
      if (literal == negation(positive(variable)) || model[variable]) break;
      satisfied = literal != kNoLit && (satisfied || holds(literal));
    }
  }
  for (Var variable = 1; variable < count; variable++) model[variable] = holds(positive(variable));
}

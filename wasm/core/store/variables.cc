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
  isEliminated_[variable] = true;
}

void Variables::writeModel(const Assignment& assignment, Vec<uint8_t>& model) const {
  const Var count = representative_.size();
  for (Var variable = 1; variable < count; variable++) model[variable] = assignment.isTrue(representative_[variable]);
  if (eliminations_.empty()) return;
  auto holds = [&](Lit literal) {
    return model[varOf(representative(literal))] != isNegative(representative(literal));
  };
  // An eliminated variable is false, unless one of the clauses that it alone can satisfy needs it.
  for (uint32_t i = eliminations_.size(); i-- > 0;) {
    bool needed = false, satisfied = false;
    for (Lit literal : eliminations_[i].clauses) {
      needed |= literal == kNoLit && !satisfied;
      satisfied = literal != kNoLit && (satisfied || holds(literal));
    }
    model[eliminations_[i].variable] = needed;
  }
  for (Var variable = 1; variable < count; variable++) model[variable] = holds(positive(variable));
}

// Taking in the theory, and what the caller knows about it.
#include "solver.h"

Vec<Lit> Solver::mentioned(const int32_t* literals, uint32_t count) {
  Vec<Lit> inner(count);
  for (uint32_t i = 0; i < count; i++) inner[i] = mentioned(literals[i]);
  return inner;
}

void Solver::keep(const int32_t* literals, uint32_t count) {
  kernel.variables.allowElimination();
  for (uint32_t i = 0; i < count; i++) kernel.freeze(kernel.numbering.inner(literals[i]));
}

void Solver::hint(int32_t dimacs, bool setsPhase, float activity) {
  const Lit literal = kernel.variables.representative(kernel.numbering.inner(dimacs));
  // Undoing the opposite value later would save it as the phase.
  const uint32_t level = kernel.assignment.isFalse(literal) ? kernel.assignment.levelOf(literal) : 0;
  if (setsPhase && level > kernel.path.size()) kernel.backtrack(level - 1);
  kernel.decisions.hint(literal, setsPhase, activity);
}

void Solver::aim(const Record& sum, const int32_t* assumptions, uint32_t count) {
  kernel.backtrack(0);
  kernel.constraints.removeLinears(Origin::kDualBound);
  Vec<Term> terms;
  for (int32_t i = 0; i < sum.size; i++) {
    terms.push({static_cast<int64_t>(sum.weights[i]), kernel.numbering.inner(sum.literals[i])});
    kernel.freeze(terms.back().literal);
  }
  aim_.set(std::move(terms), mentioned(assumptions, count));
  turns_.noteAim();
}

void Solver::reserveVariables(Var last) {
  kernel.reserveVariables(last + 1);
  model_.resize(kernel.assignment.variableCount());
  if (kernel.numbering.hasOwn()) outerModel_.resize(kernel.numbering.outerCount());
}

// It lasts until the next call.
Record Solver::renumbered(Record record) {
  if (!kernel.numbering.hasOwn()) return record;
  renumbered_.clear();
  for (int32_t i = 0; i < record.size; i++) renumbered_.push(toDimacs(kernel.numbering.inner(record.literals[i])));
  record.literals = renumbered_.begin();
  if (record.output) record.output = toDimacs(kernel.numbering.inner(record.output));
  return record;
}

void Solver::addRecord(const Record& given) {
  const Record record = renumbered(given);
  const Derivation derivation{static_cast<Origin>(record.origin)};
  Constraints& constraints = kernel.constraints;
  kernel.theory.add(record);
  const Lit output = record.output ? kernel.mention(fromDimacs(record.output)) : kTrue;
  auto input = [&](int32_t i) { return kernel.mention(fromDimacs(record.literals[i])); };
  if (record.kind == RecordKind::kClause) {
    clause_.clear();
    for (int32_t i = 0; i < record.size; i++) clause_.push(input(i));
    return constraints.addClause(clause_, derivation);
  }
  if (record.kind == RecordKind::kAnd) {
    for (int32_t i = 0; i < record.size; i++) {
      clause_.clear();
      clause_.append(std::initializer_list<Lit>{negation(output), input(i)});
      constraints.addClause(clause_, derivation);
    }
    clause_.clear();
    clause_.push(output);
    for (int32_t i = 0; i < record.size; i++) clause_.push(negation(input(i)));
    return constraints.addClause(clause_, derivation);
  }
  auto inequality = [&](bool isNegated, int64_t degree) {
    Inequality made{{}, degree};
    made.terms.reserve(record.size + 1);
    for (int32_t i = 0; i < record.size; i++)
      made.terms.push({static_cast<int64_t>(record.weights[i]), input(i) ^ isNegated});
    return made;
  };
  if (record.kind == RecordKind::kBound) kernel.backtrack(0);
  Inequality reaches = inequality(false, record.bound);
  if (record.kind == RecordKind::kSum) {
    Inequality fallsShort = inequality(true, 1 - record.bound);
    for (Term term : fallsShort.terms) fallsShort.degree += term.weight;
    reaches.terms.push({reaches.degree, negation(output)});
    fallsShort.terms.push({fallsShort.degree, output});
    constraints.addInequality(std::move(fallsShort), derivation);
  }
  if (record.kind != RecordKind::kBound) return constraints.addInequality(std::move(reaches), derivation);
  constraints.removeLinears(Origin::kBound);
  // What the relaxation makes of the bound follows from it, and so comes second.
  kernel.derivations.add(reaches, {Origin::kBound});
  if (aim_.isSet()) aim_.raise(record.bound, model_), turns_.noteBound();
  constraints.putBack(std::move(reaches), Origin::kBound);
}

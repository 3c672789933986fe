// Taking in the theory, and what the caller knows about it.
#include "solver.h"

void Solver::keep(const int32_t* literals, uint32_t count) {
  kernel.variables.allowElimination();
  for (uint32_t i = 0; i < count; i++) kernel.freeze(fromDimacs(literals[i]));
}

void Solver::hint(Lit literal, bool setsPhase, float activity) {
  kernel.decisions.hint(kernel.variables.representative(literal), setsPhase, activity);
}

void Solver::aim(Vec<Term> terms, Vec<int32_t> assumptions) {
  kernel.backtrack(0);
  kernel.constraints.removeLinears(Origin::kDerived);
  for (Term term : terms) kernel.freeze(term.literal);
  aim_.set(std::move(terms), std::move(assumptions));
  turns_.noteQuestion();
}

void Solver::reserveVariables(Var last) {
  kernel.reserveVariables(last + 1);
  analysis_.reserveVariables(kernel.assignment.variableCount());
  model_.resize(kernel.assignment.variableCount());
}

void Solver::addRecord(const Record& record) {
  kernel.backtrack(0);
  kernel.theory.add(record);
  const Lit output = record.output ? mentioned(record.output) : kTrue;
  auto input = [&](int32_t i) { return mentioned(record.literals[i]); };
  if (record.kind == RecordKind::kClause) {
    clause_.clear();
    for (int32_t i = 0; i < record.size; i++) clause_.push(input(i));
    return kernel.addClause(clause_);
  }
  if (record.kind == RecordKind::kAnd) {
    for (int32_t i = 0; i < record.size; i++) {
      clause_.clear();
      clause_.append(std::initializer_list<Lit>{negation(output), input(i)});
      kernel.addClause(clause_);
    }
    clause_.clear();
    clause_.push(output);
    for (int32_t i = 0; i < record.size; i++) clause_.push(negation(input(i)));
    return kernel.addClause(clause_);
  }
  auto inequality = [&](bool isNegated, int64_t degree) {
    Inequality made{{}, degree};
    made.terms.reserve(record.size + 1);
    for (int32_t i = 0; i < record.size; i++)
      made.terms.push({static_cast<int64_t>(record.weights[i]), input(i) ^ isNegated});
    return made;
  };
  Inequality reaches = inequality(false, record.bound);
  if (record.kind == RecordKind::kSum) {
    Inequality fallsShort = inequality(true, 1 - record.bound);
    for (Term term : fallsShort.terms) fallsShort.degree += term.weight;
    reaches.terms.push({reaches.degree, negation(output)});
    fallsShort.terms.push({fallsShort.degree, output});
    kernel.addInequality(std::move(fallsShort));
  }
  if (record.kind != RecordKind::kBound) return kernel.addInequality(std::move(reaches));
  kernel.constraints.removeLinears(Origin::kBound);
  if (aim_.noteBound(reaches, model_)) turns_.noteBound();
  kernel.addInequality(std::move(reaches), Origin::kBound);
}

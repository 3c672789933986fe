#include "substitution.h"

#include <algorithm>
#include <utility>

namespace wsat {
namespace {

using Kind = Formula::Kind;

// These bound the growth of the clauses, and the cost of evaluating one.
constexpr uint32_t kMostDepth = 4;
constexpr uint32_t kFewUses = 3;
constexpr uint64_t kSmallSize = 24;
constexpr size_t kMostParts = 256;

bool isJunction(const Sum& sum) { return sum.isDisjunction() || sum.isConjunction(); }

void addClauses(std::vector<Formula>& clauses, Formula formula) {
  if (formula.kind != Kind::kAll) return clauses.push_back(std::move(formula));
  for (Formula& part : formula.parts) addClauses(clauses, std::move(part));
}

}  // namespace

Substitution::Substitution(std::vector<Gate> gates, int32_t variableCount)
    : gates_(std::move(gates)), variables_(variableCount + 1) {
  for (size_t index = 0; index < gates_.size(); index++) {
    if (gates_[index].output == kTrue) continue;
    Variable& output = variables_[std::abs(gates_[index].output)];
    if (output.definition < 0) {
      output.definition = static_cast<int32_t>(index);
    } else {
      output.uses++;
    }
  }
  for (const Gate& gate : gates_) {
    // A weight atom holds literals, not formulas.
    const bool takesFormulas = gate.sum.terms.size() <= kMostParts && isJunction(gate.sum);
    for (const Term& term : gate.sum.terms) {
      variables_[std::abs(term.literal)].uses++;
      if (!takesFormulas) variables_[std::abs(term.literal)].definition = -1;
    }
  }
  for (int32_t variable = 2; variable <= variableCount; variable++) decideFrom(variable);
}

// Depth first, so that a definition's inputs are decided before it. A variable that closes a cycle stays.
void Substitution::decideFrom(int32_t root) {
  std::vector<std::pair<int32_t, size_t>> path;
  const auto enter = [&](int32_t variable) {
    Variable& entry = variables_[variable];
    if (entry.state == Variable::kOpen) entry.definition = -1;
    if (entry.state != Variable::kUnseen || entry.definition < 0) return;
    entry.state = Variable::kOpen;
    path.emplace_back(variable, 0);
  };
  enter(root);
  while (!path.empty()) {
    auto& [variable, next] = path.back();
    const int32_t definition = variables_[variable].definition;
    if (definition >= 0 && next < gates_[definition].sum.terms.size()) {
      enter(std::abs(gates_[definition].sum.terms[next++].literal));
    } else {
      decide(variable);
      path.pop_back();
    }
  }
}

void Substitution::decide(int32_t variable) {
  Variable& entry = variables_[variable];
  entry.state = Variable::kDecided;
  if (entry.definition < 0) return;
  uint32_t depth = 0;
  uint64_t size = 0;
  for (const Term& term : gates_[entry.definition].sum.terms) {
    depth = std::max(depth, variables_[std::abs(term.literal)].depth + 1);
    size += variables_[std::abs(term.literal)].size;
  }
  if (entry.uses > 0 && (depth > kMostDepth || (size > kSmallSize && entry.uses > kFewUses))) {
    entry.definition = -1;
    return;
  }
  entry.depth = depth;
  entry.size = size;
  replaced_.push_back(variable);
}

Formula Substitution::expand(const Sum& sum) const {
  if (!isJunction(sum)) return {Kind::kAtom, sum, {}};
  return join(sum.isDisjunction() ? Kind::kAny : Kind::kAll, sum.terms);
}

// The literals that stay go into one atom, so that a plain clause is a single atom.
Formula Substitution::join(Kind kind, const std::vector<Term>& literals, const Sum* extra) const {
  Formula whole{kind, {}, {}};
  Sum plain;
  const auto absorb = [&](const auto& self, Formula part) -> void {
    const Sum& atom = part.atom;
    if (part.kind == kind) {
      for (Formula& inner : part.parts) self(self, std::move(inner));
    } else if (part.kind == Kind::kAtom && atom.bound > 0 && atom.bound <= atom.total() &&
               (kind == Kind::kAny ? atom.isDisjunction() : atom.isConjunction())) {
      for (const Term& term : atom.terms) plain.terms.push_back({term.literal, 1});
    } else {
      whole.parts.push_back(std::move(part));
    }
  };
  if (extra) absorb(absorb, expand(*extra));
  for (const Term& term : literals) {
    const int32_t definition = variables_[std::abs(term.literal)].definition;
    if (definition < 0) {
      plain.terms.push_back({term.literal, 1});
    } else {
      const Gate& gate = gates_[definition];
      absorb(absorb, expand(gate.output == term.literal ? gate.sum : gate.sum.negated()));
    }
  }
  if (!plain.terms.empty()) {
    plain.bound = kind == Kind::kAny ? 1 : static_cast<int64_t>(plain.terms.size());
    plain.normalise();
    whole.parts.push_back({Kind::kAtom, std::move(plain), {}});
  }
  if (whole.parts.size() == 1) return std::move(whole.parts[0]);
  return whole;
}

std::vector<Formula> Substitution::clauses() const {
  std::vector<Formula> result;
  for (size_t index = 0; index < gates_.size(); index++) {
    const auto& [output, sum] = gates_[index];
    if (output == kTrue) {
      addClauses(result, expand(sum));
    } else if (variables_[std::abs(output)].definition != static_cast<int32_t>(index)) {
      const Sum opposite = sum.negated();
      addClauses(result, join(Kind::kAny, {{-output, 1}}, &sum));
      addClauses(result, join(Kind::kAny, {{output, 1}}, &opposite));
    }
  }
  return result;
}

void Substitution::evaluate(Values& values) const {
  for (int32_t variable : replaced_) {
    const auto& [output, sum] = gates_[variables_[variable].definition];
    values[variable] = (sum.value(values) >= sum.bound) == (output > 0);
  }
}

}  // namespace wsat

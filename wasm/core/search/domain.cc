#include "domain.h"

#include <tuple>

namespace {
// Activities are floats, and a factor must be one that can be taken back.
constexpr float kLeastFactor = 1.0f / 1024, kMostStrength = 32767;
}  // namespace

void DomainHeuristic::add(const int32_t* statements, uint32_t length) {
  kernel_.backtrack(0);
  auto frozen = [&](int32_t literal) { return kernel_.freeze(kernel_.numbering.inner(literal)); };
  for (const int32_t* at = statements; at != statements + length; at += 6) {
    statements_.push({at[0], frozen(at[1]), static_cast<Modifier>(at[2]), at[3], at[4], frozen(at[5])});
  }
  isIndexed_ = false;
}

void DomainHeuristic::index() {
  const Var count = kernel_.assignment.variableCount();
  statements_.sort([](const Statement& a, const Statement& b) {
    return a.atom != b.atom ? a.atom < b.atom : a.priority < b.priority;
  });
  statementsOf_ = Vec<Vec<uint32_t>>(count);
  affected_ = Vec<Vec<Var>>(2 * count);
  isTouched_.resize(count);
  for (uint32_t i = 0; i < statements_.size(); i++) {
    Statement& statement = statements_[i];
    statement.literal = kernel_.variables.representative(statement.literal);
    statement.condition = kernel_.variables.representative(statement.condition);
    statementsOf_[varOf(statement.literal)].push(i);
    affected_[statement.condition].push(varOf(statement.literal));
    touch(varOf(statement.literal));
  }
  seen_ = 0;
  met_.clear();
  isIndexed_ = true;
}

void DomainHeuristic::touch(Var variable) {
  if (!std::exchange(isTouched_[variable], true)) touched_.push(variable);
}

bool DomainHeuristic::propagate() {
  if (!isIndexed_) index();
  const Vec<Lit>& trail = kernel_.assignment.trail();
  while (!met_.empty() && met_.back().position >= seen_) {
    for (Var variable : affected_[met_.pop().condition]) touch(variable);
  }
  for (; seen_ < trail.size(); seen_++) {
    const Lit literal = trail[seen_];
    if (literal >= affected_.size() || affected_[literal].empty()) continue;
    met_.push({literal, seen_});
    for (Var variable : affected_[literal]) touch(variable);
  }
  while (!touched_.empty()) {
    const Var variable = touched_.pop();
    isTouched_[variable] = false;
    kernel_.counters.ticks += statementsOf_[variable].size();
    kernel_.decisions.setBias(variable, biasOf(variable));
  }
  return true;
}

// An initial activity cannot depend on what search goes on to decide.
bool DomainHeuristic::applies(const Statement& statement) const {
  const Assignment& assignment = kernel_.assignment;
  return assignment.isTrue(statement.condition) &&
         (statement.modifier != Modifier::kInit || assignment.levelOf(statement.condition) == 0);
}

// Of the atoms that share the variable, the one that would be decided first speaks for it.
Bias DomainHeuristic::biasOf(Var variable) const {
  auto rank = [](const Bias& bias) { return std::tuple(bias.level, bias.sign != 0, bias.init, bias.factor); };
  const Vec<uint32_t>& indices = statementsOf_[variable];
  Bias first{.level = INT32_MIN}, bias;
  for (uint32_t i = 0; i < indices.size(); i++) {
    const Statement& statement = statements_[indices[i]];
    if (applies(statement)) {
      const int32_t value = statement.value;
      if (statement.modifier == Modifier::kLevel) bias.level = std::clamp(value, -INT32_MAX, INT32_MAX - 1);
      if (statement.modifier == Modifier::kSign) bias.sign = ((value > 0) - (value < 0)) * phaseOf(statement.literal);
      if (statement.modifier == Modifier::kFactor) bias.factor = std::clamp<float>(value, kLeastFactor, kMostStrength);
      if (statement.modifier == Modifier::kInit) bias.init = std::clamp<float>(value, -kMostStrength, kMostStrength);
    }
    if (i + 1 < indices.size() && statements_[indices[i + 1]].atom == statement.atom) continue;
    if (rank(bias) > rank(first)) first = bias;
    bias = {};
  }
  return first;
}

#include "circuit.h"

namespace {
constexpr int64_t kLargestTotal = 1 << 30;
// Probing for groups may cost this much for each node.
constexpr uint64_t kProbeTicksPerNode = 200;

Inequality opposite(Inequality inequality) {
  inequality.degree = 1 - inequality.degree;
  for (auto& [weight, literal] : inequality.terms) {
    inequality.degree += weight;
    literal = negation(literal);
  }
  return inequality;
}
}  // namespace

Circuit::Circuit(Kernel& kernel)
    : usesOf(kernel.assignment.variableCount()),
      gateOf(kernel.assignment.variableCount(), kNone),
      memberships(kernel.assignment.variableCount()),
      kernel_(kernel),
      assignment_(kernel.assignment) {
  Vec<Inequality> sums, required;
  Vec<Lit> outputs;
  kernel_.theory.forEach([&](const Record& record) {
    const Lit output = record.output ? fromDimacs(record.output) : kTrue;
    const int value = kernel_.knownValue(output);
    if (value != 0) return required.push(value > 0 ? simplified(record) : opposite(simplified(record)));
    sums.push(simplified(record));
    outputs.push(output);
  });
  addGates(sums, outputs);
  for (Inequality& inequality : required) require(kTrue, std::move(inequality));
  for (Var variable = 2; variable < usesOf.size(); variable++) {
    if (gateOf[variable] == kNone && !usesOf[variable].empty()) freeVariables.push(variable);
  }
  findGroups();
}

Inequality Circuit::simplified(const Record& record) const {
  Inequality inequality{{}, record.weights ? record.bound : record.kind == RecordKind::kAnd ? record.size : 1};
  for (int32_t i = 0; i < record.size; i++) {
    const Term term{record.weights ? static_cast<int64_t>(record.weights[i]) : 1, fromDimacs(record.literals[i])};
    const int value = kernel_.knownValue(term.literal);
    if (value > 0) inequality.degree -= term.weight;
    if (value == 0) inequality.terms.push(term);
  }
  kernel_.counters.ticks += 4 + 2 * record.size;
  return inequality;
}

void Circuit::addNode(const Inequality& inequality, Lit output) {
  int64_t total = 0;
  inputsOf.push({});
  for (auto [weight, literal] : inequality.terms) {
    total += weight;
    const auto narrow = static_cast<int32_t>(std::min(weight, kLargestTotal));
    inputsOf.back().push({narrow, literal});
    usesOf[varOf(literal)].push({isNegative(literal) ? -narrow : narrow, nodes.size()});
  }
  overflows |= total >= kLargestTotal;
  nodes.push({static_cast<int32_t>(std::clamp<int64_t>(inequality.degree, 0, kLargestTotal)), output});
}

void Circuit::require(Lit condition, Inequality inequality) {
  if (inequality.degree <= 0) return;
  if (condition != kTrue) inequality.terms.push({inequality.degree, negation(condition)});
  if (!inequality.terms.empty()) addNode(inequality, kNoLit);
}

// Orders the definitions depth first. One that closes a cycle, or repeats an output, becomes two constraints.
void Circuit::addGates(Vec<Inequality>& sums, const Vec<Lit>& outputs) {
  Vec<uint32_t> definitionOf(gateOf.size(), kNone);
  for (uint32_t i = sums.size(); i-- > 0;) definitionOf[varOf(outputs[i])] = i;
  enum State : uint8_t { kNew, kOpen, kGate, kConstraint };
  Vec<State> states(sums.size(), kNew);
  Vec<std::pair<uint32_t, uint32_t>> path;
  auto enter = [&](uint32_t definition) {
    if (definition == kNone || states[definition] == kGate || states[definition] == kConstraint) return;
    if (states[definition] == kNew) path.push({definition, 0});
    states[definition] = states[definition] == kNew ? kOpen : kConstraint;
  };
  for (uint32_t root : definitionOf) {
    for (enter(root); !path.empty();) {
      const auto [definition, next] = path.back();
      if (next < sums[definition].terms.size()) {
        path.back().second++;
        enter(definitionOf[varOf(sums[definition].terms[next].literal)]);
        continue;
      }
      path.pop();
      if (states[definition] != kOpen) continue;
      states[definition] = kGate;
      gateOf[varOf(outputs[definition])] = nodes.size();
      addNode(sums[definition], outputs[definition]);
    }
  }
  for (uint32_t i = 0; i < sums.size(); i++) {
    if (states[i] == kGate) continue;
    require(negation(outputs[i]), opposite(sums[i]));
    require(outputs[i], std::move(sums[i]));
  }
}

// Asks the solver's propagation, which sees exclusion however it is written.
bool Circuit::isExclusive(const Vec<Input>& inputs, uint64_t tickLimit) {
  const uint32_t level = assignment_.level();
  return std::all_of(inputs.begin(), inputs.end(), [&](Input input) {
    const Lit literal = kernel_.variables.representative(input.literal);
    if (!assignment_.isFree(literal) || kernel_.counters.ticks > tickLimit) return false;
    auto isExcluded = [&](Input other) {
      return other.literal == input.literal || kernel_.knownValue(other.literal) < 0;
    };
    kernel_.assignment.decide(literal);
    const bool excludes = !kernel_.constraints.propagate() || std::all_of(inputs.begin(), inputs.end(), isExcluded);
    kernel_.backtrack(level, false);
    return excludes;
  });
}

void Circuit::findGroups() {
  const uint64_t limit = kernel_.counters.ticks +
                         std::min(kLongestStep / 2, kProbeTicksPerNode * (nodes.size() + freeVariables.size() * 20));
  auto canJoin = [&](Input input) {
    const Membership& membership = memberships[varOf(input.literal)];
    const bool hasRoom =
        membership.literal == kNoLit || (membership.literal == input.literal && membership.groups[1] == kNone);
    return hasRoom && input.weight == 1 && gateOf[varOf(input.literal)] == kNone;
  };
  for (uint32_t node = 0; node < nodes.size() && kernel_.counters.ticks < limit; node++) {
    const Vec<Input>& inputs = inputsOf[node];
    if (nodes[node].output != kNoLit || nodes[node].lacking != 1 || inputs.size() < 3) continue;
    if (!std::all_of(inputs.begin(), inputs.end(), canJoin) || !isExclusive(inputs, limit)) continue;
    groups.push({});
    for (auto [weight, literal] : inputs) {
      Membership& membership = memberships[varOf(literal)];
      if (membership.groups[0] == groups.size() - 1 || membership.groups[1] == groups.size() - 1) continue;
      membership.groups[membership.literal != kNoLit] = groups.size() - 1;
      membership.literal = literal;
      groups.back().push(literal);
    }
  }
}

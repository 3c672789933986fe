#include "walker.h"

#include <cmath>

namespace {
constexpr uint32_t kLongestChain = 8;
}

Walker::Walker(Kernel& kernel)
    : kernel_(kernel),
      assignment_(kernel.assignment),
      circuit_(kernel),
      values_(assignment_.variableCount()),
      penalties_(circuit_.nodes.size()),
      units_(circuit_.nodes.size()),
      places_(circuit_.nodes.size(), kNone),
      holders_(circuit_.groups.size(), kNoLit) {
  best_.resize(assignment_.variableCount());
  if (isUsable()) start();
}

void Walker::start() {
  for (Var variable : circuit_.freeVariables) {
    const Lit literal = kernel_.variables.representative(positive(variable));
    values_[variable] = kernel_.decisions.leansTo(literal);
    const auto& [member, groups] = circuit_.memberships[variable];
    if (member == kNoLit || !holds(member)) continue;
    const bool isTaken = holders_[groups[0]] != kNoLit || (groups[1] != kNone && holders_[groups[1]] != kNoLit);
    if (isTaken) values_[variable] ^= 1;
    for (uint32_t group : groups) {
      if (!isTaken && group != kNone) holders_[group] = member;
    }
  }
  for (uint32_t index = 0; index < circuit_.nodes.size(); index++) {
    Node& node = circuit_.nodes[index];
    float total = 0, count = 0;
    for (auto [weight, literal] : circuit_.inputsOf[index]) {
      total += weight;
      count++;
      if (holds(literal)) node.lacking -= weight;
    }
    units_[index] = count / total;
    if (node.output != kNoLit) values_[varOf(node.output)] = (node.lacking <= 0) != isNegative(node.output);
    noteViolation(index);
  }
  epochMoves_ = circuit_.freeVariables.size() * kernel_.options.epochPercent / 100 + 1;
  rememberBest();
}

// Heats last by Luby's sequence, and the longer ones cool more slowly. Each is followed by a colder one: an equation
// must be met to the unit, which is nothing beside its mean weight.
void Walker::reheat() {
  const float scale = heats_ % 2 == 1 ? kernel_.options.coldFactor : 1;
  uint32_t index = heats_++ / 2 + 1;
  while ((index & (index + 1)) != 0) index -= (1u << (31 - __builtin_clz(index))) - 1;
  epochsLeft_ = kernel_.options.heatEpochs * ((index + 1) / 2);
  growth_ = scale * kernel_.options.penaltyGrowth / epochsLeft_;
  for (uint32_t node = 0; node < penalties_.size(); node++)
    penalties_[node] = units_[node] * scale * kernel_.options.firstPenalty / 10;
  kernel_.counters.ticks += penalties_.size() / 8;
}

void Walker::raisePenalties() {
  if (epochsLeft_ == 0) reheat();
  epochsLeft_--;
  movesLeft_ = epochMoves_;
  for (uint32_t node : violated_) penalties_[node] += growth_ * units_[node];
  kernel_.counters.ticks += violated_.size() / 4;
}

// A false literal of a free variable: often one that would help a violated constraint, traced back through gates.
Lit Walker::pickLiteral() {
  Random& random = kernel_.random;
  if (random.below(100) >= uint32_t(kernel_.options.focusPercent)) {
    const Var variable = circuit_.freeVariables[random.below(circuit_.freeVariables.size())];
    return positive(variable) + values_[variable];
  }
  bool raises = true;
  for (uint32_t node = violated_[random.below(violated_.size())];;) {
    const Vec<Input>& inputs = circuit_.inputsOf[node];
    Lit wanted = kNoLit;
    for (uint32_t tries = 0; wanted == kNoLit; tries++) {
      if (tries == 4 * inputs.size()) return kNoLit;
      const Lit literal = inputs[random.below(inputs.size())].literal;
      if (holds(literal) != raises) wanted = literal ^ !raises;
      kernel_.counters.ticks += tries % 4 == 0;
    }
    node = circuit_.gateOf[varOf(wanted)];
    if (node == kNone) return wanted;
    raises = wanted == circuit_.nodes[node].output;
  }
}

void Walker::setHolder(uint32_t group, Lit literal) {
  formerHolders_.push({group, holders_[group]});
  holders_[group] = literal;
}

// Makes the member the true literal of its groups, which may leave empty the other groups of those that it ousts.
void Walker::planTrue(Lit literal) {
  satisfied_.push(literal);
  for (uint32_t group : circuit_.memberships[varOf(literal)].groups) {
    if (group == kNone) continue;
    if (const Lit ousted = holders_[group]; ousted != kNoLit) {
      falsified_.push(ousted);
      for (uint32_t other : circuit_.memberships[varOf(ousted)].groups) {
        if (other == kNone || other == group) continue;
        setHolder(other, kNoLit);
        emptied_.push(other);
      }
    }
    setHolder(group, literal);
  }
}

// A member for the empty group: mostly one that ousts nothing, if there is one, and otherwise any.
Lit Walker::pickFiller(uint32_t group) {
  const Vec<Lit>& members = circuit_.groups[group];
  const uint32_t first = kernel_.random.below(members.size());
  if (kernel_.random.below(100) < uint32_t(kernel_.options.wanderPercent)) return members[first];
  kernel_.counters.ticks += members.size() / 8;
  for (uint32_t i = 0, at = first; i < members.size(); i++, at = at + 1 == members.size() ? 0 : at + 1) {
    const auto& groups = circuit_.memberships[varOf(members[at])].groups;
    const uint32_t other = groups[0] ^ groups[1] ^ group;
    if ((other == kNone || holders_[other] == kNoLit) && !holds(members[at])) return members[at];
  }
  return members[first];
}

// Returns false if the chain of changes does not close.
bool Walker::planMove(Lit literal) {
  const auto& [member, groups] = circuit_.memberships[varOf(literal)];
  if (member == kNoLit) return satisfied_.push(literal), true;
  if (literal != member) {
    const Vec<Lit>& rivals = circuit_.groups[groups[groups[1] != kNone && kernel_.random.below(2)]];
    literal = rivals[kernel_.random.below(rivals.size())];
  }
  for (;;) {
    auto isPlanned = [&](Lit other) { return std::count(satisfied_.begin(), satisfied_.end(), other) > 0; };
    if (holds(literal) || satisfied_.size() == kLongestChain) return false;
    planTrue(literal);
    if (std::any_of(falsified_.begin(), falsified_.end(), isPlanned)) return false;
    while (!emptied_.empty() && holders_[emptied_.back()] != kNoLit) emptied_.pop();
    if (emptied_.empty()) return true;
    literal = pickFiller(emptied_.back());
  }
}

// Returns the change in the total penalty. Gates that must follow are left in staleGates_.
inline float Walker::flip(Var variable) {
  const int32_t sign = (values_[variable] ^= 1) ? 1 : -1;
  Node* nodes = circuit_.nodes.begin();
  float change = 0;
  flipped_.push(variable);
  for (auto [gain, index] : circuit_.usesOf[variable]) {
    Node& node = nodes[index];
    const int32_t before = node.lacking, after = node.lacking -= sign * gain;
    const bool crosses = (before > 0) != (after > 0);
    if (node.output != kNoLit) {
      if (crosses) staleGates_.push(index);
      continue;
    }
    change += penalties_[index] * (std::max(after, 0) - std::max(before, 0));
    if (crosses) crossed_.push(index);
  }
  kernel_.counters.ticks += 1 + circuit_.usesOf[variable].size() / 4;
  return change;
}

void Walker::undoFlips() {
  Node* nodes = circuit_.nodes.begin();
  for (Var variable : flipped_) {
    const int32_t sign = (values_[variable] ^= 1) ? 1 : -1;
    for (auto [gain, index] : circuit_.usesOf[variable]) nodes[index].lacking -= sign * gain;
  }
}

void Walker::noteViolation(uint32_t index) {
  const bool isViolated = circuit_.nodes[index].output == kNoLit && circuit_.nodes[index].lacking > 0;
  if (isViolated == (places_[index] != kNone)) return;
  if (isViolated) {
    places_[index] = violated_.size();
    return violated_.push(index);
  }
  places_[violated_.back()] = places_[index];
  violated_[places_[index]] = violated_.back();
  violated_.pop();
  places_[index] = kNone;
}

void Walker::tryMove() {
  const Lit literal = pickLiteral();
  bool accepted = literal != kNoLit && planMove(literal);
  if (accepted) {
    float change = 0;
    for (Lit each : falsified_) change += flip(varOf(each));
    for (Lit each : satisfied_) change += flip(varOf(each));
    for (uint32_t i = 0; i < staleGates_.size(); i++) {
      const Node gate = circuit_.nodes[staleGates_[i]];
      if (holds(gate.output) != (gate.lacking <= 0)) change += flip(varOf(gate.output));
    }
    accepted = change <= 0 || (change < 12 && kernel_.random.fraction() < std::exp(-change));
    if (!accepted) undoFlips();
  }
  for (uint32_t i = 0; accepted && i < crossed_.size(); i++) noteViolation(crossed_[i]);
  while (!formerHolders_.empty()) {
    const auto [group, holder] = formerHolders_.pop();
    if (!accepted) holders_[group] = holder;
  }
  for (Vec<uint32_t>* list : {&falsified_, &satisfied_, &emptied_, &flipped_, &crossed_, &staleGates_}) list->clear();
  kernel_.counters.ticks += 2;
  kernel_.counters.moves++;
}

void Walker::rememberBest() {
  fewestViolated_ = violated_.size();
  for (Var variable = 2; variable < best_.size(); variable++) {
    const bool takesPart = circuit_.gateOf[variable] != kNone || !circuit_.usesOf[variable].empty();
    best_[variable] = !takesPart ? 0 : values_[variable] ? 1 : -1;
  }
  kernel_.counters.ticks += best_.size() / 8;
}

void Walker::walk(uint64_t ticks) {
  const uint64_t limit = kernel_.counters.ticks + ticks;
  while (!violated_.empty() && kernel_.counters.ticks < limit) {
    if (movesLeft_ == 0) {
      if (violated_.size() < fewestViolated_) rememberBest();
      raisePenalties();
    }
    movesLeft_--;
    tryMove();
  }
  if (violated_.size() < fewestViolated_) rememberBest();
}

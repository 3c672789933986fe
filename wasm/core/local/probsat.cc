#include "probsat.h"

namespace {
// A whole group costs no more with three true literals than with two, so its pairs guide search better.
constexpr uint32_t kLargestPairedGroup = 12;
constexpr uint32_t kMostDraws = 5;
}  // namespace

ProbSat::ProbSat(Kernel& kernel, Vec<Pin> pins)
    : kernel_(kernel), assignment_(kernel.assignment), pins_(std::move(pins)), values_(assignment_.variableCount()) {
  for (Var variable = 2; variable < values_.size(); variable++)
    values_[variable] = kernel.decisions.leansTo(positive(variable));
  odds_[0] = 1;
  for (uint32_t i = 1; i <= kMostBreaks; i++) odds_[i] = odds_[i - 1] * 10 / kernel_.options.breakBase;
  readConstraints();
  indexLoads();
  best_.resize(values_.size());
  rememberBest();
}

void ProbSat::addAtMost(const Vec<Term>& terms, int64_t bound) {
  auto pinOf = [&](Lit literal) { return pins_.empty() || !assignment_.isFree(literal) ? Pin::kNone : pins_[literal]; };
  auto isFree = [&](Lit literal) {
    return assignment_.isFree(literal) && pinOf(literal) == Pin::kNone && pinOf(negation(literal)) == Pin::kNone;
  };
  int64_t total = 0;
  bool isRequired = !pins_.empty();
  for (auto [weight, literal] : terms) {
    if (isFree(literal)) total += weight;
    if (assignment_.isTrue(literal) || pinOf(literal) != Pin::kNone) bound -= weight;
    isRequired &= pinOf(literal) != Pin::kWished;
  }
  kernel_.counters.ticks += 1 + terms.size() / 4;
  // A sum too heavy for 32 bits is left to complete search.
  if (total <= bound || bound < 0 || total > INT32_MAX) return;
  for (auto [weight, literal] : terms) {
    if (!isFree(literal)) continue;
    literals_.push(literal);
    weights_.push(weight);
    if (holds(literal)) bound -= weight;
  }
  termStarts_.push(literals_.size());
  rooms_.push(bound);
  places_.push(0);
  isRequired_.push(isRequired);
  if (bound < 0) noteViolated(rooms_.size() - 1);
}

void ProbSat::readConstraints() {
  Vec<Term> terms;
  auto termsOf = [&](auto&& literals, bool negated) -> const Vec<Term>& {
    terms.clear();
    for (Lit literal : literals) terms.push({1, literal ^ negated});
    return terms;
  };
  auto exclude = [&](Lit a, Lit b) { addAtMost(termsOf(std::initializer_list<Lit>{a, b}, false), 1); };
  kernel_.constraints.forEachBinary([&](Lit a, Lit b) { exclude(negation(a), negation(b)); });
  for (ClauseRef ref : kernel_.constraints.groups()) {
    Clause& group = kernel_.constraints[ref];
    if (group.size > kLargestPairedGroup) addAtMost(termsOf(group, false), 1);
    for (uint32_t i = 0; i < group.size && group.size <= kLargestPairedGroup; i++) {
      for (uint32_t j = 0; j < i; j++) exclude(group[j], group[i]);
    }
  }
  for (ClauseRef ref : kernel_.constraints.clauses()) {
    Clause& clause = kernel_.constraints[ref];
    if (!clause.isLemma() && !clause.garbage) addAtMost(termsOf(clause, true), clause.size - 1);
  }
  for (const Linear& linear : kernel_.constraints.linears()) {
    if (isLemma(linear.origin) || linear.garbage) continue;
    terms.clear();
    for (auto [weight, literal] : linear.terms) terms.push({weight, negation(literal)});
    addAtMost(terms, linear.surplus);
  }
}

void ProbSat::indexLoads() {
  loadStarts_.resize(2 * values_.size() + 1);
  for (Lit literal : literals_) loadStarts_[literal]++;
  for (uint32_t i = 1; i < loadStarts_.size(); i++) loadStarts_[i] += loadStarts_[i - 1];
  loads_.resize(literals_.size());
  for (uint32_t constraint = 0; constraint < rooms_.size(); constraint++) {
    for (uint32_t i = termStarts_[constraint]; i < termStarts_[constraint + 1]; i++) {
      loads_[--loadStarts_[literals_[i]]] = {weights_[i], constraint};
    }
  }
  kernel_.counters.ticks += literals_.size();
  weights_ = {};
}

uint32_t ProbSat::breaksOf(Lit literal) {
  const Load *begin = loads_.begin() + loadStarts_[literal], *end = loads_.begin() + loadStarts_[literal + 1];
  const int32_t* rooms = rooms_.begin();
  uint32_t breaks = 0;
  for (const Load* load = begin; load != end; load++) breaks += load->weight > rooms[load->constraint];
  kernel_.counters.ticks += 1 + (end - begin) / 8;
  return std::min(breaks, kMostBreaks);
}

// A violated one, and mostly a required one if there is any.
uint32_t ProbSat::pickConstraint() {
  for (uint32_t draws = 1;; draws++) {
    const uint32_t constraint = violated_[kernel_.random.below(violated_.size())];
    if (requiredViolated_ == 0 || isRequired_[constraint] || draws == kMostDraws) return constraint;
  }
}

// A literal that would relieve the violated constraint.
Lit ProbSat::pickLiteral(uint32_t constraint) {
  float total = 0;
  candidates_.clear();
  for (uint32_t i = termStarts_[constraint]; i < termStarts_[constraint + 1]; i++) {
    const Lit literal = negation(literals_[i]);
    if (!holds(literal)) candidates_.push({literal, total += odds_[breaksOf(literal)]});
  }
  kernel_.counters.ticks += (termStarts_[constraint + 1] - termStarts_[constraint]) / 8;
  const float drawn = total * kernel_.random.fraction();
  auto isDrawn = [&](std::pair<Lit, float> candidate) { return candidate.second > drawn; };
  return std::find_if(candidates_.begin(), candidates_.end() - 1, isDrawn)->first;
}

void ProbSat::noteViolated(uint32_t constraint) {
  places_[constraint] = violated_.size();
  violated_.push(constraint);
  requiredViolated_ += isRequired_[constraint];
}

void ProbSat::makeTrue(Lit literal) {
  values_[varOf(literal)] ^= 1;
  int32_t* rooms = rooms_.begin();
  auto everyLoad = [&](Lit loader, auto visit) {
    std::for_each(loads_.begin() + loadStarts_[loader], loads_.begin() + loadStarts_[loader + 1], visit);
    kernel_.counters.ticks += 1 + (loadStarts_[loader + 1] - loadStarts_[loader]) / 8;
  };
  everyLoad(literal, [&](Load load) {
    const int32_t room = rooms[load.constraint] -= load.weight;
    if (room < 0 && room + load.weight >= 0) noteViolated(load.constraint);
  });
  everyLoad(negation(literal), [&](Load load) {
    const int32_t room = rooms[load.constraint] += load.weight;
    if (room < 0 || room >= load.weight) return;
    requiredViolated_ -= isRequired_[load.constraint];
    const uint32_t last = violated_.pop();
    if (last != load.constraint) violated_[places_[last] = places_[load.constraint]] = last;
  });
}

void ProbSat::rememberBest() {
  auto remember = [&](Var variable) {
    const bool takesPart = loadStarts_[positive(variable)] != loadStarts_[positive(variable + 1)];
    best_[variable] = !takesPart ? 0 : values_[variable] ? 1 : -1;
  };
  if (fewestViolated_ == UINT32_MAX || flipsSinceBest_.size() == values_.size()) {
    for (Var variable = 2; variable < values_.size(); variable++) remember(variable);
  } else {
    for (Var variable : flipsSinceBest_) remember(variable);
  }
  flipsSinceBest_.clear();
  fewestViolated_ = violated_.size();
}

void ProbSat::walk(uint64_t ticks) {
  const uint64_t limit = kernel_.counters.ticks + ticks;
  while (!violated_.empty() && kernel_.counters.ticks < limit) {
    const Lit literal = pickLiteral(pickConstraint());
    makeTrue(literal);
    kernel_.counters.flips++;
    if (flipsSinceBest_.size() < values_.size()) flipsSinceBest_.push(varOf(literal));
    if (violated_.size() < fewestViolated_ && requiredViolated_ == 0) rememberBest();
  }
}

#include "neighbourhoods.h"

#include <cmath>

namespace {
// A longer record links nearly everything, so it says little about what is near.
constexpr uint32_t kLongestLink = 400;

template <typename T>
void shuffle(Vec<T>& items, Random& random) {
  for (uint32_t size = items.size(); size > 1; size--) std::swap(items[size - 1], items[random.below(size)]);
}
}  // namespace

Neighbourhoods::Neighbourhoods(Kernel& kernel, const Aim& aim)
    : kernel_(kernel), aim_(aim), recordsOf_(aim.best().size()) {
  Vec<uint8_t> isDefined(recordsOf_.size());
  kernel.theory.forEach([&](const Record& record) {
    Vec<Var> variables;
    auto add = [&](int32_t literal) {
      const auto variable = static_cast<Var>(std::abs(literal));
      const bool isOpen = variable < recordsOf_.size() && kernel.knownValue(fromDimacs(literal)) == 0;
      if (isOpen) variables.push(variable);
      return isOpen;
    };
    if (record.output && add(record.output)) isDefined[std::abs(record.output)] = true;
    std::for_each(record.literals, record.literals + record.size, add);
    kernel.counters.ticks += 4 + record.size;
    if (variables.size() < 2 || record.kind == RecordKind::kBound) return;
    for (Var variable : variables) recordsOf_[variable].push(records_.size());
    records_.push(std::move(variables));
  });
  for (Var variable = 2; variable < isDefined.size(); variable++) {
    if (!isDefined[variable]) inputs_.push(variable);
  }
}

Neighbourhoods::Kind Neighbourhoods::chooseKind(bool hasAdvice) {
  auto due = [&](int kind) { return histories_[kind].ticks / (1 + 2 * histories_[kind].successes); };
  int best = hasAdvice ? kAgreement : 0;
  for (int kind = 0; kind < (hasAdvice ? kKindCount : kAgreement); kind++) best = due(kind) < due(best) ? kind : best;
  return static_cast<Kind>(best);
}

Vec<Lit> Neighbourhoods::pick(const Vec<Advice>& advice) {
  kind_ = chooseKind(!advice.empty());
  pickedAt_ = kernel_.counters.ticks;
  kernel_.counters.neighbourhoods++;
  if (kind_ >= kAgreement) return byAdvice(advice);
  // Holding only the true inputs leaves room to choose anything in place of those that are freed.
  Vec<Var> candidates = inputs_;
  candidates.removeIf([&](Var variable) {
    return !kernel_.assignment.isFree(bestLiteral(variable)) || (kind_ <= kNearbyChoices && !aim_.best()[variable]);
  });
  shuffle(candidates, kernel_.random);
  Vec<uint8_t> isFixed(recordsOf_.size());
  for (Var variable : candidates) isFixed[variable] = true;
  const uint32_t count = std::ceil(histories_[kind_].freeShare * candidates.size());
  if (kind_ == kRandomChoices) candidates.shrink(candidates.size() - count);
  if (kind_ == kNearbyChoices || kind_ == kNearbyInputs) freeNearby(isFixed, count);
  if (kind_ == kWholeSums) freeWholeSums(isFixed, count);
  kernel_.counters.ticks += 10 + inputs_.size();
  Vec<Lit> literals;
  // True inputs propagate most, which spares deciding many of the false ones.
  for (bool value : {true, false}) {
    for (Var variable : candidates) {
      if (isFixed[variable] && aim_.best()[variable] == value) literals.push(bestLiteral(variable));
    }
  }
  return literals;
}

// Holds what the relaxation is surest of: where the best model agrees (Danna, Rothberg and Le Pape 2005), or regardless
// of that (Berthold 2014).
Vec<Lit> Neighbourhoods::byAdvice(Vec<Advice> advice) {
  advice.removeIf([&](Advice each) {
    return varOf(each.literal) >= aim_.best().size() || !kernel_.assignment.isFree(each.literal);
  });
  for (auto& [literal, confidence] : advice) {
    confidence *= 0.1 + kernel_.random.fraction();
    const Lit best = bestLiteral(varOf(literal));
    if (kind_ == kAgreement && best != literal) literal = best, confidence = -kernel_.random.fraction();
  }
  advice.sort([](Advice a, Advice b) { return a.confidence > b.confidence; });
  kernel_.counters.ticks += 10 + 4 * advice.size();
  Vec<Lit> literals;
  for (uint32_t i = 0; i + 1 <= advice.size() * (1 - histories_[kind_].freeShare); i++)
    literals.push(advice[i].literal);
  return literals;
}

// A term that the best model does not gain, if one is soon found.
Var Neighbourhoods::costlyVariable() {
  const Vec<Term>& terms = aim_.sum().terms;
  for (uint32_t tries = 100;; tries--) {
    const Lit literal = terms[kernel_.random.below(terms.size())].literal;
    if (tries == 0 || aim_.best()[varOf(literal)] == isNegative(literal)) return varOf(literal);
  }
}

// Breadth first, through the records.
void Neighbourhoods::freeNearby(Vec<uint8_t>& isFixed, uint32_t count) {
  Vec<uint8_t> isReached(recordsOf_.size()), isRead(records_.size());
  Vec<Var> reached;
  auto reach = [&](Var variable) {
    if (count == 0 || std::exchange(isReached[variable], true)) return;
    count -= std::exchange(isFixed[variable], false);
    reached.push(variable);
  };
  for (uint32_t next = 0, restarts = count; count > 0; next++) {
    while (next == reached.size() && restarts-- > 0) reach(costlyVariable());
    if (next == reached.size()) break;
    shuffle(recordsOf_[reached[next]], kernel_.random);
    for (uint32_t record : recordsOf_[reached[next]]) {
      if (records_[record].size() > kLongestLink || std::exchange(isRead[record], true)) continue;
      shuffle(records_[record], kernel_.random);
      std::for_each(records_[record].begin(), records_[record].end(), reach);
      kernel_.counters.ticks += 2 + records_[record].size() / 2;
    }
  }
  kernel_.counters.ticks += (isReached.size() + isRead.size()) / 32;
}

// The longest record of one random input after another, such as all jobs of some machines.
void Neighbourhoods::freeWholeSums(Vec<uint8_t>& isFixed, uint32_t count) {
  for (uint32_t tries = 4 * count; count > 0 && tries > 0; tries--) {
    const Var variable = inputs_[kernel_.random.below(inputs_.size())];
    const Vec<uint32_t>& records = recordsOf_[variable];
    if (!isFixed[variable] || records.empty()) continue;
    Vec<Var>& members = records_[*std::max_element(records.begin(), records.end(), [&](uint32_t a, uint32_t b) {
      return records_[a].size() < records_[b].size();
    })];
    shuffle(members, kernel_.random);
    for (uint32_t i = 0; i < members.size() && count > 0; i++) count -= std::exchange(isFixed[members[i]], false);
    kernel_.counters.ticks += 2 + members.size() / 2;
  }
}

void Neighbourhoods::report(Result result) {
  History& history = histories_[kind_];
  const bool improved = result == Result::kImproved;
  history.ticks += kernel_.counters.ticks - pickedAt_;
  history.successes = 0.95 * history.successes + improved;
  failures_ = improved ? 0 : failures_ + 1;
  kernel_.counters.improvements += improved;
  if (improved) return;
  // The steps shrink as the size settles. It moves in odds, so that it can approach both ends.
  const double step = 1.1 + 1 / std::sqrt(++history.tries);
  const double odds = history.freeShare / (1 - history.freeShare) * (result == Result::kExhausted ? step : 1 / step);
  history.freeShare = std::clamp(odds / (1 + odds), 1e-4, 0.95);
}

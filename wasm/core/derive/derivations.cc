// Telling the listener, and finding the identifiers again.
#include "derivations.h"

#include "../store/constraints.h"

Inequality atLeastOne(Literals clause) {
  Inequality inequality{{}, 1};
  for (Lit literal : clause) inequality.terms.push({1, literal});
  return inequality;
}

Inequality atMostOne(Literals group) {
  Inequality inequality{{}, static_cast<int64_t>(group.size()) - 1};
  for (Lit literal : group) inequality.terms.push({1, negation(literal)});
  return inequality;
}

void Derivations::listen(Listener* listener) {
  listener_ = listener;
  unitsRecorded_ = assignment_.endOf(0);
  add({{{1, kTrue}}, 1}, {Origin::kDefinition});
}

// It does not depend on the order of the terms, which propagation changes.
uint64_t Derivations::keyOf(const Inequality& constraint) {
  uint64_t key = Random::mix(~constraint.degree);
  for (auto [weight, literal] : constraint.terms) key += Random::mix(Random::mix(literal) + weight);
  return key;
}

Id Derivations::record(const Inequality& constraint, const Derivation& derivation) {
  recordUnits();
  ids_[keyOf(constraint)].push(++lastId_);
  listener_->added(lastId_, constraint, derivation);
  return lastId_;
}

// Of equal constraints the oldest is cited and the newest goes, so that a justification in the making stays valid.
void Derivations::erase(uint64_t key) {
  recordUnits();
  const auto found = ids_.find(key);
  assert(found != ids_.end());
  listener_->removed(found->second.pop());
  if (found->second.empty()) ids_.erase(found);
}

Id Derivations::idOf(const Inequality& constraint) {
  recordUnits();
  const auto found = ids_.find(keyOf(constraint));
  return found == ids_.end() ? 0 : found->second[0];
}

Id Derivations::claim(const Inequality& constraint, const Derivation& derivation) {
  if (const Id known = idOf(constraint)) return known;
  claims_.push(keyOf(constraint));
  return record(constraint, derivation);
}

void Derivations::claimUnder(Literals conditions, Inequality constraint, Origin origin) {
  if (constraint.degree <= 0) return;
  for (Lit literal : conditions) constraint.terms.push({constraint.degree, negation(literal)});
  claim(constraint, {origin});
}

void Derivations::settle() {
  if (!isHeard()) return;
  recordUnits();
  while (!claims_.empty()) erase(claims_.pop());
}

// Propagation tells nobody, so what it has fixed at level 0 is recorded before anything else happens.
void Derivations::recordUnits() {
  if (unitsRecorded_ == assignment_.endOf(0) || std::exchange(isRecordingUnits_, true)) return;
  for (; unitsRecorded_ < assignment_.endOf(0); unitsRecorded_++) {
    const Lit unit = assignment_.trail()[unitsRecorded_];
    if (!assignment_.hasReason(unit)) continue;
    Justification why(Justification::Rule::kPropagation);
    const uint64_t ticks = counters_.ticks;
    constraints_.everyAntecedent(varOf(unit), [&](Lit literal) {
      return why.cite(idOf({{{1, negation(literal)}}, 1})), true;
    });
    counters_.ticks = ticks;
    why.cite(idOfReason(unit));
    record({{{1, unit}}, 1}, {Origin::kSimplification, std::move(why)});
  }
  isRecordingUnits_ = false;
}

#include "walker.h"

#include <algorithm>
#include <utility>

namespace wsat {
namespace {

// Hoos 1999.
constexpr double kRandomWalk = 0.01;
// Of more flips than this, a random sample is compared.
constexpr size_t kMostCompared = 48;

}  // namespace

Walker::Walker(std::vector<Formula> clauses, Values& values, const Settings& settings, Random& random)
    : values_(values),
      settings_(settings),
      random_(random),
      groups_(settings.doubleFlips ? extractGroups(clauses, values.size()) : std::vector<Group>()),
      state_(std::move(clauses), values),
      memberships_(values.size()),
      trueCounts_(groups_.size()),
      flippedAt_(values.size()) {
  for (size_t group = 0; group < groups_.size(); group++) {
    for (Literal literal : groups_[group].literals) {
      memberships_[std::abs(literal)] = {static_cast<int32_t>(group), literal};
    }
  }
}

int32_t Walker::searchedVariables() const {
  int32_t count = 0;
  for (size_t variable = 2; variable < values_.size(); variable++) {
    count += state_.mentions(variable) || memberships_[variable].group >= 0;
  }
  return count;
}

void Walker::start() {
  for (size_t group = 0; group < groups_.size(); group++) {
    auto& [literals, least, most] = groups_[group];
    int64_t& count = trueCounts_[group] = 0;
    for (Literal literal : literals) count += holds(values_, literal);
    for (size_t i = 0; count < least || count > most; i++) {
      std::swap(literals[i], literals[i + random_.below(literals.size() - i)]);
      if (holds(values_, literals[i]) != (count > most)) continue;
      values_[std::abs(literals[i])] ^= 1;
      count += count > most ? -1 : 1;
    }
  }
  state_.recount();
}

void Walker::step() {
  steps_++;
  repairs_.clear();
  state_.addRepairs(state_.unsatisfied()[random_.below(state_.unsatisfied().size())], repairs_);
  if (repairs_.empty()) return;
  sample(repairs_);
  const Move move = settings_.skc ? pickSkc() : pickRNovelty();
  flip(move.variable);
  if (move.partner) flip(move.partner);
}

void Walker::flip(int32_t variable) {
  state_.flip(variable);
  flippedAt_[variable] = steps_;
  const auto [group, literal] = memberships_[variable];
  if (group >= 0) trueCounts_[group] += holds(values_, literal) ? 1 : -1;
}

// The order is random too, which breaks ties.
void Walker::sample(std::vector<int32_t>& variables) {
  const size_t size = std::min(variables.size(), kMostCompared);
  for (size_t i = 0; i < size; i++) std::swap(variables[i], variables[i + random_.below(variables.size() - i)]);
  variables.resize(size);
}

bool Walker::isBetter(const Move& a, const Move& b) const {
  if (!b.variable) return true;
  return costOf(a) < costOf(b) || (!settings_.skc && costOf(a) == costOf(b) && a.flippedAt < b.flippedAt);
}

// The flip, with the best second flip if its group needs one.
Walker::Move Walker::moveOf(int32_t variable) {
  const Counts first = state_.countsOf(variable);
  const auto [group, literal] = memberships_[variable];
  const bool wasTrue = group >= 0 && holds(values_, literal);
  if (group < 0 || trueCounts_[group] != (wasTrue ? groups_[group].least : groups_[group].most)) {
    return {variable, 0, first.broken, first.made, flippedAt_[variable]};
  }
  partners_.clear();
  for (Literal other : groups_[group].literals) {
    if (holds(values_, other) != wasTrue) partners_.push_back(std::abs(other));
  }
  sample(partners_);
  Move best;
  state_.flip(variable);
  for (int32_t partner : partners_) {
    const Counts second = state_.countsOf(partner);
    const Move move{variable, partner, first.broken + second.broken, first.made + second.made,
                    std::max(flippedAt_[variable], flippedAt_[partner])};
    if (isBetter(move, best)) best = move;
  }
  state_.flip(variable);
  return best;
}

Walker::Move Walker::pickSkc() {
  Move best;
  for (int32_t variable : repairs_) {
    const Move move = moveOf(variable);
    if (move.broken == 0) return move;
    if (isBetter(move, best)) best = move;
  }
  return random_.fraction() < settings_.noise ? randomMove() : best;
}

Walker::Move Walker::pickRNovelty() {
  if (random_.fraction() < kRandomWalk) return randomMove();
  Move best, second;
  uint64_t latest = 0;
  for (int32_t variable : repairs_) {
    const Move move = moveOf(variable);
    latest = std::max(latest, move.flippedAt);
    if (isBetter(move, best)) {
      second = std::exchange(best, move);
    } else if (move.variable != best.variable && isBetter(move, second)) {
      second = move;
    }
  }
  if (!second.variable || best.flippedAt < latest) return best;
  const double keepBest = (costOf(second) - costOf(best) > 1 ? 2 : 1) - 2 * settings_.noise;
  return random_.fraction() < keepBest ? best : second;
}

}  // namespace wsat

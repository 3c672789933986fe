#include "sharing.h"

namespace {
constexpr uint32_t kLongestShared = 40;
// Taking clauses in means a return to level 0, so it waits for a restart, and for this many conflicts.
constexpr uint32_t kConflictsPerImport = 50;
}  // namespace

void Sharing::join(uint32_t member) {
  Options& options = kernel_.options;
  hasJoined_ = true;
  unitsShared_ = kernel_.assignment.endOf(0);
  if (member == 0) return;
  kernel_.backtrack(0);
  kernel_.random = Random(options.seed + 7919 * member);
  if (options.mode == 0) options.mode = member % 3 == 1 ? 2 : member % 3 == 2 ? 1 : 0;
  if (member % 2 == 1) options.lubyUnit = options.lubyUnit / 4 + 1;
  if (member % 4 != 0) options.cutShare = options.cutShare / 4;
  kernel_.decisions.diversify(member);
}

void Sharing::offer(const Vec<Lit>& clause, uint32_t glue, bool wasCostly) {
  const bool isGood = glue <= static_cast<uint32_t>(kernel_.options.shareGlue) && clause.size() <= kLongestShared;
  if (!hasJoined_ || clause.size() == 1 || !(isGood || wasCostly)) return;
  outbox_.push(clause.size());
  outbox_.push(glue);
  outbox_.append(clause);
}

Vec<uint32_t> Sharing::takeOffers() {
  for (; unitsShared_ < kernel_.assignment.endOf(0); unitsShared_++) {
    outbox_.append(std::initializer_list<uint32_t>{1, 0, kernel_.assignment.trail()[unitsShared_]});
  }
  return std::move(outbox_);
}

void Sharing::receive(const uint32_t* clauses, uint32_t length) { inbox_.append(std::span(clauses, length)); }

void Sharing::importIfDue() {
  const uint32_t interval = std::min<uint32_t>(kConflictsPerImport, kernel_.options.slice / 100);
  if (inbox_.empty() || kernel_.counters.conflicts < lastImport_ + interval) return;
  lastImport_ = kernel_.counters.conflicts;
  Vec<Lit> clause;
  for (uint32_t at = 0; at < inbox_.size(); at += 2 + inbox_[at]) {
    clause.clear();
    clause.append(std::span(inbox_.begin() + at + 2, inbox_[at]));
    // Each member eliminates and restores variables on its own.
    auto isUnknown = [&](Lit literal) {
      return varOf(literal) >= kernel_.assignment.variableCount() || kernel_.variables.isEliminated(literal);
    };
    if (std::any_of(clause.begin(), clause.end(), isUnknown)) continue;
    // A clause must earn its place here, whatever it was worth to the sender.
    kernel_.addClause(clause, true, inbox_[at + 1] + 1);
    kernel_.counters.imported++;
  }
  inbox_.clear();
}

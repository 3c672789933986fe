#include "sharing.h"

namespace {
constexpr uint32_t kLongestShared = 40;
// Taking clauses in may undo much of the trail, so it waits for a restart, and for this many conflicts.
constexpr uint32_t kConflictsPerImport = 50;
}  // namespace

void Sharing::join(uint32_t member) {
  Options& options = kernel_.options;
  hasJoined_ = true;
  kernel_.derivations.shareThrough(this);
  unitsShared_ = kernel_.assignment.endOf(0);
  if (member == 0) return;
  kernel_.backtrack(0);
  kernel_.random = Random(options.seed + 7919 * member);
  if (options.mode == 0) options.mode = member % 3 == 1 ? 2 : member % 3 == 2 ? 1 : 0;
  if (member % 2 == 1) options.lubyUnit = options.lubyUnit / 4 + 1;
  if (member % 4 != 0) options.cutShare = options.cutShare / 4;
  kernel_.decisions.diversify(member);
}

// Units wait on the trail. A rejected model has cost so much that its clause goes whatever its glue.
void Sharing::offer(Literals clause, const Derivation& derivation) {
  const bool isGood =
      derivation.glue <= static_cast<uint32_t>(kernel_.options.shareGlue) && clause.size() <= kLongestShared;
  if (clause.size() > 1 && (isGood || derivation.origin == Origin::kRejection)) post(clause, derivation.glue);
}

// A variable of search's own means something else in each thread.
void Sharing::post(Literals clause, uint32_t glue) {
  const Numbering& numbering = kernel_.numbering;
  if (std::any_of(clause.begin(), clause.end(), [&](Lit literal) { return numbering.outer(literal) == 0; })) return;
  outbox_.push(clause.size());
  outbox_.push(glue);
  for (Lit literal : clause) outbox_.push(numbering.outer(literal));
}

Vec<int32_t> Sharing::takeOffers() {
  const Assignment& assignment = kernel_.assignment;
  for (; unitsShared_ < assignment.endOf(0); unitsShared_++) {
    const Lit unit = assignment.trail()[unitsShared_];
    if (assignment.hasReason(unit) || !isFromOutside(assignment.originOf(assignment.reasonOf(varOf(unit)))))
      post({&unit, 1}, 0);
  }
  return std::move(outbox_);
}

void Sharing::receive(const int32_t* clauses, uint32_t length) { inbox_.append(std::span(clauses, length)); }

void Sharing::importIfDue() {
  const uint32_t interval = std::min<uint32_t>(kConflictsPerImport, kernel_.options.slice / 100);
  if (inbox_.empty() || kernel_.counters.conflicts < lastImport_ + interval) return;
  lastImport_ = kernel_.counters.conflicts;
  const Numbering& numbering = kernel_.numbering;
  Vec<Lit> clause;
  for (uint32_t at = 0; at < inbox_.size(); at += 2 + inbox_[at]) {
    const std::span<const int32_t> literals(inbox_.begin() + at + 2, inbox_[at]);
    // Each member eliminates and restores variables on its own.
    auto isUnknown = [&](int32_t literal) {
      return Var(std::abs(literal)) >= numbering.outerCount() ||
             kernel_.variables.isEliminated(numbering.inner(literal));
    };
    if (std::any_of(literals.begin(), literals.end(), isUnknown)) continue;
    clause.clear();
    for (int32_t literal : literals) clause.push(numbering.inner(literal));
    // A clause must earn its place here, whatever it was worth to the sender.
    kernel_.constraints.addClause(clause, {Origin::kOtherThread, {}, inbox_[at + 1] + 1u});
    kernel_.counters.imported++;
  }
  inbox_.clear();
}

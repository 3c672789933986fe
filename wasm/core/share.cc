// What the solvers of a portfolio exchange. They begin as copies of one preprocessed solver, so a clause that one
// learns is valid in all, and a model of one is found again by another without a conflict.
#include "solver.h"

namespace {
constexpr uint32_t kLongestShared = 40;
// Taking clauses in means a return to level 0, so it waits for a restart, and for this many conflicts.
constexpr uint32_t kConflictsPerImport = 50;
}  // namespace

// Member 0 stays as it is. The others search in ways that complement it.
void Solver::joinPortfolio(uint32_t member) {
  isSharing_ = true;
  unitsShared_ = levels_.empty() ? trail_.size() : levels_[0].trailStart;
  if (member == 0) return;
  backtrack(0);
  toSkip_ = 0;
  random = Random(options.seed + 7919 * member);
  if (options.mode == 0) options.mode = member % 3 == 1 ? 2 : member % 3 == 2 ? 1 : 0;
  stable_ = options.mode == 2;
  if (member % 2 == 1) options.lubyUnit = options.lubyUnit / 4 + 1;
  if (member % 4 != 0) options.cutShare = options.cutShare / 4;
  for (Var variable = 2; variable < variableCount(); variable++) {
    order_.bump(variable, member > 1 ? 4 * random.fraction() : 0);
    savedPhase_[variable] = member % 4 == 2 ? -initialPhase_[variable] : initialPhase_[variable];
  }
  targetPhase_.fill(0);
  targetSize_ = 0;
}

void Solver::offer(const Vec<Lit>& clause, uint32_t glue, bool wasCostly) {
  const bool isGood = glue <= static_cast<uint32_t>(options.shareGlue) && clause.size() <= kLongestShared;
  if (!isSharing_ || clause.size() == 1 || !(isGood || wasCostly)) return;
  outbox_.push(clause.size());
  outbox_.push(glue);
  outbox_.append(clause);
}

// Each clause is its size, its glue and its literals.
Vec<uint32_t> Solver::takeOffers() {
  for (; unitsShared_ < (levels_.empty() ? trail_.size() : levels_[0].trailStart); unitsShared_++) {
    outbox_.append(std::initializer_list<uint32_t>{1, 0, trail_[unitsShared_]});
  }
  return std::move(outbox_);
}

void Solver::receive(const uint32_t* clauses, uint32_t length) {
  for (uint32_t i = 0; i < length; i++) inbox_.push(clauses[i]);
}

void Solver::importIfDue() {
  if (inbox_.empty() || counters.conflicts < lastImport_ + std::min<uint32_t>(kConflictsPerImport, options.slice / 100))
    return;
  lastImport_ = counters.conflicts;
  for (uint32_t at = 0; at < inbox_.size(); at += 2 + inbox_[at]) {
    scratch_.clear();
    for (uint32_t i = 0; i < inbox_[at]; i++) scratch_.push(inbox_[at + 2 + i]);
    // A clause must earn its place here, whatever it was worth to the sender.
    addClause(scratch_, true, inbox_[at + 1] + 1);
    counters.imported++;
  }
  inbox_.clear();
}

// The assumptions, and the path of an enumeration.
Vec<int32_t> Solver::question() const {
  Vec<int32_t> literals;
  for (Forced step : forced_) literals.push(toDimacs(step.literal));
  return literals;
}

void Solver::adoptModel(const uint8_t* model, uint32_t count) {
  backtrack(0);
  for (Var variable = 2; variable < count; variable++) {
    savedPhase_[variable] = targetPhase_[variable] = model[variable] ? 1 : -1;
  }
  nextRephase_ = std::max(nextRephase_, counters.conflicts + 1);
  // Nothing else may run first and change the phases.
  if (turn_ == Turn::kWalking) turn_ = Turn::kClauses;
  turnEnd_ = std::max<uint64_t>(turnEnd_, counters.ticks + journal_.size());
}

void Solver::adoptCore(const int32_t* literals, uint32_t count) {
  scratch_.clear();
  for (uint32_t i = 0; i < count; i++) scratch_.push(negation(checked(literals[i])));
  addClause(scratch_, true, count);
  if (turn_ == Turn::kWalking) turn_ = Turn::kClauses;
}

#include "repair.h"

uint32_t Repair::beginTurn() {
  descent_.reset();
  if (std::exchange(aimVersion_, aim_.version()) != aim_.version()) neighbourhoods_.reset(), idleTurns_ = 0;
  if (aim_.best().empty()) return 0;
  const uint32_t share = kernel_.options.repairShare;
  return std::max(share >> std::min(idleTurns_++, 8u), (share + 15) / 16);
}

void Repair::finish(Neighbourhoods::Result result) {
  neighbourhoods_->report(result);
  if (result == Neighbourhoods::Result::kImproved) idleTurns_ = 0;
  descent_->leave();
  descent_.reset();
}

// Saved phases lead to the smallest change, so every other search is greedy instead.
void Repair::noteWanted() {
  isUnwanted_.clear();
  if (kernel_.random.below(2)) return;
  isUnwanted_.resize(2 * kernel_.assignment.variableCount());
  for (Term term : aim_.sum().terms) isUnwanted_[negation(kernel_.variables.representative(term.literal))] = true;
  kernel_.counters.ticks += isUnwanted_.size() / 64 + aim_.sum().terms.size() / 4;
}

bool Repair::step() {
  using Result = Neighbourhoods::Result;
  if (!descent_) {
    descent_.emplace(kernel_);
    if (!neighbourhoods_) neighbourhoods_.emplace(kernel_, aim_);
    noteWanted();
    for (Lit literal : neighbourhoods_->pick({})) descent_->push(literal);
    gain_ = aim_.sum().degree;
    // Searches that keep failing get longer, and so their neighbourhoods larger.
    conflictLimit_ =
        kernel_.counters.conflicts + kernel_.options.repairConflicts * (1 + neighbourhoods_->failures() / 32);
  }
  if (aim_.sum().degree != gain_) return finish(Result::kImproved), true;
  if (kernel_.counters.conflicts >= conflictLimit_) return finish(Result::kUnfinished), true;
  const Descent::Progress progress = descent_->advance();
  if (progress == Descent::Progress::kBlocked) finish(Result::kExhausted);
  if (progress == Descent::Progress::kArrived) {
    const Lit literal = kernel_.decisions.choose();
    kernel_.assignment.decide(literal < isUnwanted_.size() && isUnwanted_[literal] ? negation(literal) : literal);
  }
  return progress != Descent::Progress::kConflict;
}

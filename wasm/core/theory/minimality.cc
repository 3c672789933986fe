#include "minimality.h"

MinimalityCheck::MinimalityCheck(Kernel& kernel, UnfoundedSets& loops, Vec<int32_t> copies, Vec<int32_t> kept)
    : kernel_(kernel),
      assignment_(kernel.assignment),
      loops_(loops),
      copies_(std::move(copies)),
      kept_(std::move(kept)) {
  tester.kernel.options = kernel_.options;
  // Its assumptions change with each test, so a lemma that rests on many is rarely of use again.
  if (kernel_.options.assumedGlue > 0) tester.kernel.options.assumedGlue = 2;
  for (uint32_t i = 0; i < copies_.size(); i += 2) kernel_.freeze(fromDimacs(copies_[i]));
}

// Takes as true every literal that is not false below the level. What holds for good becomes a unit instead.
void MinimalityCheck::assumeBelow(uint32_t level) {
  assumptions_.clear();
  uint32_t size = 0;
  for (uint32_t i = 0; i < copies_.size(); i += 2) {
    const Lit literal = kernel_.variables.representative(fromDimacs(copies_[i]));
    const int32_t copy = copies_[i + 1];
    const bool isFalse = assignment_.isFalse(literal) && assignment_.levelOf(literal) < level;
    if (assignment_.levelOf(literal) == 0) {
      Vec<Lit> unit{fromDimacs(assignment_.isFalse(literal) ? -copy : copy)};
      tester.kernel.addClause(unit);
      continue;
    }
    assumptions_.push(isFalse ? -copy : copy);
    copies_[size++] = copies_[i];
    copies_[size++] = copy;
  }
  copies_.shrink(size);
  if (!std::exchange(hasBegun_, true)) tester.keep(assumptions_.begin(), assumptions_.size());
  tester.assume(assumptions_.begin(), assumptions_.size());
}

// It goes on past `ticks` until its first conflict, so that every call makes progress.
Status MinimalityCheck::runTester(uint64_t ticks, uint64_t conflicts) {
  const Counters before = tester.kernel.counters;
  Status status = tester.search(ticks, conflicts);
  while (status == Status::kPaused && tester.kernel.counters.conflicts == before.conflicts)
    status = tester.search(ticks, 1);
  kernel_.counters.ticks += tester.kernel.counters.ticks - before.ticks;
  kernel_.counters.testerConflicts += tester.kernel.counters.conflicts - before.conflicts;
  kernel_.counters.minimalityTests += status != Status::kPaused;
  return status;
}

Vec<uint32_t> MinimalityCheck::unfoundedAtoms() const {
  Vec<uint32_t> atoms;
  for (uint32_t i = 0; i < kept_.size(); i += 2) {
    if (!tester.model()[kept_[i + 1]] && loops_.isTrue(kept_[i])) atoms.push(kept_[i]);
  }
  return atoms;
}

// Looks for a set that is already unfounded at a lower level, since its loop formula cuts off more.
void MinimalityCheck::improve(Vec<uint32_t>& atoms, uint64_t ticks) {
  // Where that rarely works, it is tried rarely.
  if (kernel_.options.improveConflicts == 0 || kernel_.random.below(failures_ + 1) > 4 * successes_ + 16) return;
  for (uint32_t level = loops_.levelOfFailure(atoms); level > 0;) {
    assumeBelow(level);
    if (runTester(ticks, kernel_.options.improveConflicts) != Status::kSatisfiable) break;
    Vec<uint32_t> other = unfoundedAtoms();
    const uint32_t otherLevel = loops_.levelOfFailure(other);
    if (otherLevel >= level) break;
    atoms.swap(other);
    level = otherLevel;
    successes_++;
  }
  failures_++;
}

Status MinimalityCheck::check(uint64_t ticks) {
  assumeBelow(UINT32_MAX);
  const Status status = runTester(ticks, UINT32_MAX);
  if (status != Status::kSatisfiable) return status == Status::kPaused ? status : Status::kSatisfiable;
  Vec<uint32_t> atoms = unfoundedAtoms();
  improve(atoms, ticks);
  loops_.reject(atoms);
  return Status::kUnsatisfiable;
}

#include "minimality.h"

#include "../local/probsat.h"

namespace {
// How far the level of early tests falls after a success. A failure raises it by 1.
constexpr double kEarlyStep = 0.3;
}  // namespace

MinimalityCheck::MinimalityCheck(Kernel& kernel, UnfoundedSets& loops, Vec<int32_t> copies, Vec<int32_t> kept)
    : kernel_(kernel),
      assignment_(kernel.assignment),
      loops_(loops),
      copies_(std::move(copies)),
      kept_(std::move(kept)) {
  tester.kernel.options = kernel_.options;
  // Its assumptions change with each test, so a lemma that rests on many is rarely of use again.
  if (kernel_.options.assumedGlue > 0) tester.kernel.options.assumedGlue = 2;
  for (uint32_t i = 0; i < copies_.size(); i += 2) kernel_.freeze(kernel_.numbering.inner(copies_[i]));
}

// Takes as true every literal that is not false below the level. What holds for good becomes a unit instead.
void MinimalityCheck::assumeBelow(uint32_t level) {
  assumptions_.clear();
  uint32_t size = 0;
  for (uint32_t i = 0; i < copies_.size(); i += 2) {
    const Lit literal = kernel_.variables.representative(kernel_.numbering.inner(copies_[i]));
    const int32_t copy = copies_[i + 1];
    const bool isFalse = assignment_.isFalse(literal) && assignment_.levelOf(literal) < level;
    if (assignment_.levelOf(literal) == 0) {
      tester.kernel.backtrack(0);
      tester.kernel.constraints.addUnit(fromDimacs(assignment_.isFalse(literal) ? -copy : copy), {Origin::kQuery});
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

// Looks for a set that is already unfounded at a low level, since its loop formula cuts off more. The level moves so
// that about three tries in four succeed.
bool MinimalityCheck::failsEarly(uint64_t ticks) {
  if (kernel_.options.improveConflicts == 0 || earlyLevel_ >= assignment_.level()) return false;
  assumeBelow(earlyLevel_ + 1);
  const bool fails = runTester(ticks, kernel_.options.improveConflicts) == Status::kSatisfiable;
  earlyLevel_ = std::max(0.0, earlyLevel_ + (fails ? -kEarlyStep : 1));
  return fails;
}

// Local search from the tester's model, for a set that has fewer external bodies. Returns whether it found one.
bool MinimalityCheck::walk(uint64_t ticks) {
  // Where that rarely gains much, it is tried rarely.
  if (kernel_.options.improveWalk == 0 || kernel_.random.below(walks_ + 1) > 2 * goodWalks_ + 4) return false;
  Kernel& inner = tester.kernel;
  const uint64_t start = inner.counters.ticks;
  inner.backtrack(0);
  Vec<ProbSat::Pin> pins(2 * inner.assignment.variableCount());
  for (int32_t copy : assumptions_) {
    pins[inner.variables.representative(fromDimacs(std::abs(copy)))] =
        copy > 0 ? ProbSat::Pin::kFixed : ProbSat::Pin::kWished;
  }
  ProbSat walker(inner, std::move(pins));
  const uint32_t before = walker.fewestViolated();
  walker.walk(std::min(kLongestStep, kernel_.options.improveWalk * (inner.counters.ticks - start)));
  kernel_.counters.ticks += inner.counters.ticks - start;
  walks_++;
  goodWalks_ += 3 * walker.fewestViolated() < 2 * before;
  if (walker.fewestViolated() == before) return false;
  for (Var variable = 2; variable < inner.assignment.variableCount(); variable++) {
    if (const int8_t phase = walker.bestPhase(variable)) inner.decisions.follow(positive(variable) + (phase < 0));
  }
  // The walk is only a hint: the tester alone says what is a model.
  return runTester(ticks, 1) == Status::kSatisfiable;
}

Status MinimalityCheck::check(uint64_t ticks) {
  if (isPaused_ || !failsEarly(ticks)) {
    assumeBelow(UINT32_MAX);
    const Status status = runTester(ticks, UINT32_MAX);
    isPaused_ = status == Status::kPaused;
    if (status != Status::kSatisfiable) return isPaused_ ? status : Status::kSatisfiable;
  }
  Vec<uint32_t> atoms = unfoundedAtoms();
  if (walk(ticks)) atoms = unfoundedAtoms();
  loops_.reject(atoms);
  return Status::kUnsatisfiable;
}

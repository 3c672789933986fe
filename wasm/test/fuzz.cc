// Checks the core against brute force under random options. It is built natively, with sanitizers and assertions.
// Usage: fuzz RUNS [FIRST_SEED]
#include <sanitizer/common_interface_defs.h>

#include <csignal>
#include <string_view>

#include "../core/theory/unfounded.h"
#include "../memory.h"
#include "arrival_trial.h"
#include "difference_trial.h"
#include "matching_trial.h"

namespace {
class Trial {
 public:
  Trial(RandomTheory::Shape shape, bool isHeard)
      : random_(seed),
        theory_(random_, shape),
        isPacking_(shape == RandomTheory::Shape::kPacking),
        loops_(solver_.kernel) {
    if (isHeard) solver_.kernel.derivations.listen(&checker_);
    Options& options = solver_.kernel.options;
    randomise(solver_.kernel, random_);
    if (random_.below(4)) options.firstRound = 20 + random_.below(200);
    if (random_.below(2)) options.patience = 0;
    if (random_.below(2)) options.linearShare = 100000;
    if (random_.below(2)) options.relaxTerms = 3;
    if (random_.below(3) == 0) options.richTerms = 100000;
    for (int32_t* share : {&options.cutShare, &options.walkShare, &options.flipShare}) {
      if (random_.below(2)) *share = 2000;
    }
    if (isPacking_ && random_.below(4)) {
      // The relaxation does nearly all the work, and mostly by its tree.
      options.firstRound = 20;
      options.patience = 0;
      options.linearShare = 100000;
      options.relaxPercent = random_.below(2) * 100;
    }
    solver_.reserveVariables(theory_.lastVariable);
    for (const Constraint& gate : theory_.gates) solver_.addRecord(gate.record());
    addNewConstraints();
    // Loops may come after a search that has eliminated their atoms.
    if (random_.below(3) == 0) {
      solver_.keep(nullptr, 0);
      searchSlice(solver_, random_.below(2000), 20);
    }
    if (theory_.graph[0] == 0) return;
    solver_.kernel.addPropagator(&loops_);
    loops_.extend(theory_.graph.data(), theory_.graphWeights.data());
  }

  const Counters& run() {
    if (isPacking_) return optimise(), solver_.kernel.counters;
    switch (random_.below(4)) {
      case 0:
        return solveUnderAssumptions(), solver_.kernel.counters;
      case 1:
        return optimise(), solver_.kernel.counters;
      default:
        return enumerate(), solver_.kernel.counters;
    }
  }

 private:
  void addNewConstraints() {
    models_ = theory_.models;
    while (added_ < theory_.constraints.size()) solver_.addRecord(theory_.constraints[added_++].record());
  }

  bool allowsAny(const int32_t* begin, const int32_t* end) const {
    return std::any_of(models_.begin(), models_.end(), [&](uint64_t bits) {
      return std::all_of(begin, end, [&](int32_t literal) { return holdsIn(bits, literal); });
    });
  }

  // Returns the model, or 0.
  uint64_t solve() {
    Status status;
    while ((status = searchSlice(solver_, 1 + random_.below(500), 1 + random_.below(20))) == Status::kPaused) {
      check(solver_.kernel.counters.ticks < 100000000, "search ends");
    }
    check((status == Status::kSatisfiable) == allowsAny(assumptions_.begin(), assumptions_.end()),
          "the verdict is right");
    if (status == Status::kUnsatisfiable) {
      const Vec<int32_t>& core = solver_.failedAssumptions();
      auto isAssumed = [&](int32_t literal) {
        return std::count(assumptions_.begin(), assumptions_.end(), literal) > 0;
      };
      check(std::all_of(core.begin(), core.end(), isAssumed) && !allowsAny(core.begin(), core.end()),
            "the core is one");
      return 0;
    }
    uint64_t bits = 0;
    for (int32_t variable = 1; variable <= theory_.lastVariable; variable++)
      bits |= uint64_t{solver_.model()[variable]} << variable;
    check(std::count(models_.begin(), models_.end(), bits) == 1, "the model is one, and is new");
    for (int32_t literal : assumptions_) check(holdsIn(bits, literal), "the assumptions hold");
    return bits;
  }

  void assumeSome(uint32_t most) {
    assumptions_.shrink(random_.below(std::min(most, assumptions_.size()) + 1));
    while (assumptions_.size() < most && random_.below(3)) assumptions_.push(theory_.literal());
    solver_.assume(assumptions_.begin(), assumptions_.size());
  }

  void solveUnderAssumptions() {
    for (int call = 0; call < 24; call++) {
      assumeSome(5);
      solve();
      if (call % 8 == 5) checkFailingSubsets();
      if (call % 4 != 3) continue;
      theory_.addConstraint(32);
      addNewConstraints();
    }
  }

  void checkFailingSubsets() {
    Vec<int32_t> literals, subset;
    while (literals.size() < 8) literals.push(theory_.literal());
    for (int32_t literal : solver_.failingSubsets(literals.begin(), literals.size())) {
      if (literal != 0) {
        subset.push(literal);
        continue;
      }
      check(!allowsAny(subset.begin(), subset.end()), "a failing subset is one");
      subset.clear();
    }
  }

  void optimise() {
    Constraint bound = isPacking_ ? theory_.objective() : theory_.sum(RecordKind::kBound);
    assumeSome(1);
    solver_.keep(bound.literals.data(), bound.literals.size());
    const Vec<int32_t> question = assumptions_;
    if (random_.below(8)) solver_.aim(bound.record(), question.begin(), question.size());
    for (uint64_t bits; (bits = solve()) != 0;) {
      for (uint64_t other : models_) {
        const bool isAsked =
            std::all_of(question.begin(), question.end(), [&](int32_t literal) { return holdsIn(other, literal); });
        check(!isAsked || bound.value(other) <= solver_.reach(), "no model exceeds the reach");
      }
      bound.bound = bound.value(bits) + 1;
      std::erase_if(models_, [&](uint64_t other) { return !bound.allows(other); });
      solver_.addRecord(bound.record());
      if (random_.below(4)) continue;
      // As core-guided search asks other questions in between.
      assumeSome(3);
      solve();
      assumptions_ = question;
      solver_.assume(question.begin(), question.size());
    }
  }

  void enumerate() {
    const bool projects = random_.below(2);
    std::vector<int32_t> scope;
    uint64_t mask = 0;
    for (int32_t variable = 2; variable <= (projects ? theory_.lastVariable : theory_.lastInput); variable++) {
      if (projects && random_.below(3)) continue;
      scope.push_back(variable);
      mask |= uint64_t{1} << variable;
    }
    assumeSome(1);
    solver_.keep(scope.data(), scope.size());
    for (uint64_t bits; (bits = solve()) != 0;) {
      const bool isLast = solver_.isLastModel();
      projects ? solver_.excludeProjection(scope.data(), scope.size()) : solver_.excludeModel();
      std::erase_if(models_, [&](uint64_t other) { return (other & mask) == (bits & mask); });
      check(!isLast || !allowsAny(assumptions_.begin(), assumptions_.end()), "the last model is the last");
    }
  }

  Random random_;
  RandomTheory theory_;
  const bool isPacking_;
  std::vector<uint64_t> models_;
  Checker checker_{keeping(models_)};
  Solver solver_;
  UnfoundedSets loops_;
  size_t added_ = 0;
  Vec<int32_t> assumptions_;
};

Counters runTrial() {
  if (seed % 8 == 4) return DifferenceTrial().run();
  if (seed % 8 == 5) return ArrivalTrial().run();
  if (seed % 32 == 1) return MatchingTrial().run();
  if (seed % 4 == 3) return RootTrial().run();
  const auto shape = seed % 4 == 2 ? RandomTheory::Shape::kPacking : RandomTheory::Shape::kAny;
  const Counters counters = Trial(shape, false).run();
  if (seed % 3 == 0) check(Trial(shape, true).run().ticks == counters.ticks, "a listener changes nothing");
  return counters;
}

// Only a disjunctive program has these. test/solve/derivations.test.ts counts them.
bool needsHeadCycles(std::string_view label) {
  return label == "Minimality tests" || label == "Tester conflicts" || label == traitsOf(Origin::kRejection).label;
}
}  // namespace

int main(int count, char** arguments) {
  const uint64_t runs = count > 1 ? std::atoll(arguments[1]) : 1000;
  const uint64_t first = count > 2 ? std::atoll(arguments[2]) : 1;
  // Assertions and sanitizers do not know the seed.
  __sanitizer_set_death_callback(printRepetition);
  std::signal(SIGABRT, [](int) { printRepetition(); });
  Counters total;
  for (seed = first; seed < first + runs; seed++) {
    const Counters counters = runTrial();
#define ACCUMULATE(name, label) total.name += counters.name;
    CORE_COUNTERS(ACCUMULATE)
  }
  // What never happened has not been tested. Some things are rare, so only the fixed seeds must have them all.
  bool isComplete = true;
  auto report = [&](const char* label, uint64_t times) {
    std::printf("%-32s%llu\n", label, static_cast<unsigned long long>(times));
    isComplete &= first > 0 || runs < 3000 || times > 0 || needsHeadCycles(label);
  };
#define REPORT(name, label) report(label, total.name);
  CORE_COUNTERS(REPORT)
  for (size_t i = static_cast<size_t>(Origin::kOtherThread); i < std::size(kOrigins); i++)
    report(kOrigins[i].label, Checker::counts[i]);
  report("Clauses above level 0", LateConstraints::deepClauses);
  report("Sums above level 0", LateConstraints::deepSums);
  report("Variables above level 0", LateConstraints::deepVariables);
  report("Reasons of two explainers", std::min(LazySums::explained[0], LazySums::explained[1]));
  if (!isComplete) std::puts("something that is counted 0 above was never tested");
  return !isComplete;
}

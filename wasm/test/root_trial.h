// Checks each thing that the relaxation derives against every model, which shows a wrong cut even where the optimum
// happens to survive it.
#pragma once

#include <cmath>

#include "../core/theory/unfounded.h"
#include "check.h"
#include "random_theory.h"

class RootTrial {
 public:
  RootTrial() : random_(seed), theory_(random_, RandomTheory::Shape::kPacking), loops_(kernel_) {
    kernel_.options.corruptPercent = random_.below(4) ? 0 : random_.below(101);
    solver_.reserveVariables(theory_.lastVariable);
    for (const auto* list : {&theory_.gates, &theory_.constraints}) {
      for (const Constraint& constraint : *list) solver_.addRecord(constraint.record());
    }
    kernel_.addPropagator(&loops_);
    loops_.extend(theory_.graph.data(), theory_.graphWeights.data());
  }

  const Counters& run() {
    if (!kernel_.settle()) return kernel_.counters;
    const Constraint objective = theory_.objective();
    int64_t best = 0;
    for (uint64_t bits : theory_.models) best = std::max(best, objective.value(bits));
    const int64_t gain = random_.below(2) ? best + random_.below(2) : best * random_.fraction();
    Root root(kernel_, {objective.terms(), gain}, nullptr, true);
    while (!root.isFinished()) {
      const Relaxation::Result result = root.step(gain, kernel_.counters.ticks + random_.below(300), true);
      if (result == Relaxation::Result::kPaused) continue;
      if (result == Relaxation::Result::kRefuted) {
        check(theory_.models.empty() || gain > best, "a refuted gain is out of reach");
        break;
      }
      check(theory_.models.empty() || root.reach() >= best, "no model exceeds the root's reach");
      const Inequality certificate = root.certificate(gain);
      for (uint64_t bits : theory_.models) {
        check(objective.value(bits) < gain || holds(certificate, bits), "the certificate holds in each good model");
      }
      checkRows(root.relaxation());
    }
    checkOptimality(root.relaxation());
    return kernel_.counters;
  }

 private:
  static bool holds(const Inequality& inequality, uint64_t bits) {
    int64_t sum = 0;
    for (auto [weight, literal] : inequality.terms) sum += holdsIn(bits, toDimacs(literal)) * weight;
    return sum >= inequality.degree;
  }

  void checkRows(const Relaxation& relaxation) const {
    for (uint32_t index = 0; index < relaxation.activeCount(); index++) {
      const Row& row = relaxation.activeRow(index);
      const Inequality lower = relaxation.columns().inequalityOf(row.entries, row.lower);
      const Inequality upper = relaxation.columns().inequalityOf(row.entries, row.upper, -1);
      for (uint64_t bits : theory_.models)
        check(holds(lower, bits) && holds(upper, bits), "each row holds in each model");
    }
  }

  // The point satisfies the rows and the exact bound is near its gain, so the simplex has found the optimum.
  void checkOptimality(Relaxation& relaxation) {
    if (kernel_.options.corruptPercent > 0 || relaxation.solve(0, UINT64_MAX) != Relaxation::Result::kSolved) return;
    for (uint32_t index = 0; index < relaxation.activeCount(); index++) {
      const Row& row = relaxation.activeRow(index);
      check(row.violation(relaxation.point()) < 1e-5 * row.norm(), "the point satisfies each row");
    }
    const Target& target = relaxation.target();
    const double tolerance = target.unit * (1.01 + 1e-2 * target.magnitude);
    check(std::abs(relaxation.bound().reach() - relaxation.estimate()) < tolerance, "the exact bound is tight");
  }

  Random random_;
  RandomTheory theory_;
  Solver solver_;
  Kernel& kernel_ = solver_.kernel;
  UnfoundedSets loops_;
};

// Counts the models of random clauses and edges, while they grow, against brute force.
#pragma once

#include "../core/theory/difference.h"
#include "checker.h"
#include "root_trial.h"

class DifferenceTrial {
 public:
  const Counters& run() {
    if (seed % 3 == 0) solver_.kernel.derivations.listen(&checker_);
    randomise(solver_.kernel, random_);
    solver_.kernel.options.firstRound = 20 + random_.below(2000);
    solver_.kernel.options.allPairsNodes = random_.below(2) * 64;
    solver_.reserveVariables(kVariables + 1);
    solver_.kernel.addPropagator(&differences_);
    for (uint32_t step = 1 + random_.below(3); step > 0; step--) {
      for (uint32_t count = random_.below(6); count > 0; count--) addClause();
      for (uint32_t count = random_.below(12); count > 0; count--) addEdge();
      compareCounts(randomLiteral());
    }
    return solver_.kernel.counters;
  }

 private:
  static constexpr uint32_t kVariables = 8;

  // Bit `v` of a model is the value of variable `v`.
  static bool holds(uint32_t model, Lit literal) { return (model >> varOf(literal) & 1) != isNegative(literal); }
  Lit randomLiteral() { return positive(2 + random_.below(kVariables)) + random_.below(2); }

  void addClause() {
    Vec<Lit> clause;
    for (uint32_t size = 2 + random_.below(2); size > 0; size--) clause.push(randomLiteral());
    clauses_.push(clause);
    Vec<int32_t> literals;
    for (Lit literal : clause) literals.push(toDimacs(literal));
    solver_.addRecord({RecordKind::kClause, static_cast<int32_t>(clause.size()), 0, literals.begin(), nullptr, 0});
  }

  void addEdge() {
    const int64_t weight = (static_cast<int64_t>(random_.below(13)) - 5) * scale_;
    const uint32_t from = random_.below(nodes_), to = (from + 1 + random_.below(nodes_ - 1)) % nodes_;
    edges_.push({random_.below(8) ? randomLiteral() : kTrue, from, random_.below(30) ? to : from, weight});
    differences_.add(edges_.back());
  }

  bool isModel(uint32_t model) const {
    for (const Vec<Lit>& clause : clauses_) {
      if (std::none_of(clause.begin(), clause.end(), [&](Lit literal) { return holds(model, literal); })) return false;
    }
    Vec<int64_t> values(nodes_);
    for (uint32_t round = 0; round <= nodes_; round++) {
      const Vec<int64_t> before = values;
      for (auto [literal, from, to, weight] : edges_) {
        if (holds(model, literal)) values[to] = std::max(values[to], values[from] + weight);
      }
      if (values == before) return true;
    }
    return false;
  }

  void compareCounts(Lit assumed) {
    uint32_t left = 0;
    for (uint32_t model = 2; model < 4u << kVariables; model += 4) left += holds(model, assumed) && isModel(model);
    const int32_t assumption = toDimacs(assumed);
    solver_.assume(&assumption, 1);
    for (Status status; (status = searchSlice(solver_, 1 + random_.below(500), 100)) != Status::kUnsatisfiable;) {
      if (status == Status::kPaused) continue;
      uint32_t model = 2;
      for (Var variable = 2; variable < kVariables + 2; variable++) model |= solver_.model()[variable] << variable;
      check(isModel(model) && left-- > 0, "a model has no cycle of positive weight, and comes once");
      solver_.excludeModel();
    }
    check(left == 0, "every model without such a cycle is found");
    solver_.assume(nullptr, 0);
  }

  Random random_{seed};
  const uint32_t nodes_ = 2 + random_.below(6);
  const int64_t scale_ = random_.below(4) ? 1 : int64_t{1} << 46;
  Checker checker_{[this](const Inequality& constraint, Origin origin) {
    for (uint32_t model = 2; model < 4u << kVariables; model += 4)
      check(satisfies(constraint, [&](Lit literal) { return holds(model, literal); }) || !isModel(model),
            "no model is cut off", traitsOf(origin).label);
  }};
  Solver solver_;
  Differences differences_{solver_.kernel};
  Vec<Vec<Lit>> clauses_;
  Vec<Edge> edges_;
};

// A listener that checks each justification by the rules alone, and hands each constraint to a test of its own.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "check.h"

class Checker : public Listener {
 public:
  using Judge = std::function<void(const Inequality&, Origin)>;

  // How many constraints of each origin all checkers have seen.
  static inline uint64_t counts[std::size(kOrigins)];

  explicit Checker(Judge judge) : judge_(std::move(judge)) {}

  void added(Id id, const Inequality& constraint, const Derivation& derivation) override {
    const Justification& why = derivation.why;
    const OriginTraits& traits = traitsOf(derivation.origin);
    counts[static_cast<int>(derivation.origin)]++;
    check(id == ++lastId_, "identifiers count up");
    check((why.rule() != Justification::Rule::kNone) == (traits.standing == Standing::kJustified),
          "the origin tells what is justified", traits.label);
    const Sum sum(constraint);
    if (why.rule() == Justification::Rule::kPropagation)
      check(isRefuted(sum.negated(), why), "propagation shows the constraint", traits.label);
    if (why.rule() == Justification::Rule::kArithmetic)
      check(evaluate(why) == sum, "arithmetic gives the constraint", traits.label);
    judge_(constraint, derivation.origin);
    live_.emplace(id, sum);
  }
  void removed(Id id) override { check(live_.erase(id) == 1, "a constraint is removed once"); }

 private:
  using Wide = __int128;

  // The weights are positive, and no variable has both literals.
  struct Sum {
    std::map<Lit, Wide> weights;
    Wide degree = 0;

    explicit Sum(const Inequality& inequality) : degree(inequality.degree) {
      for (auto [weight, literal] : inequality.terms) add(literal, weight);
    }
    void add(Lit literal, Wide weight) {
      Wide &own = weights[literal] += weight, &opposite = weights[negation(literal)];
      const Wide cancelled = std::min(own, opposite);
      own -= cancelled, opposite -= cancelled, degree -= cancelled;
      if (own == 0) weights.erase(literal);
      if (opposite == 0) weights.erase(negation(literal));
    }
    Sum negated() const {
      Sum result({{}, 1});
      result.degree -= degree;
      for (auto [literal, weight] : weights) result.weights[negation(literal)] = weight, result.degree += weight;
      return result;
    }
    bool operator==(const Sum&) const = default;
  };

  const Sum& cited(Justification::Step step) const {
    check(step.kind == step.kConstraint && live_.count(step.operand), "what is cited is there");
    return live_.at(step.operand);
  }

  bool isRefuted(const Sum& assumed, const Justification& why) const {
    std::set<Lit> trail;
    auto fails = [&](const Sum& sum) {
      Wide slack = -sum.degree;
      for (auto [literal, weight] : sum.weights) slack += trail.count(negation(literal)) ? 0 : weight;
      for (auto [literal, weight] : sum.weights) {
        if (weight > slack && !trail.count(negation(literal))) trail.insert(literal);
      }
      return slack < 0;
    };
    return fails(assumed) ||
           std::any_of(why.steps().begin(), why.steps().end(), [&](auto step) { return fails(cited(step)); });
  }

  Sum evaluate(const Justification& why) const {
    std::vector<Sum> stack;
    for (const Justification::Step step : why.steps()) {
      const int64_t operand = step.operand;
      if (step.kind == step.kConstraint) {
        stack.push_back(cited(step));
      } else if (step.kind == step.kLiteral) {
        stack.push_back(Sum({{{1, Lit(operand)}}, 0}));
      } else if (step.kind == step.kAdd) {
        Sum& lower = stack.at(stack.size() - 2);
        lower.degree += stack.back().degree;
        for (auto [literal, weight] : stack.back().weights) lower.add(literal, weight);
        stack.pop_back();
      } else {
        Sum& top = stack.at(stack.size() - 1);
        check(step.kind == step.kSaturate ? top.degree > 0 : operand > 0, "an operand is positive");
        auto changed = [&](Wide number) {
          if (step.kind == step.kSaturate) return std::min(number, top.degree);
          return step.kind == step.kMultiply ? number * operand : number / operand + (number % operand > 0);
        };
        for (auto& term : top.weights) term.second = changed(term.second);
        top.degree = changed(top.degree);
      }
    }
    check(stack.size() == 1, "arithmetic leaves one constraint");
    return stack[0];
  }

  Judge judge_;
  std::map<Id, Sum> live_;
  Id lastId_ = 0;
};

// `isTrue` takes a literal.
template <typename IsTrue>
bool satisfies(const Inequality& inequality, IsTrue isTrue) {
  __int128 sum = 0;
  for (auto [weight, literal] : inequality.terms) sum += isTrue(literal) ? weight : 0;
  return sum >= inequality.degree;
}

// No constraint may cut off one of the models, of which it tries at most 16. Bit `v` of each is variable `v`.
template <typename IsTrueIn>
Checker::Judge keeping(const std::vector<uint64_t>& models, IsTrueIn isTrueIn) {
  return [&models, isTrueIn](const Inequality& constraint, Origin origin) {
    for (size_t i = 0; i < models.size(); i += 1 + models.size() / 16) {
      check(satisfies(constraint, [&](Lit literal) { return isTrueIn(models[i], literal); }), "no model is cut off",
            traitsOf(origin).label);
    }
  };
}

inline Checker::Judge keeping(const std::vector<uint64_t>& models) {
  return keeping(models,
                 [](uint64_t bits, Lit literal) { return ((bits | 2) >> varOf(literal) & 1) != isNegative(literal); });
}

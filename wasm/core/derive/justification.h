// How a constraint follows from earlier ones, by the two rules that pseudo-Boolean proofs are built on (Gocht and
// Nordström 2021).
#pragma once

#include "../types.h"

// Numbers the constraints from 1, in the order of their derivation.
using Id = uint64_t;

// One that was made without a rule stays empty, so a technique builds it without asking whether anyone listens.
class Justification {
 public:
  enum class Rule : uint8_t {
    kNone,
    // The steps name constraints that, propagated in this order, contradict the negation of the derived one.
    kPropagation,
    // The steps work on a stack, and leave the derived constraint.
    kArithmetic,
  };
  struct Step {
    // kConstraint pushes the one with this identifier, and kLiteral that this literal is at least 0.
    enum Kind : uint8_t { kConstraint, kLiteral, kAdd, kMultiply, kDivide, kSaturate };
    Kind kind;
    int64_t operand;
  };

  Justification(Rule rule = Rule::kNone) : rule_(rule) {}

  Rule rule() const { return rule_; }
  const Vec<Step>& steps() const { return steps_; }

  void cite(Id id) { push(Step::kConstraint, id); }
  void append(const Justification& more) { steps_.append(more.steps_); }

  // These change the constraint on top of the stack. Division rounds up.
  void multiply(int64_t factor) {
    if (factor != 1) push(Step::kMultiply, factor);
  }
  void divide(int64_t divisor) {
    if (divisor != 1) push(Step::kDivide, divisor);
  }
  void saturate() { push(Step::kSaturate, 0); }
  void add(Id id, int64_t factor) { cite(id), addTop(factor); }
  void add(const Justification& other, int64_t factor) {
    const bool isFirst = steps_.empty();
    append(other);
    isFirst ? multiply(factor) : addTop(factor);
  }
  // Takes this much from the literal's weight and from the degree.
  void weaken(Lit literal, int64_t weight) {
    if (rule_ != Rule::kNone && weight > 0) push(Step::kLiteral, negation(literal)), addTop(weight);
  }

 private:
  void push(Step::Kind kind, int64_t operand) {
    if (rule_ != Rule::kNone) steps_.push({kind, operand});
  }
  void addTop(int64_t factor) { multiply(factor), push(Step::kAdd, 0); }

  Rule rule_;
  Vec<Step> steps_;
};

// What comes with each new constraint.
struct Derivation {
  Origin origin;
  Justification why = {};
  // For a lemma: the lower, the longer it stays.
  uint32_t glue = 0;
};

// Random theories that are small enough for brute force, and dense enough to need search.
#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "../core/solver.h"

// Variable v is true in an assignment if bit v is set.
inline bool holdsIn(uint64_t bits, int32_t literal) { return (bits >> std::abs(literal) & 1) == (literal > 0); }

struct Constraint {
  RecordKind kind;
  int32_t output = 0;
  std::vector<int32_t> literals = {};
  std::vector<double> weights = {};
  int64_t bound = 1;

  int64_t weightOf(size_t i) const { return weights.empty() ? 1 : weights[i]; }
  int32_t lastVariable() const {
    return std::accumulate(literals.begin(), literals.end(), std::abs(output),
                           [](int32_t last, int32_t literal) { return std::max(last, std::abs(literal)); });
  }
  int64_t value(uint64_t bits) const {
    int64_t sum = 0;
    for (size_t i = 0; i < literals.size(); i++) sum += holdsIn(bits, literals[i]) * weightOf(i);
    return sum;
  }
  bool allows(uint64_t bits) const { return (value(bits) >= bound) == (output == 0 || holdsIn(bits, output)); }
  Vec<Term> terms() const {
    Vec<Term> terms;
    for (size_t i = 0; i < literals.size(); i++) terms.push({int64_t(weights[i]), fromDimacs(literals[i])});
    return terms;
  }
  Record record() const {
    return {kind, int32_t(literals.size()), output, literals.data(), weights.empty() ? nullptr : weights.data(), bound};
  }
};

// The variables up to `lastInput` are free. Each later one is the output of a gate on earlier ones.
class RandomTheory {
 public:
  // A packing has many models and few constraints, which its objective makes tight.
  enum class Shape { kAny, kPacking };

  RandomTheory(Random& random, Shape shape)
      : lastInput(shape == Shape::kPacking ? 12 + random.below(3) : 7 + random.below(7)),
        lastVariable(lastInput),
        random_(random) {
    for (uint32_t i = random.below(shape == Shape::kPacking ? 3 : 12); i > 0; i--) {
      gates.push_back(random.below(3) ? conjunction() : sum(RecordKind::kSum));
      gates.back().output = ++lastVariable;
    }
    loopAtoms_ = random.below(shape == Shape::kPacking ? 6 : 3) ? 0 : 2 + random.below(lastInput - 3);
    graph = {loopAtoms_};
    for (int32_t atom = 0; atom < loopAtoms_; atom++) graph.push_back(atom + 2);
    graph.push_back(2 * loopAtoms_);
    for (int32_t i = 0; i < 2 * loopAtoms_; i++) addLoopRule(i % loopAtoms_);
    for (uint64_t inputs = 0; inputs < 1u << (lastInput - 1); inputs++) {
      uint64_t bits = inputs << 2 | 2;
      for (const Constraint& gate : gates) bits |= uint64_t{gate.value(bits) >= gate.bound} << gate.output;
      assignments_.push_back(bits);
      if (isFounded(bits)) models.push_back(bits);
    }
    if (random.below(4) == 0) addPermutation();
    if (shape == Shape::kPacking) {
      for (uint32_t i = 1 + random.below(5); i > 0; i--) addKnapsack();
      for (uint32_t i = random.below(6); i > 0; i--) addConstraint(16);
      return;
    }
    // Many weak constraints make for search, where a few strong ones would be decided by propagation.
    const uint32_t wanted = random.below(1 << random.below(8));
    const uint32_t strength = random.below(8) ? 4 + random.below(12) : 64;
    for (int tries = 0; tries < 400 && models.size() > wanted; tries++) addConstraint(strength);
  }

  int32_t literal() { return (2 + int32_t(random_.below(lastVariable - 1))) * (random_.below(2) ? 1 : -1); }

  // On distinct variables, with a bound that can be both reached and missed.
  Constraint sum(RecordKind kind) {
    Constraint constraint{kind};
    const uint32_t largest = std::array{1u, 4u, 30u, 1000u, 1u << 31}[random_.below(5)];
    const double scale = random_.below(8) ? 1 : 1 << 16;
    double total = 0;
    for (int32_t variable = 2, share = 2 + random_.below(8); variable <= lastVariable; variable++) {
      if (int32_t(random_.below(10)) >= share && (variable < lastVariable || total > 0)) continue;
      constraint.literals.push_back(random_.below(3) ? -variable : variable);
      constraint.weights.push_back(scale * random_.below(largest) + 1);
      total += constraint.weights.back();
    }
    constraint.bound = 1 + total * random_.fraction() * 0.65;
    return constraint;
  }

  // It wants the inputs true.
  Constraint objective() { return overInputs(RecordKind::kBound, 1, 10); }

  // Adds nothing if the constraint rules out more than about `strength` in 64 assignments.
  void addConstraint(uint32_t strength) {
    const uint32_t shape = random_.below(64);
    Constraint constraint{RecordKind::kClause};
    for (uint32_t i = 2 + random_.below(4); i > 0; i--) constraint.literals.push_back(literal());
    if (shape == 0 && random_.below(4) == 0) return excludePairs(constraint.literals);
    if (shape >= 24) constraint = sum(RecordKind::kAtLeast);
    if (shape == 1) {
      constraint = conjunction();
      constraint.output = literal();
    }
    uint32_t ruledOut = 0;
    for (int i = 0; i < 64; i++) ruledOut += !constraint.allows(assignments_[random_.below(assignments_.size())]);
    if (ruledOut <= strength) require(constraint);
  }

  int32_t lastInput, lastVariable;
  std::vector<Constraint> gates, constraints;
  std::vector<uint64_t> models;
  // As UnfoundedSets reads them.
  std::vector<int32_t> graph;
  std::vector<double> graphWeights;

 private:
  void require(const Constraint& constraint) {
    constraints.push_back(constraint);
    std::erase_if(models, [&](uint64_t bits) { return !constraint.allows(bits); });
  }

  // The weights total less than 2^53. They may be nearly equal, or differ by 15 orders of magnitude.
  Constraint overInputs(RecordKind kind, int32_t sign, uint32_t tenths) {
    Constraint constraint{kind};
    const uint32_t style = random_.below(8);
    for (int32_t variable = 2; variable <= lastInput; variable++) {
      if (random_.below(10) >= tenths && variable > 3) continue;
      const double huge = variable <= 3 ? 0x1p50 : 0x1p48, small = 1 + random_.below(style < 4 ? 100 : 4);
      const double spread = std::exp2(random_.below(48));
      constraint.literals.push_back(random_.below(10) ? sign * variable : -sign * variable);
      constraint.weights.push_back(small + (style == 7   ? huge
                                            : style == 6 ? spread
                                            : style == 5 ? 1e9
                                            : style == 0 ? 100
                                                         : 0));
    }
    return constraint;
  }

  // Now and then its items all imply one literal, or it is an equation.
  void addKnapsack() {
    Constraint constraint = overInputs(RecordKind::kAtLeast, -1, 3 + random_.below(8));
    constraint.bound =
        std::max<int64_t>(1, constraint.value(models.empty() ? 0 : models[random_.below(models.size())]));
    require(constraint);
    if (const int32_t used = literal(); random_.below(4) == 0) {
      for (int32_t item : constraint.literals) require({RecordKind::kClause, 0, {item, used}});
    }
    if (random_.below(8)) return;
    for (int32_t& literal : constraint.literals) literal = -literal;
    constraint.bound = std::accumulate(constraint.weights.begin(), constraint.weights.end(), 0.0) - constraint.bound;
    if (constraint.bound > 0) require(constraint);
  }

  Constraint conjunction() {
    Constraint gate{RecordKind::kAnd};
    gate.bound = 1 + random_.below(3);
    for (int i = 0; i < gate.bound; i++) gate.literals.push_back(literal());
    return gate;
  }

  void excludePairs(const std::vector<int32_t>& literals) {
    for (size_t i = 0; i < literals.size(); i++) {
      for (size_t j = 0; j < i; j++) require({RecordKind::kClause, 0, {-literals[i], -literals[j]}});
    }
  }

  // Exactly one in each row of three, and in each column.
  void addPermutation() {
    for (int32_t line = 0; line < (lastInput < 10 ? 1 : 6); line++) {
      Constraint some{RecordKind::kClause};
      for (int32_t i = 0; i < 3; i++) some.literals.push_back(2 + (line < 3 ? 3 * line + i : 3 * i + line - 3));
      require(some);
      excludePairs(some.literals);
    }
  }

  bool isInner(int32_t literal) const { return literal >= 2 && literal < 2 + loopAtoms_; }

  void addLoopRule(int32_t head) {
    Constraint body = random_.below(3) ? conjunction() : sum(RecordKind::kSum);
    body.output = ++lastVariable;
    const bool weighted = body.kind == RecordKind::kSum;
    const size_t header = graph.size();
    graph.insert(graph.end(), {body.output, weighted, 1, 0, 0, head});
    if (weighted) graphWeights.push_back(body.bound);
    for (bool inner : {true, false}) {
      for (size_t i = 0; i < body.literals.size() && (inner || weighted); i++) {
        if (isInner(body.literals[i]) != inner) continue;
        graph.push_back(body.literals[i] - 2 * inner);
        graph[header + 4 - inner]++;
        if (weighted) graphWeights.push_back(body.weights[i]);
      }
    }
    gates.push_back(body);
    loopRules_.push_back({head + 2, body});
  }

  bool isFounded(uint64_t bits) const {
    uint64_t underived = bits & (((uint64_t{1} << loopAtoms_) - 1) << 2);
    for (int32_t round = 0; round < loopAtoms_; round++) {
      for (const auto& [head, body] : loopRules_) {
        int64_t value = body.value(bits);
        for (size_t i = 0; i < body.literals.size(); i++) {
          if (body.literals[i] > 0 && holdsIn(underived, body.literals[i])) value -= body.weightOf(i);
        }
        if (value >= body.bound) underived &= ~(uint64_t{1} << head);
      }
    }
    return underived == 0;
  }

  Random& random_;
  std::vector<uint64_t> assignments_;
  int32_t loopAtoms_ = 0;
  std::vector<std::pair<int32_t, Constraint>> loopRules_;
};

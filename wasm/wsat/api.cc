// What src/backends/wsat.ts calls. Each instance of the module holds one theory.
#include <optional>

#include "../memory.h"
#include "../theory.h"
#include "simplifier.h"
#include "walker.h"

using namespace wsat;

namespace {

// A few milliseconds.
constexpr uint64_t kTicksPerSlice = 1 << 19;
constexpr uint64_t kTicksPerStep = 64;

Settings settings;
Random generator;
std::vector<Gate> gates;
std::optional<size_t> boundGate;
Values values{0, 1};
Simplifier simplifier;
std::optional<Substitution> substitution;
std::optional<Walker> walker;

Gate gateOf(const Record& record) {
  Gate gate{record.output ? record.output : kTrue, {{}, record.bound}};
  for (int32_t i = 0; i < record.size; i++) {
    gate.sum.terms.push_back({record.literals[i], record.weights ? static_cast<int64_t>(record.weights[i]) : 1});
  }
  if (!record.weights) gate.sum.bound = record.kind == RecordKind::kAnd ? record.size : 1;
  return gate;
}

}  // namespace

EXPORT void configure(uint32_t seed, bool skc, double noise, bool doubleFlips) {
  generator = Random(seed);
  settings = {skc, noise, doubleFlips};
}

EXPORT void addRecords(int32_t variableCount, const int32_t* records, size_t length, const double* weights) {
  values.resize(variableCount + 1);
  forEachRecord(records, length, weights, [](const Record& record) {
    if (record.kind == RecordKind::kBound && boundGate) {
      gates[*boundGate] = gateOf(record);
      return;
    }
    if (record.kind == RecordKind::kBound) boundGate = gates.size();
    gates.push_back(gateOf(record));
  });
}

// Builds the clauses to search. Returns the number of their variables, or -1 if propagation meets a contradiction.
EXPORT int32_t prepare(const Literal* assumptions, size_t count) {
  const auto variableCount = static_cast<int32_t>(values.size() - 1);
  walker.reset();
  std::vector<Gate> simplified = gates;
  for (size_t i = 0; i < count; i++) simplified.push_back({kTrue, {{{assumptions[i], 1}}, 1}});
  if (!simplifier.simplify(simplified, variableCount)) return -1;
  substitution.emplace(std::move(simplified), variableCount);
  walker.emplace(substitution->clauses(), values, settings, generator);
  return walker->searchedVariables();
}

// Starts from random values, or else from the latest ones.
EXPORT void startTry(bool afresh) {
  for (size_t variable = 2; afresh && variable < values.size(); variable++) values[variable] = generator.below(2);
  walker->start();
}

// Searches for one slice, or less if that finds a model or uses up the flips. Returns the flips made.
EXPORT uint32_t walk(double flips) {
  const uint64_t end = walker->state().ticks() + kTicksPerSlice;
  uint32_t made = 0;
  for (; made < flips && !walker->state().unsatisfied().empty(); made++) {
    if (walker->state().ticks() + made * kTicksPerStep >= end) break;
    walker->step();
  }
  return made;
}

EXPORT size_t unsatisfiedClauses() { return walker->state().unsatisfied().size(); }

// The value of each of the theory's variables.
EXPORT uint8_t* model() {
  substitution->evaluate(values);
  for (size_t variable = 2; variable < values.size(); variable++) {
    values[variable] = holds(values, simplifier.representative(variable));
  }
  return values.data();
}

// A flip's virtual make-count or break-count, for checking them against worked examples.
EXPORT double virtualCount(int32_t variable, bool make) {
  const Counts counts = walker->state().countsOf(variable);
  return make ? counts.made : counts.broken;
}

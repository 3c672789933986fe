// What src/backends/core.ts calls. Each instance of the module holds one solver.
#include <memory>

#include "../memory.h"
#include "minimality.h"

namespace {
Solver solver;
std::unique_ptr<UnfoundedSets> unfoundedSets;
std::unique_ptr<MinimalityCheck> minimalityCheck;

void addTo(Solver& target, uint32_t variables, const int32_t* records, uint32_t length, const double* weights) {
  target.reserveVariables(variables);
  forEachRecord(records, length, weights, [&](const Record& record) { target.addRecord(record); });
}

Vec<int32_t> listOf(const int32_t* values, uint32_t count) {
  Vec<int32_t> list(count);
  std::copy(values, values + count, list.begin());
  return list;
}
}  // namespace

// A line for each option, with tabs between its name, default, least and most values and help.
EXPORT const char* optionTable() {
#define DESCRIBE(name, fallback, least, most, help) #name "\t" #fallback "\t" #least "\t" #most "\t" help "\n"
  return CORE_OPTIONS(DESCRIBE);
}

// Options and counters are numbered in the order of their tables.
EXPORT void setOption(uint32_t index, int32_t value) {
#define MEMBER(name, ...) &Options::name,
  static constexpr int32_t Options::*kMembers[] = {CORE_OPTIONS(MEMBER)};
  solver.options.*kMembers[index] = value;
}

EXPORT const char* counterLabels() {
#define LABEL(name, label) label "\n"
  return CORE_COUNTERS(LABEL);
}

EXPORT double counter(uint32_t index) {
#define COUNTER_MEMBER(name, label) &Counters::name,
  static constexpr uint64_t Counters::*kMembers[] = {CORE_COUNTERS(COUNTER_MEMBER)};
  return solver.counters.*kMembers[index];
}

EXPORT void addTheory(uint32_t variables, const int32_t* records, uint32_t length, const double* weights) {
  addTo(solver, variables, records, length, weights);
}

// Pre: before the first search.
EXPORT void watchLoops(const int32_t* graph, const double* weights) {
  unfoundedSets = std::make_unique<UnfoundedSets>(solver, graph, weights);
  solver.addPropagator(unfoundedSets.get());
}

// Pre: after watchLoops, and before addTesterTheory.
EXPORT void checkMinimality(const int32_t* copies, uint32_t copyCount, const int32_t* kept, uint32_t keptCount) {
  minimalityCheck =
      std::make_unique<MinimalityCheck>(solver, *unfoundedSets, listOf(copies, copyCount), listOf(kept, keptCount));
  solver.setFinalCheck(minimalityCheck.get());
}

EXPORT void addTesterTheory(uint32_t variables, const int32_t* records, uint32_t length, const double* weights) {
  addTo(minimalityCheck->tester, variables, records, length, weights);
}

EXPORT void hint(int32_t literal, bool setsPhase, float activity) {
  solver.hint(fromDimacs(literal), setsPhase, activity);
}

EXPORT void keep(const int32_t* literals, uint32_t count) { solver.keep(literals, count); }
EXPORT void assume(const int32_t* literals, uint32_t count) { solver.assume(literals, count); }
EXPORT Status search(double ticks, double conflicts) { return solver.search(ticks, conflicts); }
EXPORT const uint8_t* model() { return solver.model().begin(); }
EXPORT const int32_t* core() { return solver.core().begin(); }
EXPORT uint32_t coreSize() { return solver.core().size(); }
EXPORT bool isLastModel() { return solver.isLastModel(); }
EXPORT void excludeModel() { solver.excludeModel(); }
EXPORT void excludeProjection(const int32_t* variables, uint32_t count) { solver.excludeProjection(variables, count); }

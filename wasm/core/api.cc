// What src/backends/core/core.ts calls. Each instance of the module holds one solver.
#include <unistd.h>

#include <cmath>
#include <memory>

#include "../memory.h"
#include "search/domain.h"
#include "theory/difference.h"
#include "theory/minimality.h"

// Each term is a weight of 64 bits and a literal of 32, which is 0 for a variable of search's own.
extern "C" __attribute__((import_module("host"), import_name("derived"))) void derived(double id, Origin origin,
                                                                                       const void* terms,
                                                                                       uint32_t count,
                                                                                       const int64_t* degree);

namespace {
Solver theSolver;
std::unique_ptr<UnfoundedSets> unfoundedSets;
std::unique_ptr<DomainHeuristic> domainHeuristic;
std::unique_ptr<Differences> differences;
// One for each graph that has head cycles. They last as long as the module.
MinimalityCheck* lastMinimalityCheck;
uint32_t lastGraphStart;

// What the last call has left for `reply`.
Vec<int32_t> replied;

class : public Listener {
  void added(Id id, const Inequality& constraint, const Derivation& derivation) override {
    Vec<Term> terms = constraint.terms;
    for (Term& term : terms) term.literal = theSolver.kernel.numbering.outer(term.literal);
    derived(id, derivation.origin, terms.begin(), terms.size(), &constraint.degree);
  }
  void removed(Id) override {}
} host;

void addEdge(const Record& record) {
  if (!differences) {
    differences = std::make_unique<Differences>(theSolver.kernel);
    theSolver.kernel.addPropagator(differences.get());
  }
  const uint32_t from = record.literals[1], to = record.literals[2];
  differences->add({theSolver.kernel.numbering.inner(record.literals[0]), from, to, record.bound});
}

void addTo(Solver& target, uint32_t variables, const int32_t* records, uint32_t length, const double* weights) {
  target.reserveVariables(variables);
  forEachRecord(records, length, weights, [&](const Record& record) {
    record.kind == RecordKind::kEdge ? addEdge(record) : target.addRecord(record);
  });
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
  theSolver.kernel.options.*kMembers[index] = value;
}

EXPORT const char* counterLabels() {
#define LABEL(name, label) label "\n"
  return CORE_COUNTERS(LABEL);
}

EXPORT double counter(uint32_t index) {
#define COUNTER_MEMBER(name, label) &Counters::name,
  static constexpr uint64_t Counters::*kMembers[] = {CORE_COUNTERS(COUNTER_MEMBER)};
  return theSolver.kernel.counters.*kMembers[index];
}

// A line for each origin, with a tab between its standing and its label.
EXPORT const char* originTable() {
#define DESCRIBE_ORIGIN(name, standing, keeping, label) #standing "\t" label "\n"
  return CORE_ORIGINS(DESCRIBE_ORIGIN);
}

// From here on `derived` is called with each constraint. Pre: there is none yet.
EXPORT void listenToDerivations() { theSolver.kernel.derivations.listen(&host); }

EXPORT void addTheory(uint32_t variables, const int32_t* records, uint32_t length, const double* weights) {
  addTo(theSolver, variables, records, length, weights);
}

EXPORT void watchLoops(const int32_t* graph, const double* weights) {
  if (!unfoundedSets) {
    unfoundedSets = std::make_unique<UnfoundedSets>(theSolver.kernel);
    theSolver.kernel.addPropagator(unfoundedSets.get());
  }
  lastGraphStart = unfoundedSets->extend(graph, weights);
}

// For the last graph of watchLoops. Pre: addTesterTheory follows.
EXPORT void checkMinimality(const int32_t* copies, uint32_t copyCount, const int32_t* kept, uint32_t keptCount) {
  Vec<int32_t> atoms = listOf(kept, keptCount);
  for (uint32_t i = 0; i < keptCount; i += 2) atoms[i] += lastGraphStart;
  lastMinimalityCheck =
      new MinimalityCheck(theSolver.kernel, *unfoundedSets, listOf(copies, copyCount), std::move(atoms));
  theSolver.addFinalCheck(lastMinimalityCheck);
}

EXPORT void addTesterTheory(uint32_t variables, const int32_t* records, uint32_t length, const double* weights) {
  addTo(lastMinimalityCheck->tester, variables, records, length, weights);
}

EXPORT void hint(int32_t literal, bool setsPhase, float activity) { theSolver.hint(literal, setsPhase, activity); }

EXPORT void prefer(const int32_t* statements, uint32_t length) {
  if (!domainHeuristic) {
    domainHeuristic = std::make_unique<DomainHeuristic>(theSolver.kernel);
    theSolver.kernel.addPropagator(domainHeuristic.get());
  }
  domainHeuristic->add(statements, length);
}

EXPORT void aim(const int32_t* literals, const double* weights, uint32_t count, const int32_t* assumptions,
                uint32_t assumed) {
  theSolver.aim({RecordKind::kBound, static_cast<int32_t>(count), 0, literals, weights}, assumptions, assumed);
}

EXPORT double reach() {
  const int64_t most = theSolver.reach();
  return most == DualBound::kUnbounded ? HUGE_VAL : static_cast<double>(most);
}
EXPORT void keep(const int32_t* literals, uint32_t count) { theSolver.keep(literals, count); }
EXPORT void assume(const int32_t* literals, uint32_t count) { theSolver.assume(literals, count); }
EXPORT double ticks() { return theSolver.kernel.counters.ticks; }
// For at most one slice.
EXPORT Status search(double conflicts, double ticks) {
  return theSolver.search(std::min<double>(ticks, theSolver.kernel.options.slice), conflicts);
}
EXPORT const uint8_t* model() { return theSolver.model().begin(); }
EXPORT const int32_t* failedAssumptions() { return theSolver.failedAssumptions().begin(); }
EXPORT uint32_t failedCount() { return theSolver.failedAssumptions().size(); }
EXPORT bool isLastModel() { return theSolver.isLastModel(); }
EXPORT void excludeModel() { theSolver.excludeModel(); }
EXPORT uint32_t skipModels(uint32_t count) { return theSolver.skipModels(count); }
EXPORT void excludeProjection(const int32_t* variables, uint32_t count) {
  theSolver.excludeProjection(variables, count);
}

// Between calls, the memory up to here is the solver's whole state.
EXPORT void* heapEnd() { return sbrk(0); }
EXPORT bool isPreprocessed() { return theSolver.isPreprocessed(); }
EXPORT void joinPortfolio(uint32_t member) {
  if (member > 0) theSolver.skipModels(0), theSolver.kernel.derivations.listen(nullptr);
  theSolver.sharing.join(member);
}
EXPORT void receive(const int32_t* clauses, uint32_t length) { theSolver.sharing.receive(clauses, length); }
EXPORT void adoptModel(const uint8_t* model, uint32_t count) { theSolver.adoptModel(model, count); }
EXPORT void adoptFailure(const int32_t* literals, uint32_t count) { theSolver.adoptFailure(literals, count); }

// These return the length of their reply.
EXPORT uint32_t plan(double gapOfCores, double leastGap, bool hasRunOut) {
  const auto [seeksCore, ticks, areCoresHopeless] = theSolver.plan({gapOfCores, leastGap}, hasRunOut);
  return (replied = {seeksCore, static_cast<int32_t>(ticks), areCoresHopeless}).size();
}
EXPORT uint32_t failingSubsets(const int32_t* literals, uint32_t count) {
  return (replied = theSolver.failingSubsets(literals, count)).size();
}
EXPORT uint32_t takeOffers() { return (replied = theSolver.sharing.takeOffers()).size(); }
// The assumptions, and the path of an enumeration.
EXPORT uint32_t question() {
  replied.clear();
  const Path& path = theSolver.kernel.path;
  for (uint32_t i = 0; i < path.size(); i++) {
    if (const int32_t literal = theSolver.kernel.numbering.outer(path[i])) replied.push(literal);
  }
  return replied.size();
}
EXPORT const int32_t* reply() { return replied.begin(); }

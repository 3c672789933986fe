// The core's switches and thresholds, which --tune sets by name, and its counters.
#pragma once

#include <cstdint>

// Name, default, least, most, help.
// clang-format off
#define CORE_OPTIONS(OPTION) \
  OPTION(seed, 0, 0, 2147483647, "seed for the initial order and for local search") \
  OPTION(slice, 300000, 10, 100000000, "ticks of search between checks of the limits and of other threads") \
  OPTION(shareGlue, 3, 0, 100, "highest glue of a clause that threads share") \
  OPTION(mode, 0, 0, 2, "0 alternates the focused and the stable mode, 1 stays focused, 2 stays stable") \
  OPTION(modeConflicts, 1000, 1, 1000000, "conflicts in the first focused phase") \
  OPTION(focusedDecay, 92, 50, 99, "decay of activities in the focused mode, in percent") \
  OPTION(stableDecay, 95, 50, 99, "decay of activities in the stable mode, in percent") \
  OPTION(restartGap, 2, 1, 10000, "fewest conflicts between focused restarts") \
  OPTION(restartLevels, 16, 1, 1000000, "a restart waits for one conflict for every so many levels") \
  OPTION(restartMargin, 10, 0, 100, "how far recent glue must exceed its mean for a focused restart, in percent") \
  OPTION(lubyUnit, 512, 1, 100000, "unit of the Luby sequence of stable restarts") \
  OPTION(targetPhase, 1, 0, 2, "follow the longest conflict-free trail: 1 in the stable mode, 2 always") \
  OPTION(rephaseConflicts, 1000, 0, 1000000, "base interval between resets of the phases; 0 for none") \
  OPTION(initialOrder, 1, 0, 1, "start with the variables that occur most") \
  OPTION(minimise, 1, 0, 1, "remove implied literals from learnt clauses") \
  OPTION(shrink, 1, 0, 2, "one literal for each level of a learnt clause where possible: 1 unless rich in weights, 2 always") \
  OPTION(bumpReasons, 1, 0, 1, "also bump the reasons of a learnt clause's literals") \
  OPTION(reduceConflicts, 300, 1, 100000, "base interval between deletions of learnt constraints") \
  OPTION(assumedGlue, 1, 0, 2, "count the levels of assumptions in glue: 1 in tests of minimality, 2 always") \
  OPTION(reducePercent, 75, 10, 100, "share of the unused learnt clauses to delete") \
  OPTION(enumerationTicks, 30, 0, 100000, "ticks for each word of the theory between deletions while models keep coming; 0 for none") \
  OPTION(enumerationLemmas, 200, 0, 100000, "fewest new lemmas between those deletions") \
  OPTION(vivifyEffort, 10, 0, 1000, "effort for shortening learnt clauses, in percent of search") \
  OPTION(learnLoops, 1, 0, 1, "keep a clause of each loop formula found during search") \
  OPTION(loopDelay, 5, 0, 1000, "longest wait for a test for unfounded sets, in percent of the effort since one was found") \
  OPTION(improveConflicts, 100, 0, 100000, "conflicts for finding an unfounded set in a head cycle at a low level") \
  OPTION(improveWalk, 5, 0, 1000, "effort of local search for a better such set, in times its set-up") \
  OPTION(absorbFalse, 1, 0, 1, "add to such a set the false atoms that only it could support") \
  OPTION(allPairsNodes, 64, 0, 2000, "most variables of difference constraints for which all distances are kept") \
  OPTION(firstRound, 500000, 20, 100000000, "ticks of clause learning before other techniques get a turn") \
  OPTION(patience, 2, 0, 1000, "further ticks for each word of the theory, in the first round") \
  OPTION(regrowth, 30, 1, 10000, "preprocess again when the theory has grown by this many percent") \
  OPTION(probe, 1, 0, 1, "look for failed literals") \
  OPTION(equivalences, 1, 0, 1, "merge literals that binary clauses make equivalent") \
  OPTION(smallestGroup, 4, 2, 1000, "fewest literals in an at-most-one group made of binary clauses; 2 for no groups") \
  OPTION(matchedRows, 5, 0, 1000, "fewest clauses to match with at-most-one groups; 0 for no matchings") \
  OPTION(matchingRest, 100, 0, 1000000, "conflicts without matchings after each step of an enumeration") \
  OPTION(eliminate, 1, 0, 1, "remove subsumed clauses, and eliminate variables by resolution") \
  OPTION(linearShare, 1600, 0, 100000, "effort for search by the linear relaxation where that is tight, in percent of clause learning") \
  OPTION(cutRounds, 50, 0, 1000, "most rounds of cuts at the root") \
  OPTION(cutRoom, 500, 0, 10000, "entries for those cuts, in percent of the rows' own") \
  OPTION(nodeCutPercent, 15, 0, 100, "effort for cuts below the root, in percent of the tree's") \
  OPTION(cutLife, 200, 0, 100000, "solves for which an idle cut is tried again") \
  OPTION(keptClosed, 15, 0, 100, "cuts stay if they close this share of the gap, in percent") \
  OPTION(reliability, 4, 0, 100, "branches on a variable before its history replaces trials") \
  OPTION(trialPercent, 30, 0, 100, "most pivots for those trials, in percent of all") \
  OPTION(proofLiterals, 12, 0, 100000, "most literals in a conflict that search by the relaxation learns from") \
  OPTION(excursionPercent, 40, 0, 90, "share of that search for dives and neighbourhoods, while they succeed") \
  OPTION(excursionNodes, 200, 1, 100000, "nodes for one such neighbourhood") \
  OPTION(corruptPercent, 0, 0, 100, "for tests: share of the simplex's results to falsify") \
  OPTION(repairShare, 100, 0, 10000, "effort for neighbourhoods of the best model while they succeed, in percent of clause learning") \
  OPTION(repairConflicts, 100, 1, 100000, "conflicts for one such neighbourhood") \
  OPTION(relaxPercent, 80, 0, 200, "keep a sum tightened by the linear relaxation below this share of its slack; 0 for none") \
  OPTION(relaxTerms, 16, 1, 1000000, "fewest terms in a sum that the relaxation tightens") \
  OPTION(cutShare, 100, 0, 10000, "effort for cutting planes while they pay, in percent of clause learning") \
  OPTION(cutPercent, 20, 0, 100, "they pay if this share of them jump further than the clause") \
  OPTION(mostLinears, 500, 0, 100000, "most learnt inequalities") \
  OPTION(keptLinears, 10, 0, 100000, "learnt inequalities that outlast a turn of cutting planes") \
  OPTION(richTerms, 2, 0, 100000, "a program is rich in weights if its sums have this many terms for 100 variables") \
  OPTION(walkShare, 100, 0, 10000, "effort for local search while it comes close, in percent of clause learning") \
  OPTION(flipShare, 40, 0, 10000, "the same for probSAT, which takes the programs that are not rich in weights") \
  OPTION(breakBase, 35, 11, 100, "by what factor each broken constraint lowers the odds of a flip, in tenths") \
  OPTION(walkPhases, 1, 0, 1, "give search the best phases of local search even when they are no model") \
  OPTION(epochPercent, 25, 1, 10000, "moves between rises of the penalties, in percent of the free variables") \
  OPTION(heatEpochs, 80, 1, 100000, "such rises in the shortest heat of local search") \
  OPTION(penaltyGrowth, 50, 1, 10000, "how much the penalty of a constraint that stays violated rises in one heat") \
  OPTION(firstPenalty, 20, 1, 1000, "the penalty of a constraint when a heat begins, in tenths") \
  OPTION(coldFactor, 24, 1, 1000, "how many times higher the penalties are in every other heat") \
  OPTION(focusPercent, 50, 0, 100, "share of moves that aim at a violated constraint") \
  OPTION(wanderPercent, 10, 0, 100, "share of moves that refill a group at random") \
// clang-format on

#define CORE_COUNTERS(COUNTER)                    \
  COUNTER(choices, "Choices")                     \
  COUNTER(conflicts, "Conflicts")                 \
  COUNTER(restarts, "Restarts")                   \
  COUNTER(propagations, "Propagations")           \
  COUNTER(learntLiterals, "Learnt literals")      \
  COUNTER(shrunk, "Shrunk literals") \
  COUNTER(cutShort, "Analyses cut short") \
  COUNTER(deleted, "Deleted lemmas")              \
  COUNTER(vivified, "Vivified")                   \
  COUNTER(candidates, "Candidates tested") \
  COUNTER(loopFormulas, "Loop formulas")          \
  COUNTER(cycles, "Cycles") \
  COUNTER(impliedEdges, "Implied edges") \
  COUNTER(minimalityTests, "Minimality tests") \
  COUNTER(testerConflicts, "Tester conflicts") \
  COUNTER(failedLiterals, "Failed literals") \
  COUNTER(equivalences, "Equivalences") \
  COUNTER(detectedGroups, "Detected groups") \
  COUNTER(matchedRows, "Matched rows") \
  COUNTER(shortages, "Shortages") \
  COUNTER(eliminated, "Eliminated") \
  COUNTER(restored, "Restored") \
  COUNTER(tightened, "Tightened sums") \
  COUNTER(relaxations, "Relaxations") \
  COUNTER(switchedRows, "Switched rows") \
  COUNTER(pivots, "Pivots") \
  COUNTER(abandoned, "Abandoned solves") \
  COUNTER(nodes, "Nodes") \
  COUNTER(costFixings, "Fixed by cost") \
  COUNTER(boundConflicts, "Linear conflicts") \
  COUNTER(refutations, "Linear proofs") \
  COUNTER(coverCuts, "Cover cuts") \
  COUNTER(facetCuts, "Facet cuts") \
  COUNTER(roundingCuts, "Rounding cuts") \
  COUNTER(gomoryCuts, "Gomory cuts") \
  COUNTER(cliqueCuts, "Clique cuts") \
  COUNTER(loopCuts, "Loop cuts") \
  COUNTER(corrupted, "Falsified solves") \
  COUNTER(roundings, "Roundings") \
  COUNTER(dives, "Dives") \
  COUNTER(neighbourhoods, "Neighbourhoods") \
  COUNTER(improvements, "Improvements") \
  COUNTER(relaxationTicks, "Linear ticks") \
  COUNTER(cuts, "Cutting planes") \
  COUNTER(cutsAhead, "Cuts ahead") \
  COUNTER(moves, "Local moves") \
  COUNTER(flips, "Local flips") \
  COUNTER(walkModels, "Local models") \
  COUNTER(imported, "Shared clauses") \
  COUNTER(simplifyTicks, "Preprocessing ticks") \
  COUNTER(walkTicks, "Local ticks") \
  COUNTER(ticks, "Ticks")

struct Options {
#define DECLARE(name, fallback, least, most, help) int32_t name = fallback;
  CORE_OPTIONS(DECLARE)
#undef DECLARE
};

// A tick is about one access to a cache line. Effort is measured in ticks so that runs repeat exactly.
struct Counters {
#define DECLARE(name, label) uint64_t name = 0;
  CORE_COUNTERS(DECLARE)
#undef DECLARE
};

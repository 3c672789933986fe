// Where a constraint comes from, and what that says about it. Simplifying a constraint does not change its origin.
#pragma once

#include <cstdint>

// What a constraint claims.
enum class Standing : uint8_t {
  // Premises. It holds in each answer set, in each that costs no more than the best one found, or is just asked for.
  kProgram,
  kOptimal,
  kQuery,
  // It holds in each answer set that satisfies the constraints before it. The second kind comes with a justification.
  kAsserted,
  kJustified,
};

// A lemma may be deleted, and the techniques that copy the theory leave it out. A shared one goes to other threads.
enum class Keeping : uint8_t { kKept, kLemma, kSharedLemma };

// Name, standing, keeping, label. Those before kOtherThread are the caller's, as src/translate/theory.ts numbers them.
// clang-format off
#define CORE_ORIGINS(ORIGIN) \
  ORIGIN(kCompletion, kProgram, kKept, "the completion") \
  ORIGIN(kLoopFormula, kProgram, kKept, "loop formulas") \
  ORIGIN(kLazyInstance, kProgram, kKept, "lazy constraints") \
  ORIGIN(kCycle, kProgram, kKept, "cycles") \
  ORIGIN(kDefinition, kProgram, kKept, "definitions") \
  ORIGIN(kQuery, kQuery, kKept, "the query") \
  ORIGIN(kBound, kQuery, kKept, "the bound on the cost") \
  ORIGIN(kHardening, kOptimal, kKept, "hardening") \
  ORIGIN(kUnsatCore, kAsserted, kKept, "unsatisfiable cores") \
  ORIGIN(kConsequence, kAsserted, kKept, "consequences") \
  ORIGIN(kOtherThread, kAsserted, kLemma, "another thread") \
  ORIGIN(kUnfoundedSet, kAsserted, kLemma, "unfounded sets") \
  ORIGIN(kDifference, kAsserted, kLemma, "difference constraints") \
  ORIGIN(kMatching, kAsserted, kLemma, "matchings") \
  ORIGIN(kConflict, kJustified, kSharedLemma, "clause learning") \
  ORIGIN(kRejection, kJustified, kSharedLemma, "learning from a rejected model") \
  ORIGIN(kVivification, kJustified, kSharedLemma, "vivification") \
  ORIGIN(kCuttingPlanes, kJustified, kLemma, "cutting planes") \
  ORIGIN(kSimplification, kJustified, kKept, "simplification") \
  ORIGIN(kProbing, kJustified, kKept, "probing") \
  ORIGIN(kEquivalence, kJustified, kKept, "equivalences") \
  ORIGIN(kGrouping, kJustified, kKept, "groups") \
  ORIGIN(kElimination, kJustified, kKept, "elimination") \
  ORIGIN(kRow, kAsserted, kKept, "the relaxation's rows") \
  ORIGIN(kCut, kAsserted, kKept, "cuts") \
  ORIGIN(kDualBound, kAsserted, kKept, "dual bounds") \
  ORIGIN(kTightening, kAsserted, kKept, "tightened sums") \
  ORIGIN(kBranching, kAsserted, kKept, "branch and bound")
// clang-format on

enum class Origin : uint8_t {
#define NAME(name, ...) name,
  CORE_ORIGINS(NAME)
#undef NAME
};

struct OriginTraits {
  Standing standing;
  Keeping keeping;
  const char* label;
};

inline constexpr OriginTraits kOrigins[] = {
#define TRAITS(name, standing, keeping, label) {Standing::standing, Keeping::keeping, label},
    CORE_ORIGINS(TRAITS)
#undef TRAITS
};

// Even a binary clause has room for so many.
constexpr uint32_t kOriginBits = 5;
static_assert(sizeof kOrigins / sizeof *kOrigins <= 1 << kOriginBits);

constexpr const OriginTraits& traitsOf(Origin origin) { return kOrigins[static_cast<uint8_t>(origin)]; }
constexpr bool isPremise(Origin origin) { return traitsOf(origin).standing < Standing::kAsserted; }
constexpr bool isLemma(Origin origin) { return traitsOf(origin).keeping != Keeping::kKept; }
// The other threads have it already.
constexpr bool isFromOutside(Origin origin) { return origin <= Origin::kOtherThread; }

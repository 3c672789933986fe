// Literals and the three forms of constraint.
#pragma once

#include "derive/origin.h"
#include "vec.h"

using Var = uint32_t;
// Twice the variable, plus one if negative.
using Lit = uint32_t;

constexpr Lit positive(Var variable) { return variable * 2; }
constexpr Lit negation(Lit literal) { return literal ^ 1; }
constexpr Var varOf(Lit literal) { return literal >> 1; }
constexpr bool isNegative(Lit literal) { return literal & 1; }
constexpr Lit fromDimacs(int32_t literal) { return literal > 0 ? positive(literal) : negation(positive(-literal)); }
constexpr int32_t toDimacs(Lit literal) {
  return (isNegative(literal) ? -1 : 1) * static_cast<int32_t>(varOf(literal));
}

constexpr Lit kNoLit = 0;
constexpr Lit kTrue = positive(1);
constexpr Lit kFalse = negation(kTrue);

// A clause, or a group of literals of which at most one is true. Its literals follow it in the arena.
struct Clause {
  uint32_t size;
  uint32_t glue : 22;
  // How many more reductions it survives without being used.
  uint32_t lease : 2;
  uint32_t originBits : kOriginBits;
  uint32_t garbage : 1;
  // It is garbage here, but a technique holds it and will put it back.
  uint32_t lent : 1;
  uint32_t vivified : 1;
  // Where the last search for a new watch ended (Gent 2013).
  uint32_t searchFrom;

  Origin origin() const { return static_cast<Origin>(originBits); }
  bool isLemma() const { return ::isLemma(origin()); }
  operator std::span<const Lit>() { return {begin(), size}; }
  Lit* begin() { return reinterpret_cast<Lit*>(this + 1); }
  Lit* end() { return begin() + size; }
  Lit& operator[](uint32_t index) { return begin()[index]; }
};

using ClauseRef = uint32_t;

class Arena {
 public:
  // Invalidates every Clause&.
  ClauseRef add(std::span<const Lit> literals, Origin origin, uint32_t glue = 0) {
    ClauseRef ref = words_.size();
    words_.resize(ref + kHeaderWords + literals.size());
    write(ref, literals, origin, glue);
    return ref;
  }
  // Pre: the clause that was there is no shorter.
  void write(ClauseRef ref, std::span<const Lit> literals, Origin origin, uint32_t glue) {
    const uint32_t size = literals.size();
    (*this)[ref] = Clause{size, std::min(glue, 0x3fffffu), 1, static_cast<uint32_t>(origin), false, false, false, 2};
    std::copy(literals.begin(), literals.end(), (*this)[ref].begin());
  }
  // Moves these to the front, and drops all else. Pre: they ascend.
  void keepOnly(Vec<ClauseRef>& refs) {
    uint32_t end = 0;
    for (ClauseRef& ref : refs) {
      const uint32_t from = std::exchange(ref, end), count = kHeaderWords + (*this)[from].size;
      for (uint32_t i = 0; i < count; i++) words_[end++] = words_[from + i];
    }
    words_.shrink(end);
  }
  Clause& operator[](ClauseRef ref) { return *reinterpret_cast<Clause*>(&words_[ref]); }
  uint32_t* base() { return words_.begin(); }
  void reserve(uint32_t clauses, uint32_t literals) { words_.reserve(kHeaderWords * clauses + literals); }

 private:
  static constexpr uint32_t kHeaderWords = sizeof(Clause) / sizeof(uint32_t);

  Vec<uint32_t> words_;
};

// WebAssembly reads at any address, so a weight beside 32 bits needs no padding.
#ifdef __EMSCRIPTEN__
#define UNPADDED __attribute__((packed, aligned(4)))
#else
#define UNPADDED
#endif

struct UNPADDED Term {
  int64_t weight;
  Lit literal;

  bool operator==(const Term&) const = default;
};

// The weights of the true literals sum to at least the degree.
struct Inequality {
  Vec<Term> terms;
  int64_t degree = 0;
};

// Adds a term to one of the same variable. Returns the weight that cancels, by which the degree falls.
inline int64_t absorb(Term& sum, Term term) {
  if (sum.literal == term.literal) return sum.weight += term.weight, 0;
  const int64_t cancelled = std::min(sum.weight, term.weight);
  sum = {std::abs(sum.weight - term.weight), sum.weight > term.weight ? sum.literal : term.literal};
  return cancelled;
}

// Post: the terms have distinct variables and positive weights.
inline void mergeTerms(Inequality& inequality) {
  auto& [terms, degree] = inequality;
  terms.sort([](Term a, Term b) { return a.literal < b.literal; });
  uint32_t size = 0;
  for (Term term : terms) {
    if (size > 0 && varOf(terms[size - 1].literal) == varOf(term.literal)) {
      degree -= absorb(terms[size - 1], term);
    } else {
      terms[size++] = term;
    }
  }
  terms.shrink(size);
  terms.removeIf([](Term term) { return term.weight == 0; });
}

// An inequality under propagation. Its terms are heaviest first.
struct Linear : Inequality {
  // The slack when nothing is assigned.
  int64_t surplus = 0;
  // Terms before `scanned` are assigned, unless there has been a backtrack since `scannedAt`.
  uint64_t scannedAt = 0;
  uint32_t scanned = 0;
  uint64_t lastUsed = 0;
  Origin origin = Origin::kCompletion;
  bool garbage = false;
};

// What follows at once when a literal becomes true: the other literal of a binary clause, or that the others of a group
// are false. It is one word, since propagation reads more of these than of anything else.
class Implied {
 public:
  static constexpr uint32_t kLiteralBits = 31 - kOriginBits;

  static Implied ofBinary(Lit literal, Origin origin) {
    return {literal | static_cast<uint32_t>(origin) << kLiteralBits};
  }
  static Implied ofGroup(ClauseRef group) { return {group | kGroupBit}; }

  bool isGroup() const { return bits_ & kGroupBit; }
  ClauseRef group() const { return bits_ ^ kGroupBit; }
  Lit literal() const { return bits_ & ((1u << kLiteralBits) - 1); }
  Origin origin() const { return static_cast<Origin>(bits_ >> kLiteralBits); }

 private:
  static constexpr uint32_t kGroupBit = 1u << 31;

  Implied(uint32_t bits) : bits_(bits) {}

  uint32_t bits_;
};

struct Reason {
  // The last two are a propagator's: false literals that it has stored, or that it will name when it is asked.
  enum Kind : uint8_t { kNone, kBinary, kGroup, kClause, kLinear, kStored, kPromised };
  Kind kind = kNone;
  // Into the arena, the linears or the stored literals, or the number of a promise.
  uint32_t index = 0;
  // The false literal of a binary clause, the negation of a group's true literal, the place of a linear's term, the
  // origin of a unit or of stored literals, or the number of an explainer.
  uint32_t other = 0;

  bool isOfPropagator() const { return kind >= kStored; }
};

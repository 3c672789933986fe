// What the solver keeps for each literal, variable and constraint.
#pragma once

#include "types.h"

struct Watch {
  // While this literal is true, the clause need not be read.
  Lit blocker;
  ClauseRef clause;
};

struct Occurrence {
  int64_t weight;
  uint32_t linear;
};

// What to visit when a literal becomes true.
struct Triggers {
  // Literals that binary clauses imply, and with kGroupBit the groups that hold the literal.
  Vec<uint32_t> implied;
  Vec<Watch> watches;
};
constexpr uint32_t kGroupBit = 1u << 31;

// The part of a Linear that every assignment touches.
struct Slack {
  int64_t left;
  int64_t heaviest;
};

struct Assigned {
  uint32_t level;
  uint32_t position;
  Reason reason;
};

// A decision that search must make before its own: an assumption, or a step of the enumeration's path.
struct Forced {
  Lit literal;
  // The models with the opposite literal have all been found.
  bool flipped;
};

// An eliminated variable, with the other literals of each clause that held it positively. kNoLit ends each clause.
struct Elimination {
  Var variable;
  Vec<Lit> clauses;
};

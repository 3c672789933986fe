// Deriving a clause from a conflict: the first unique implication point, minimised (Sörensson and Biere 2009).
#pragma once

#include "../kernel.h"

class Analysis {
 public:
  explicit Analysis(Kernel& kernel) : kernel_(kernel) {}

  void setShrinking(bool shrinks) { shrinks_ = shrinks; }
  // Bumps what it meets, and returns the clause's glue. Pre: the conflict has a literal of the current level, above 0.
  uint32_t analyse();
  // It starts with its only literal of the current level.
  Vec<Lit>& clause() { return learnt_; }
  // The decisions that the false literals rest on, or all of them if it takes too long to tell.
  Vec<Lit> decisionsBehind(const Vec<Lit>& literals);

 private:
  enum Mark : uint8_t { kUnmarked, kAnalysed, kImplied, kNotImplied };

  void begin();
  bool isOverdue() const { return kernel_.counters.ticks > dueAt_; }
  void deriveFirstUip();
  void negateDecisions();
  void noteUse(Reason reason);
  void minimise();
  bool isImpliedByLearnt(Var variable, uint32_t depth);
  void bumpReasons();
  void mark(Var variable, Mark how) {
    if (!marks_[variable]) marked_.push(variable);
    marks_[variable] = how;
  }
  void clearMarks();

  // shrink.cc
  void shrink();
  Lit findBlockUip(const Lit* begin, const Lit* end);

  Kernel& kernel_;
  Vec<Lit> learnt_;
  Vec<Mark> marks_;
  Vec<Var> marked_;
  bool shrinks_ = false;
  uint64_t dueAt_ = 0;
  Vec<uint8_t> isInBlock_;
  Vec<Var> block_;
};

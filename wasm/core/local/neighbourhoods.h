// Picks what large-neighbourhood search (Shaw 1998) holds fixed of the best model. It tries several kinds of
// neighbourhood, favours those that have led to better models, and gives each the size at which about half of its
// searches finish.
#pragma once

#include "../search/aim.h"

// What the relaxation thinks of a variable.
struct Advice {
  // The value that it prefers, and the higher the confidence the more.
  Lit literal;
  double confidence;
};

class Neighbourhoods {
 public:
  enum class Result { kImproved, kExhausted, kUnfinished };

  Neighbourhoods(Kernel& kernel, const Aim& aim);

  // Pre: the aim has a best model, and the kernel is at the end of its path.
  Vec<Lit> pick(const Vec<Advice>& advice);
  // Of the last pick.
  void report(Result result);
  // In a row, without a better model.
  uint32_t failures() const { return failures_; }

 private:
  enum Kind { kRandomChoices, kNearbyChoices, kNearbyInputs, kWholeSums, kAgreement, kAdviceAlone, kKindCount };
  struct History {
    double freeShare = 0.1;
    uint32_t tries = 0;
    double successes = 0;
    uint64_t ticks = 0;
  };

  Kind chooseKind(bool hasAdvice);
  Lit bestLiteral(Var variable) const {
    return kernel_.variables.representative(positive(variable) + !aim_.best()[variable]);
  }
  Vec<Lit> byAdvice(Vec<Advice> advice);
  Var costlyVariable();
  void freeNearby(Vec<uint8_t>& isFixed, uint32_t count);
  void freeWholeSums(Vec<uint8_t>& isFixed, uint32_t count);

  Kernel& kernel_;
  const Aim& aim_;
  // The variables that no record defines, and the records as sets of variables.
  Vec<Var> inputs_;
  Vec<Vec<Var>> records_;
  Vec<Vec<uint32_t>> recordsOf_;
  History histories_[kKindCount];
  Kind kind_ = kRandomChoices;
  uint64_t pickedAt_ = 0;
  uint32_t failures_ = 0;
};

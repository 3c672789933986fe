#pragma once

#include "kernel.h"

// What an optimising caller is after: ever higher gains of one sum, under one list of assumptions.
class Aim {
 public:
  explicit Aim(const Kernel& kernel) : kernel_(kernel) {}

  // Without terms there is no aim.
  void set(Vec<Term> terms, Vec<Lit> assumptions) {
    sum_ = {std::move(terms), 0};
    assumptions_ = std::move(assumptions);
    best_.clear();
    version_++;
  }
  bool isSet() const { return !sum_.terms.empty(); }
  uint32_t version() const { return version_; }
  // Whether search is under the aim's assumptions, and not busy with some other question.
  bool isPursued() const { return !kernel_.path.isEnumerating() && kernel_.path.assumptions() == assumptions_; }
  // Under those assumptions it is a constraint of the theory.
  const Inequality& sum() const { return sum_; }
  // The best model known, which is empty at first.
  const Vec<uint8_t>& best() const { return best_; }

  // The sum must reach this from here on. The last model is the best one if it has led to that.
  void raise(int64_t degree, const Vec<uint8_t>& model) {
    sum_.degree = degree;
    int64_t gain = 0;
    for (auto [weight, literal] : sum_.terms) gain += model[varOf(literal)] != isNegative(literal) ? weight : 0;
    if (gain + 1 == degree) best_ = model;
  }

 private:
  const Kernel& kernel_;
  Inequality sum_;
  Vec<Lit> assumptions_;
  Vec<uint8_t> best_;
  uint32_t version_ = 0;
};

#pragma once

#include "kernel.h"

// What an optimising caller is after: ever higher gains of one sum, under one list of assumptions.
class Aim {
 public:
  explicit Aim(const Kernel& kernel) : kernel_(kernel) {}

  // Without terms there is no aim.
  void set(Vec<Term> terms, Vec<int32_t> assumptions) {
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

  // Takes the bound if it is on this sum, and the last model if that has led to it. Returns whether the bound was
  // taken.
  bool noteBound(const Inequality& bound, const Vec<uint8_t>& model) {
    const Vec<Term>& terms = sum_.terms;
    if (!isSet() || bound.terms.size() < terms.size() || bound.degree <= sum_.degree) return false;
    auto isGuard = [&](Term term) {
      return std::count(assumptions_.begin(), assumptions_.end(), -toDimacs(term.literal)) > 0;
    };
    if (!std::equal(terms.begin(), terms.end(), bound.terms.begin())) return false;
    if (!std::all_of(bound.terms.begin() + terms.size(), bound.terms.end(), isGuard)) return false;
    sum_.degree = bound.degree;
    int64_t gain = 0;
    for (auto [weight, literal] : terms) gain += model[varOf(literal)] != isNegative(literal) ? weight : 0;
    if (gain + 1 == bound.degree) best_ = model;
    return true;
  }

 private:
  const Kernel& kernel_;
  Inequality sum_;
  Vec<int32_t> assumptions_;
  Vec<uint8_t> best_;
  uint32_t version_ = 0;
};

// Tightens an inequality by adding to it the multiples of other constraints that leave it the least slack.
// The multipliers are an approximate dual solution of the linear relaxation. Whatever they are, the sum is made in
// integers and is valid. A sum over at-most-one groups thus loses the weight that the groups put out of reach.
#pragma once

#include "../search/kernel.h"

// An inequality times `factor`, plus `addend`, is a tighter one.
struct Tightening {
  int64_t factor = 0;
  Inequality addend;

  // False if the numbers would grow too large.
  bool applyTo(const Inequality& target, Inequality& result) const;
};

class Relaxation {
 public:
  // Takes the solver's own constraints as rows, and its assignment as fixed.
  explicit Relaxation(Kernel& kernel);

  // The factor is 0 if little is gained.
  Tightening tighten(const Inequality& target, uint64_t ticks);

 private:
  struct Entry {
    float coefficient;
    uint32_t column;
  };
  // Scaled so that no coefficient exceeds 1, in terms of variables rather than literals.
  struct Row {
    uint32_t source;
    uint32_t end;
    float scale, bound, step;
    float multiplier = 0, best = 0;
  };

  void addSource(Inequality inequality);
  uint32_t columnOf(Var variable);
  void addRow(uint32_t source);
  void selectRows(uint32_t mostEntries);
  double iterate(double constant, uint64_t ticks);
  Tightening combine(double targetScale) const;

  Kernel& kernel_;
  const Assignment& assignment_;
  Vec<Inequality> sources_;
  Vec<Vec<uint32_t>> sourcesOf_;

  Vec<Row> rows_;
  Vec<Entry> entries_;
  Vec<uint8_t> isRow_;
  Vec<Var> columns_;
  // Plus one.
  Vec<uint32_t> columnOf_;
  Vec<float> gains_;
};

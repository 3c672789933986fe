#pragma once

#include "../../theory.h"
#include "../vec.h"

// A copy of the theory's records, for local search, which needs the definitions that clauses obscure.
class Journal {
 public:
  void add(const Record& record) {
    const bool isBound = record.kind == RecordKind::kBound;
    if (isBound) bound_ = {};
    Part& part = isBound ? bound_ : rest_;
    part.records.append(std::initializer_list<int32_t>{static_cast<int32_t>(record.kind), record.size});
    if (record.output) part.records.push(record.output);
    for (int32_t i = 0; i < record.size; i++) part.records.push(record.literals[i]);
    if (record.weights) part.weights.push(record.bound);
    for (int32_t i = 0; record.weights && i < record.size; i++) part.weights.push(record.weights[i]);
    version_++;
  }

  template <typename Visit>
  void forEach(Visit visit) const {
    for (const Part* part : {&rest_, &bound_}) {
      forEachRecord(part->records.begin(), part->records.size(), part->weights.begin(), visit);
    }
  }

  uint32_t size() const { return rest_.records.size() + bound_.records.size(); }
  // Changes with each record.
  uint64_t version() const { return version_; }

 private:
  struct Part {
    Vec<int32_t> records;
    Vec<double> weights;
  };
  Part rest_, bound_;
  uint64_t version_ = 0;
};

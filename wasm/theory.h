// Reads the flat records that src/translate/theory.ts writes, where their layout is described.
#pragma once

#include <cstddef>
#include <cstdint>

enum class RecordKind : int32_t { kClause, kAtLeast, kAnd, kSum, kBound, kEdge };

// Literals are as in DIMACS.
struct Record {
  RecordKind kind;
  int32_t size;
  int32_t output;
  const int32_t* literals;
  const double* weights;
  int64_t bound;
};

template <typename Visit>
void forEachRecord(const int32_t* records, size_t length, const double* weights, Visit visit) {
  for (const int32_t* end = records + length; records < end;) {
    Record record{static_cast<RecordKind>(records[0]), records[1], 0, nullptr, nullptr, 0};
    records += 2;
    if (record.kind == RecordKind::kAnd || record.kind == RecordKind::kSum) record.output = *records++;
    record.literals = records;
    records += record.size;
    if (record.kind == RecordKind::kEdge) {
      record.bound = static_cast<int64_t>(*weights++);
    } else if (record.kind != RecordKind::kClause && record.kind != RecordKind::kAnd) {
      record.bound = static_cast<int64_t>(*weights++);
      record.weights = weights;
      weights += record.size;
    }
    visit(record);
  }
}

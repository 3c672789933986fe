// Reads the flat records that src/translate/theory.ts writes, where their layout is described.
#pragma once

#include <cstddef>
#include <cstdint>

enum class RecordKind : int32_t { kClause, kAtLeast, kAnd, kSum, kBound, kEdge };
// A kind shares its integer with another number.
constexpr int32_t kRecordKinds = 8;

constexpr bool hasOutput(RecordKind kind) { return kind == RecordKind::kAnd || kind == RecordKind::kSum; }
constexpr bool hasWeights(RecordKind kind) {
  return kind == RecordKind::kAtLeast || kind == RecordKind::kSum || kind == RecordKind::kBound;
}

// Literals are as in DIMACS.
struct Record {
  RecordKind kind;
  int32_t size;
  int32_t output = 0;
  const int32_t* literals = nullptr;
  const double* weights = nullptr;
  int64_t bound = 0;
  // As core/derive/origin.h numbers them.
  uint8_t origin = 0;
};

template <typename Visit>
void forEachRecord(const int32_t* records, size_t length, const double* weights, Visit visit) {
  for (const int32_t* end = records + length; records < end;) {
    Record record{static_cast<RecordKind>(records[0] % kRecordKinds), records[1]};
    record.origin = records[0] / kRecordKinds;
    records += 2;
    if (hasOutput(record.kind)) record.output = *records++;
    record.literals = records;
    records += record.size;
    if (record.kind == RecordKind::kEdge) {
      record.bound = static_cast<int64_t>(*weights++);
    } else if (hasWeights(record.kind)) {
      record.bound = static_cast<int64_t>(*weights++);
      record.weights = weights;
      weights += record.size;
    }
    visit(record);
  }
}

#include "theory_copy.h"

void TheoryCopy::add(const Record& record) {
  const bool isBound = record.kind == RecordKind::kBound;
  if (isBound) bound_ = {};
  Part& part = isBound ? bound_ : rest_;
  part.put(int64_t{record.size} * kRecordKinds + static_cast<int64_t>(record.kind));
  if (hasOutput(record.kind)) part.putLiteral(record.output);
  for (int32_t i = 0; i < record.size; i++) part.putLiteral(record.literals[i]);
  if (hasWeights(record.kind)) {
    part.put(record.bound);
    for (int32_t i = 0; i < record.size; i++) part.put(static_cast<int64_t>(record.weights[i]));
  }
  part.size += 2 + hasOutput(record.kind) + record.size;
  version_++;
}

Record TheoryCopy::Reader::next() {
  const int64_t header = take();
  Record record{static_cast<RecordKind>(header % kRecordKinds), static_cast<int32_t>(header / kRecordKinds)};
  if (hasOutput(record.kind)) record.output = takeLiteral();
  literals_.resize(record.size);
  for (int32_t& literal : literals_) literal = takeLiteral();
  record.literals = literals_.begin();
  if (!hasWeights(record.kind)) return record;
  record.bound = take();
  weights_.resize(record.size);
  for (double& weight : weights_) weight = take();
  record.weights = weights_.begin();
  return record;
}

// Seven bits to a byte, with the sign lowest. The eighth says that more follow.
inline void TheoryCopy::Part::put(int64_t number) {
  uint64_t bits = number < 0 ? 2 * ~number + 1 : 2 * number;
  for (; bits >= 128; bits >>= 7) bytes.push(bits | 128);
  bytes.push(bits);
}

int64_t TheoryCopy::Reader::take() {
  int64_t bits = 0;
  for (int shift = 0;; shift += 7) {
    bits |= int64_t{*at_ & 127} << shift;
    if (*at_++ < 128) return bits & 1 ? ~(bits >> 1) : bits >> 1;
  }
}

inline void TheoryCopy::Part::putLiteral(int32_t literal) {
  const int32_t variable = std::abs(literal);
  put(2 * int64_t{variable - std::exchange(lastVariable, variable)} + (literal < 0));
}

int32_t TheoryCopy::Reader::takeLiteral() {
  const int64_t step = take();
  lastVariable_ += step >> 1;
  return step & 1 ? -lastVariable_ : lastVariable_;
}

#pragma once

#include <numeric>

#include "rows/row.h"

// The sum that the relaxation maximises. Its value, the gain, is at most offset + unit * (the sum of the entries).
struct Target {
  Vec<Entry> entries;
  int64_t offset = 0;
  int64_t unit = 1;
  // The sum of the entries' sizes, plus one.
  int64_t magnitude = 1;

  Target() = default;
  Target(const Columns& columns, const Inequality& sum) {
    // It leaves room for a factor that makes the rounding of the multipliers negligible.
    constexpr int64_t kLargest = int64_t{1} << 40;
    Inequality open = columns.restricted({sum.terms, 0});
    offset = -std::exchange(open.degree, 0);
    int64_t total = 0, divisor = 0;
    for (Term term : open.terms) total += term.weight, divisor = std::gcd(divisor, term.weight);
    if (divisor > 0) unit = divisor * ceilingOf(total / divisor, kLargest);
    divideUp(open, unit);
    entries = columns.entriesOf(open);
    offset -= unit * open.degree;
    for (Entry entry : entries) magnitude += std::abs(entry.coefficient);
  }

  // What the entries must sum to for this gain, kept within their range.
  int64_t boundFor(int64_t gain) const { return std::clamp(ceilingOf(gain - offset, unit), -magnitude, magnitude); }
};

#pragma once

#include <cstdint>

// SplitMix64 (Steele, Lea and Flood 2014): the same sequence from a seed on every platform.
class Random {
 public:
  explicit Random(uint64_t seed = 0) : state_(seed) {}

  static uint64_t mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }
  uint32_t next() { return static_cast<uint32_t>(mix(state_ += 0x9e3779b97f4a7c15) >> 32); }
  uint32_t below(uint32_t limit) { return static_cast<uint32_t>(uint64_t{next()} * limit >> 32); }
  // In [0, 1).
  double fraction() { return next() / 4294967296.0; }

 private:
  uint64_t state_;
};

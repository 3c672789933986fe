#pragma once

#include "../../theory.h"
#include "../vec.h"

// A copy of the theory's records, for local search, which needs the definitions that clauses obscure. It is seldom
// read, so it is packed: a number takes as many bytes as it needs, and a variable is its distance from the one before.
class TheoryCopy {
 public:
  void add(const Record& record);
  template <typename Visit>
  void forEach(Visit visit) const {
    for (const Part* part : {&rest_, &bound_}) {
      for (Reader reader(part->bytes); !reader.isDone();) visit(reader.next());
    }
  }

  // How many integers the records came in.
  uint32_t size() const { return rest_.size + bound_.size; }
  // Changes with each record.
  uint64_t version() const { return version_; }

 private:
  struct Part {
    void put(int64_t number);
    void putLiteral(int32_t literal);

    Vec<uint8_t> bytes;
    uint32_t size = 0;
    int32_t lastVariable = 0;
  };

  class Reader {
   public:
    explicit Reader(const Vec<uint8_t>& bytes) : at_(bytes.begin()), end_(bytes.end()) {}
    bool isDone() const { return at_ == end_; }
    // It lasts until the next call.
    Record next();

   private:
    int64_t take();
    int32_t takeLiteral();

    const uint8_t *at_, *end_;
    int32_t lastVariable_ = 0;
    Vec<int32_t> literals_;
    Vec<double> weights_;
  };

  Part rest_, bound_;
  uint64_t version_ = 0;
};

#pragma once

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <span>
#include <utility>

void* reallocate(void* block, size_t bytes);

// A vector that grows by realloc, so its elements must be movable as bytes. It leaves the common push inline.
template <typename T>
class Vec {
 public:
  Vec() = default;
  explicit Vec(uint32_t size) { resize(size); }
  Vec(uint32_t size, const T& value) { resize(size, value); }
  Vec(std::initializer_list<T> values) { append(values); }
  Vec(const Vec& other) { *this = other; }
  Vec(Vec&& other) noexcept { swap(other); }
  Vec& operator=(const Vec& other) {
    if (this == &other) return *this;
    clear();
    reserve(other.size_);
    std::uninitialized_copy(other.begin(), other.end(), data_);
    size_ = other.size_;
    return *this;
  }
  Vec& operator=(Vec&& other) noexcept {
    Vec(std::move(other)).swap(*this);
    return *this;
  }
  bool operator==(const Vec& other) const { return std::equal(begin(), end(), other.begin(), other.end()); }
  ~Vec() {
    clear();
    std::free(data_);
  }

  uint32_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](uint32_t index) {
    assert(index < size_);
    return data_[index];
  }
  const T& operator[](uint32_t index) const {
    assert(index < size_);
    return data_[index];
  }
  operator std::span<const T>() const { return {data_, size_}; }
  T& back() { return (*this)[size_ - 1]; }
  const T& back() const { return (*this)[size_ - 1]; }

  void push(T value) {
    if (size_ == capacity_) [[unlikely]]
      grow(size_ + 1);
    new (data_ + size_++) T(std::move(value));
  }
  void pushReserved(T value) {
    assert(size_ < capacity_);
    data_[size_++] = value;
  }
  template <typename Range>
  void append(Range&& values) {
    for (const T& value : values) push(value);
  }
  T pop() {
    T last = std::move(back());
    shrink(size_ - 1);
    return last;
  }
  void shrink(uint32_t size) {
    assert(size <= size_);
    for (uint32_t i = size; i < size_; i++) data_[i].~T();
    size_ = size;
  }
  void clear() { shrink(0); }
  void reserve(uint32_t capacity) {
    if (capacity > capacity_) grow(capacity);
  }
  void resize(uint32_t size, const T& value = T()) {
    if (size < size_) shrink(size);
    reserve(size);
    while (size_ < size) new (data_ + size_++) T(value);
  }
  void fill(const T& value) { std::fill(begin(), end(), value); }
  template <typename Predicate>
  void removeIf(Predicate unwanted) {
    shrink(std::remove_if(begin(), end(), unwanted) - begin());
  }
  // Ties keep their order, so that every standard library gives the same search.
  template <typename Less>
  void sort(Less less) {
    if (!std::is_sorted(begin(), end(), less)) std::stable_sort(begin(), end(), less);
  }
  void swap(Vec& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

 private:
  __attribute__((noinline)) void grow(uint32_t needed) {
    uint64_t capacity = std::max<uint64_t>(needed, uint64_t{capacity_} + capacity_ / 2 + 3);
    // A size beyond the address space must fail rather than wrap.
    data_ = static_cast<T*>(reallocate(data_, std::min<uint64_t>(capacity * sizeof(T), SIZE_MAX)));
    capacity_ = capacity;
  }

  T* data_ = nullptr;
  uint32_t size_ = 0;
  uint32_t capacity_ = 0;
};

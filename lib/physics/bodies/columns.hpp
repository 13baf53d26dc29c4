#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace torsamp::physics {

/// The most lanes that a vector has on any target.
inline constexpr std::size_t max_lanes = 16;

constexpr std::size_t round_up(std::size_t count, std::size_t multiple) {
  return (count + multiple - 1) / multiple * multiple;
}

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t line{64};

  CacheLineAllocator() = default;
  template <class U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t n) { return static_cast<T*>(::operator new(n * sizeof(T), line)); }
  void deallocate(T* memory, std::size_t /*n*/) { ::operator delete(memory, line); }
  bool operator==(const CacheLineAllocator&) const = default;
};

template <class T>
using Aligned = std::vector<T, CacheLineAllocator<T>>;

/// A few numbers for each particle, one column after another. Columns are padded to whole vectors;
/// kernels compute on the padding, but nothing may depend on it.
class Columns {
 public:
  Columns() = default;
  Columns(int count, std::size_t size)
      : count_(count),
        size_(size),
        stride_(round_up(size, max_lanes)),
        values_(round_up(count * stride_, 2 * max_lanes)) {}

  int count() const { return count_; }
  std::size_t size() const { return size_; }
  std::size_t stride() const { return stride_; }

  double* operator[](int column) { return values_.data() + column * stride_; }
  const double* operator[](int column) const { return values_.data() + column * stride_; }

  /// The first `columns` columns, particle after particle.
  std::vector<double> rows(int columns) const {
    std::vector<double> rows(size_ * columns);
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k] = (*this)[k % columns][k / columns];
    return rows;
  }

  void set_rows(const std::vector<double>& rows, int columns) {
    for (std::size_t k = 0; k < rows.size(); ++k) (*this)[k % columns][k / columns] = rows[k];
  }

 private:
  int count_ = 0;
  std::size_t size_ = 0, stride_ = 0;
  Aligned<double> values_;
};

}  // namespace torsamp::physics

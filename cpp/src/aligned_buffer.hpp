#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace contourx::detail {

/// Uninitialised numbers that start on a cache line. Pages are touched only where they are used.
template <class T>
class AlignedBuffer {
 public:
  AlignedBuffer() = default;
  explicit AlignedBuffer(std::size_t size) : storage_(new T[size + line / sizeof(T)]) {}

  T* data() const {
    const auto address = reinterpret_cast<std::uintptr_t>(storage_.get());
    return storage_.get() + (line - address % line) % line / sizeof(T);
  }

 private:
  static constexpr std::size_t line = 64;
  std::unique_ptr<T[]> storage_;
};

}  // namespace contourx::detail

#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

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

  /// A hint for a buffer that is filled whole and then read all over.
  void prefer_large_pages([[maybe_unused]] std::size_t size) const {
#ifdef MADV_HUGEPAGE
    constexpr std::uintptr_t page = 1 << 21;
    const auto address = reinterpret_cast<std::uintptr_t>(data());
    const std::uintptr_t begin = (address + page - 1) / page * page,
                         end = (address + size * sizeof(T)) / page * page;
    if (begin < end) madvise(reinterpret_cast<void*>(begin), end - begin, MADV_HUGEPAGE);
#endif
  }

 private:
  static constexpr std::size_t line = 64;
  std::unique_ptr<T[]> storage_;
};

}  // namespace contourx::detail

// A record checked, normalised and laid out for the peak scan.
#pragma once

#include <contourx/direct_iform.hpp>

#include "kernels/kernels.hpp"
#include "support/aligned_buffer.hpp"

namespace contourx::detail {

/// A stretch of valid rows that are also consecutive in time.
struct Stretch {
  std::size_t row, count, place;
};

class PackedRecord {
 public:
  PackedRecord(const Record& record, const DirectIformOptions& options, const Execution& execution);

  /// The record's part of a scan. The caller adds directions and buffers.
  const PeakScan& layout() const { return layout_; }
  /// Those that can read its rough values.
  const Kernels& kernels() const { return *kernels_; }

  /// Of a valid row. For the record's end it is the number of chunks.
  std::size_t chunk_of(std::size_t row) const;
  std::size_t row_at(std::size_t chunk, std::size_t sample) const;

  std::vector<double> center, spread;
  std::size_t valid_rows = 0;

 private:
  std::vector<Stretch> stretches_;
  std::size_t pitch_ = 1;
  AlignedBuffer<double> exact_;
  AlignedBuffer<float> rough_;
  const Kernels* kernels_ = nullptr;
  PeakScan layout_{};
};

}  // namespace contourx::detail

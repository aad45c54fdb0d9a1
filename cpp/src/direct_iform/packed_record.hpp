// A record checked, normalised and laid out for the peak scan.
#pragma once

#include <contourx/direct_iform.hpp>

#include "kernels/kernels.hpp"
#include "support/aligned_buffer.hpp"

namespace contourx::detail {

class PackedRecord {
 public:
  PackedRecord(const Record& record, const DirectIformOptions& options, const Execution& execution);

  /// The record's part of a scan. The caller adds directions and buffers.
  const PeakScan& layout() const { return layout_; }

  std::vector<double> center, spread;
  std::size_t valid_rows = 0;

 private:
  AlignedBuffer<double> exact_;
  AlignedBuffer<float> rough_;
  PeakScan layout_{};
};

}  // namespace contourx::detail

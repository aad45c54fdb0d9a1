// The peaks of a packed record in a batch of directions and their opposites.
#pragma once

#include "direct_iform/packed_record.hpp"

namespace contourx::detail {

/// One for each thread: it owns the scan's buffers.
class PeakFinder {
 public:
  /// `usual_share` of a list's peaks can be had quickly. More may need another scan.
  PeakFinder(const PackedRecord& record, double usual_share);

  static std::size_t batch_size() { return kernels().lanes; }

  /// List i then holds the peaks of directions[i], and list batch_size() + i its opposite's.
  void scan(const std::vector<const double*>& directions);

  std::size_t count(std::size_t list) const { return counts_[list]; }

  /// At least the `wanted` highest peaks of a list, in no order.
  std::vector<double> highest(std::size_t list, std::size_t wanted);

 private:
  double usual_share_;
  PeakScan scan_;
  std::vector<double> directions_;
  std::vector<float> weights_, floors_;
  std::vector<std::size_t> counts_, sizes_;
  AlignedBuffer<float> scratch_, values_;
  AlignedBuffer<std::uint32_t> events_, chunks_;
  AlignedBuffer<double> highest_;
};

}  // namespace contourx::detail

// The peaks of a packed record in a batch of directions and their opposites.
#pragma once

#include "direct_iform/packed_record.hpp"

namespace contourx::detail {

/// One for each thread: it owns the scan's buffers.
class PeakFinder {
 public:
  /// `usual_share` of a list's peaks can be had quickly. More may need another scan.
  PeakFinder(const PackedRecord& record, double usual_share);

  std::size_t batch_size() const { return kernels_.lanes; }

  /// List i then holds the peaks of directions[i], and list batch_size() + i its opposite's.
  void scan(const std::vector<const double*>& directions);

  std::size_t count(std::size_t list) const { return counts_[list]; }

  /// At least the `wanted` highest peaks of a list, in no order.
  std::vector<double> highest(std::size_t list, std::size_t wanted);

  struct Peak {
    double value;
    std::uint32_t chunk, sample;
  };
  /// Takes a list's peaks in the marked chunks out of it, or all if no marks are given. The finder
  /// must have been made for a share of 1.
  std::vector<Peak> take(std::size_t list, const std::vector<char>& chunks = {});

 private:
  Peak peak_in(std::size_t list, std::uint32_t chunk) const;

  const Kernels& kernels_;
  double usual_share_;
  PeakScan scan_;
  std::vector<double> directions_;
  std::vector<float> floors_;
  std::vector<std::size_t> counts_, sizes_;
  AlignedBuffer<float> weights_, scratch_, values_;
  AlignedBuffer<std::uint32_t> events_, chunks_;
  AlignedBuffer<double> highest_;
};

/// Calls visit(finder, list, direction) for every direction, on several threads.
void scan_directions(const PackedRecord& record, const Matrix& directions, double usual_share,
                     const Execution& execution,
                     const std::function<void(PeakFinder&, std::size_t, std::size_t)>& visit);

}  // namespace contourx::detail

// A resample's peaks without its rows: each of the record's own peaks counts as often as the
// resample's blocks cover it. So no storm is cut in two, and no projection is scanned again.
#pragma once

#include <contourx/bootstrap.hpp>

#include "direct_iform/peak_finder.hpp"

namespace contourx::detail {

/// How often each of some resamples covers each chunk of the packed record. All directions share
/// it.
class Coverage {
 public:
  static constexpr std::size_t most_replicates = 256;

  Coverage(const PackedRecord& packed, const BlockBootstrap& blocks,
           Span<std::vector<std::size_t>> draws);

  std::size_t replicates() const { return replicates_; }
  const std::uint8_t* of(std::size_t chunk) const { return &counts_[chunk * replicates_]; }

 private:
  std::size_t replicates_;
  std::vector<std::uint8_t> counts_;
};

class WeightedPeaks {
 public:
  WeightedPeaks(std::vector<PeakFinder::Peak> peaks, const Coverage& coverage);

  std::size_t count(std::size_t replicate) const { return counts_[replicate]; }
  /// The `wanted` highest of a replicate's peaks, rising. `wanted` is at most their count.
  std::vector<double> highest(std::size_t replicate, std::size_t wanted);

 private:
  void rank_more();

  std::vector<PeakFinder::Peak> peaks_;
  const Coverage& coverage_;
  std::vector<std::uint32_t> counts_;
  std::size_t ranked_ = 0;  // So many of the peaks are the highest, in order.
};

}  // namespace contourx::detail

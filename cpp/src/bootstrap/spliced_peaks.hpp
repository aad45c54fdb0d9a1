// A resample's peaks without a scan of its rows. Whether a sample is a maximum depends only on its
// window, so a run keeps the record's own maxima, except near its joins with other runs.
#pragma once

#include <contourx/bootstrap.hpp>

namespace contourx::detail {

/// Consecutive places of a series in which gaps take up room.
struct Piece {
  std::size_t begin, end;
};

/// One projection of the record. One for each thread: it owns its buffers.
class SplicedPeaks {
 public:
  explicit SplicedPeaks(std::size_t reach) : reach_(reach) {}

  /// With NaN in the gaps. Call `scan` when it has changed.
  std::vector<double> series;
  void scan();

  /// The values of the peaks of these pieces, put end to end. They last until the next call.
  Span<double> peaks_of(const std::vector<Piece>& pieces);

 private:
  std::size_t first_maximum_from(std::size_t place) const;

  std::size_t reach_;
  std::vector<std::size_t> places_, by_stride_;
  std::vector<double> values_, peaks_, joint_;
};

}  // namespace contourx::detail

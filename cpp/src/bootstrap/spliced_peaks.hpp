// A resample's peaks without a scan of its rows. Whether a sample is a maximum depends only on its
// window, so a run keeps the record's own maxima, except near its joins with other runs.
#pragma once

#include <contourx/bootstrap.hpp>

namespace contourx::detail {

/// Consecutive places of a series in which gaps take up room.
struct Piece {
  std::size_t begin, end;
};

/// Where a piece that ends at `end` meets one that starts at `begin`. Both span two windows or
/// more.
struct Join {
  std::size_t end, begin;
  std::size_t number;  ///< Of the later piece, counted through all resamples.
};

/// One projection of the record. One for each thread: it owns its buffers.
class SplicedPeaks {
 public:
  explicit SplicedPeaks(std::size_t reach) : reach_(reach) {}

  /// With NaN in the gaps. Call `scan` when it has changed.
  std::vector<double> series;
  /// It settles the joins in their order, which should keep those of a season together: the whole
  /// series is too long for the nearer caches.
  void scan(const std::vector<Join>& joins, std::size_t pieces);

  /// The values of the peaks of these pieces, put end to end. They last until the next call.
  Span<double> peaks_of(const std::vector<Piece>& pieces, std::size_t first_number);

 private:
  // The one candidate on each side, and its place in that side's window. NaN is no peak.
  struct Settled {
    double before, after;
    std::uint32_t i, j;
    bool known;
  };
  Settled settle_join(const Join& join) const;
  std::size_t first_maximum_from(std::size_t place) const;

  std::size_t reach_;
  std::vector<Settled> settled_;
  std::vector<std::size_t> places_, by_stride_, kept_before_;
  std::vector<double> values_, kept_, peaks_, joint_;
};

}  // namespace contourx::detail

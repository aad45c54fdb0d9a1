#include "bootstrap/spliced_peaks.hpp"

#include <algorithm>

#include "extremes/window_maxima.hpp"

namespace contourx::detail {
namespace {

constexpr std::size_t stride = 64;

}  // namespace

void SplicedPeaks::scan() {
  places_.clear();
  values_.clear();
  by_stride_.clear();
  for_each_maximum(series, reach_, 0, series.size(), [&](std::size_t i) {
    by_stride_.resize(i / stride + 1, places_.size());
    places_.push_back(i);
    values_.push_back(series[i]);
  });
  by_stride_.resize(series.size() / stride + 1, places_.size());
  places_.push_back(series.size());
}

std::size_t SplicedPeaks::first_maximum_from(std::size_t place) const {
  std::size_t k = by_stride_[place / stride];
  while (places_[k] < place) ++k;
  return k;
}

Span<double> SplicedPeaks::peaks_of(const std::vector<Piece>& pieces) {
  const std::size_t reach = reach_;
  std::size_t total = 0, count = 0;
  for (const Piece& piece : pieces) total += piece.end - piece.begin;
  if (peaks_.size() < total / (reach + 1) + 2) peaks_.resize(total / (reach + 1) + 2);
  double* const peaks = peaks_.data();
  TieRule ties(reach);
  // The joint holds the samples around a join, with any pieces too short to have an inside.
  std::size_t place = 0, joint_place = 0, context = 0;
  joint_.clear();
  const auto extend = [&](std::size_t begin, std::size_t end) {
    joint_.insert(joint_.end(), series.data() + begin, series.data() + end);
  };
  const auto settle = [&](std::size_t later_context) {
    for_each_maximum(joint_, reach, context, joint_.size() - later_context, [&](std::size_t i) {
      peaks[count] = joint_[i];
      count += ties.keeps(joint_place + i);
    });
    joint_.clear();
  };
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const auto [begin, end] = pieces[p];
#ifdef __GNUC__
    // The joins are scattered over a series that is too long for the nearer caches.
    if (const Piece& soon = pieces[std::min(p + 1, pieces.size() - 1)];
        soon.end - soon.begin >= 2 * reach)
      for (std::size_t k = 0; k < 2 * reach; k += 8) {
        __builtin_prefetch(&series[soon.begin + k]);
        __builtin_prefetch(&series[soon.end - 1 - k]);
      }
#endif
    if (end - begin < 2 * reach) {
      extend(begin, end);
    } else {
      extend(begin, begin + 2 * reach);
      settle(reach);
      for (std::size_t k = first_maximum_from(begin + reach); places_[k] < end - reach; ++k) {
        peaks[count] = values_[k];
        count += ties.keeps(place + places_[k] - begin);
      }
      extend(end - 2 * reach, end);
      joint_place = place + end - begin - 2 * reach;
      context = reach;
    }
    place += end - begin;
  }
  settle(0);
  return {peaks, count};
}

}  // namespace contourx::detail

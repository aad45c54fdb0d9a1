#include "bootstrap/weighted_peaks.hpp"

#include <algorithm>

namespace contourx::detail {

Coverage::Coverage(const PackedRecord& packed, const BlockBootstrap& blocks,
                   Span<std::vector<std::size_t>> draws)
    : replicates_(draws.size()),
      counts_((static_cast<std::size_t>(packed.layout().chunks) + 1) * replicates_) {
  // First the changes from chunk to chunk. They wrap round, and their sums wrap back.
  for (std::size_t r = 0; r < replicates_; ++r)
    for (const BlockBootstrap::Run& run : blocks.runs(draws[r])) {
      ++counts_[packed.chunk_of(run.row) * replicates_ + r];
      --counts_[packed.chunk_of(run.row + run.count) * replicates_ + r];
    }
  for (std::size_t k = replicates_; k < counts_.size(); ++k)
    counts_[k] = static_cast<std::uint8_t>(counts_[k] + counts_[k - replicates_]);
}

WeightedPeaks::WeightedPeaks(std::vector<PeakFinder::Peak> peaks, const Coverage& coverage)
    : peaks_(std::move(peaks)), coverage_(coverage), counts_(coverage.replicates()) {
  // Narrow sums of a few peaks at a time fill the vector registers better.
  constexpr std::size_t batch = 256;
  const std::size_t replicates = counts_.size();
  for (std::size_t first = 0; first < peaks_.size(); first += batch) {
    std::uint16_t sums[Coverage::most_replicates] = {};
    for (std::size_t k = first; k < std::min(first + batch, peaks_.size()); ++k) {
      const std::uint8_t* const weights = coverage.of(peaks_[k].chunk);
      for (std::size_t r = 0; r < replicates; ++r)
        sums[r] = static_cast<std::uint16_t>(sums[r] + weights[r]);
    }
    for (std::size_t r = 0; r < replicates; ++r) counts_[r] += sums[r];
  }
}

void WeightedPeaks::rank_more() {
  const std::size_t more = std::min(peaks_.size(), 2 * ranked_ + peaks_.size() / 6 + 16);
  const auto higher = [](const auto& a, const auto& b) { return a.value > b.value; };
  PeakFinder::Peak* const peaks = peaks_.data();
  std::nth_element(peaks + ranked_, peaks + more - 1, peaks + peaks_.size(), higher);
  std::sort(peaks + ranked_, peaks + more, higher);
  ranked_ = more;
}

std::vector<double> WeightedPeaks::highest(std::size_t replicate, std::size_t wanted) {
  // Each value is written as often as it usually can be needed, since a branch would guess badly.
  constexpr std::size_t usual = 4;
  std::vector<double> found(wanted + usual + 255);
  std::size_t filled = 0;
  for (std::size_t k = 0; filled < wanted; ++k) {
    if (k == ranked_) rank_more();
    const std::size_t weight = coverage_.of(peaks_[k].chunk)[replicate];
    std::fill_n(&found[filled], usual, peaks_[k].value);
    if (weight > usual) std::fill_n(&found[filled], weight, peaks_[k].value);
    filled += weight;
  }
  found.resize(wanted);
  std::reverse(found.begin(), found.end());
  return found;
}

}  // namespace contourx::detail

#include "direct_iform/peak_finder.hpp"

#include <algorithm>

namespace contourx::detail {

PeakFinder::PeakFinder(const PackedRecord& record, double usual_share)
    : usual_share_(usual_share), scan_(record.layout()) {
  const std::size_t lanes = batch_size();
  const auto size = [](std::ptrdiff_t value) { return static_cast<std::size_t>(value); };
  directions_.resize(2 * lanes * size(scan_.dimensions));
  weights_.resize(2 * lanes * size(scan_.dimensions));
  counts_.resize(2 * lanes);
  sizes_.resize(2 * lanes);
  floors_.resize(2 * lanes);
  scan_.directions = directions_.data();
  scan_.weights = weights_.data();
  scan_.peak_counts = counts_.data();
  scan_.list_sizes = sizes_.data();
  scan_.floors = floors_.data();

  const std::size_t most_peaks = size(scan_.chunks * chunk_length / (scan_.half_window + 1)) + 1;
  // An odd number of cache lines, so that the lists' ends do not compete for one cache set.
  scan_.capacity = ((most_peaks + lanes) / 16 + 1) / 2 * 32 + 16;
  scan_.scratch =
      (scratch_ = AlignedBuffer<float>(3 * size(scan_.tile + 2 * scan_.far + 1) * lanes)).data();
  scan_.events = (events_ = AlignedBuffer<std::uint32_t>(3 * size(scan_.tile + 1) * lanes)).data();
  scan_.peak_values = (values_ = AlignedBuffer<float>(2 * lanes * scan_.capacity)).data();
  scan_.peak_chunks = (chunks_ = AlignedBuffer<std::uint32_t>(2 * lanes * scan_.capacity)).data();
  highest_ = AlignedBuffer<double>(scan_.capacity);
}

void PeakFinder::scan(const std::vector<const double*>& directions) {
  const std::size_t lanes = batch_size(), dimensions = weights_.size() / (2 * lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    // Spare lanes repeat the last direction.
    const double* const direction = directions[std::min(lane, directions.size() - 1)];
    for (std::size_t j = 0; j < dimensions; ++j) {
      directions_[lane * dimensions + j] = direction[j];
      directions_[(lanes + lane) * dimensions + j] = -direction[j];
      weights_[j * lanes + lane] = static_cast<float>(direction[j]);
      weights_[(dimensions + j) * lanes + lane] = -weights_[j * lanes + lane];
    }
  }
  scan_.listed_share = 2 * usual_share_;
  kernels().scan_peaks(scan_);
}

std::vector<double> PeakFinder::highest(std::size_t list, std::size_t wanted) {
  double* const found = highest_.data();
  std::size_t count = kernels().highest_peaks(scan_, list, wanted, found);
  if (count == 0) {
    scan_.listed_share = 1;
    kernels().scan_peaks(scan_);
    count = kernels().highest_peaks(scan_, list, wanted, found);
  }
  return {found, found + count};
}

}  // namespace contourx::detail

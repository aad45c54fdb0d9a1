#include "direct_iform/peak_finder.hpp"

#include <algorithm>

#include "direct_iform/direction_pairs.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {

PeakFinder::PeakFinder(const PackedRecord& record, double usual_share)
    : kernels_(record.kernels()), usual_share_(usual_share), scan_(record.layout()) {
  const std::size_t lanes = batch_size();
  const auto size = [](std::ptrdiff_t value) { return static_cast<std::size_t>(value); };
  directions_.resize(2 * lanes * size(scan_.dimensions));
  counts_.resize(2 * lanes);
  sizes_.resize(2 * lanes);
  floors_.resize(2 * lanes);
  scan_.directions = directions_.data();
  scan_.weights = (weights_ = AlignedBuffer<float>(directions_.size())).data();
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
  const std::size_t lanes = batch_size(), dimensions = directions_.size() / (2 * lanes);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    // Spare lanes repeat the last direction.
    const double* const direction = directions[std::min(lane, directions.size() - 1)];
    for (std::size_t j = 0; j < dimensions; ++j) {
      directions_[lane * dimensions + j] = direction[j];
      directions_[(lanes + lane) * dimensions + j] = -direction[j];
    }
  }
  scan_.listed_share = 2 * usual_share_;
  kernels_.scan_peaks(scan_);
}

std::vector<double> PeakFinder::highest(std::size_t list, std::size_t wanted) {
  double* const found = highest_.data();
  std::size_t count = kernels_.highest_peaks(scan_, list, wanted, found);
  if (count == 0 && scan_.listed_share < 1) {
    scan_.listed_share = 1;
    kernels_.scan_peaks(scan_);
    count = kernels_.highest_peaks(scan_, list, wanted, found);
  }
  return {found, found + count};
}

PeakFinder::Peak PeakFinder::peak_in(std::size_t list, std::uint32_t chunk) const {
  constexpr std::size_t length = chunk_length;
  const auto dimensions = static_cast<std::size_t>(scan_.dimensions);
  const double* const samples = scan_.exact + chunk * dimensions * length;
  double levels[length] = {};
  for (std::size_t j = 0; j < dimensions; ++j)
    for (std::size_t i = 0; i < length; ++i)
      levels[i] += directions_[list * dimensions + j] * samples[j * length + i];
  Peak peak{-infinity, chunk, 0};
  for (std::uint32_t i = 0; i < length; ++i) {
    peak.sample = levels[i] > peak.value ? i : peak.sample;
    peak.value = std::max(peak.value, levels[i]);
  }
  return peak;
}

std::vector<PeakFinder::Peak> PeakFinder::take(std::size_t list, const std::vector<char>& marks) {
  float* const values = scan_.peak_values + list * scan_.capacity;
  std::uint32_t* const chunks = scan_.peak_chunks + list * scan_.capacity;
  std::vector<Peak> taken;
  std::size_t kept = 0;
  for (std::size_t k = 0; k < sizes_[list]; ++k) {
    if (marks.empty() || marks[chunks[k]]) {
      taken.push_back(peak_in(list, chunks[k]));
    } else {
      values[kept] = values[k];
      chunks[kept++] = chunks[k];
    }
  }
  counts_[list] = sizes_[list] = kept;
  return taken;
}

void scan_directions(const PackedRecord& record, const Matrix& directions, double usual_share,
                     const Execution& execution,
                     const std::function<void(PeakFinder&, std::size_t, std::size_t)>& visit) {
  const std::size_t lanes = record.kernels().lanes;
  const auto pairs = pairs_in_batches(directions, lanes);
  const std::size_t batches = (pairs.size() + lanes - 1) / lanes;
  std::vector<std::unique_ptr<PeakFinder>> finders(worker_count(batches, execution));
  parallel_for(batches, execution, [&](std::size_t batch, unsigned worker) {
    if (!finders[worker]) finders[worker] = std::make_unique<PeakFinder>(record, usual_share);
    PeakFinder& finder = *finders[worker];
    const DirectionPair* const first = pairs.data() + batch * lanes;
    std::vector<const double*> rows(std::min(lanes, pairs.size() - batch * lanes));
    for (std::size_t lane = 0; lane < rows.size(); ++lane)
      rows[lane] = directions.row(first[lane].direction).data();
    finder.scan(rows);
    for (std::size_t lane = 0; lane < rows.size(); ++lane) {
      visit(finder, lane, first[lane].direction);
      if (first[lane].opposite != unpaired) visit(finder, lanes + lane, first[lane].opposite);
    }
  });
}

}  // namespace contourx::detail

#include "resampling/block_series.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/kernels.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {

BlockSeries::BlockSeries(const BlockResampler& resampler, const BlockPlan& plan, WaveColumns waves)
    : resampler_(resampler), plan_(plan), waves_(waves), offsets_{0} {
  require(plan.factors.rows == plan.blocks.size() && dimensions() == resampler.peaks().cols &&
              std::max(waves.hs, waves.period) < dimensions(),
          "a plan needs a factor for each of its blocks and each variable.");
  for (const std::size_t block : plan.blocks) {
    require(block < resampler.size(), "there is no block ", block, ".");
    offsets_.push_back(offsets_.back() + resampler.length(block));
  }
}

void BlockSeries::write(std::size_t first, std::size_t count, double* out,
                        std::size_t stride) const {
  require(first + count <= size(), "the plan has only ", size(), " states.");
  const auto after = std::upper_bound(offsets_.begin(), offsets_.end(), first);
  for (auto k = static_cast<std::size_t>(after - offsets_.begin()) - 1; count > 0; ++k) {
    const std::size_t taken = std::min(count, offsets_[k + 1] - first);
    for (std::size_t j = 0; j < dimensions(); ++j) {
      const double* const source =
          resampler_.values(plan_.blocks[k], j).data() + (first - offsets_[k]);
      const double factor = plan_.factors(k, j);
      for (std::size_t i = 0; i < taken; ++i) out[j * stride + i] = factor * source[i];
    }
    if (waves_.form != WaveColumns::unchanged)
      kernels().restore_waves(out + waves_.hs * stride, out + waves_.period * stride, taken,
                              waves_.form == WaveColumns::distance_and_steepness);
    first += taken;
    count -= taken;
    out += taken;
  }
}

StateCounter::StateCounter(std::vector<double> lows, std::vector<double> widths,
                           std::vector<std::size_t> cells)
    : lows_(std::move(lows)), widths_(std::move(widths)), cells_(std::move(cells)) {
  require(lows_.size() == cells_.size() && widths_.size() == cells_.size(),
          "the grid is incomplete.");
  for (const std::size_t count : cells_) {
    require(count > 0 && count <= (std::size_t{1} << 30) / size_, "the grid has too many cells.");
    size_ *= count;
  }
}

Matrix StateCounter::add(const BlockSeries& series, Span<std::size_t> ends,
                         const Execution& execution) {
  const std::size_t d = series.dimensions();
  require(d == cells_.size() && !ends.empty(), "the grid does not match the series.");
  Matrix maxima(ends.size() - 1, d);
  std::fill(maxima.values.begin(), maxima.values.end(), -infinity);
  // Each worker has its own counts, so a large grid gets fewer of them.
  const auto affordable =
      static_cast<unsigned>(std::max<std::size_t>(2, (std::size_t{1} << 24) / size_));
  const Execution own{std::min(worker_count(maxima.rows, execution), affordable),
                      execution.progress};
  by_worker_.resize(std::max<std::size_t>(by_worker_.size(), own.threads));
  parallel_for(maxima.rows, own, [&](std::size_t stretch, unsigned worker) {
    constexpr std::size_t piece = 1024;
    std::vector<std::uint64_t>& counts = by_worker_[worker];
    counts.resize(size_);
    std::vector<double> states(piece * d);
    std::array<std::int32_t, piece> places;
    for (std::size_t first = ends[stretch]; first < ends[stretch + 1]; first += piece) {
      const std::size_t count = std::min(piece, ends[stretch + 1] - first);
      series.write(first, count, states.data(), piece);
      places.fill(0);
      for (std::size_t j = 0; j < d; ++j) {
        const double top = kernels().add_axis(&states[j * piece], count, lows_[j], widths_[j],
                                              static_cast<std::int32_t>(cells_[j]), places.data());
        maxima(stretch, j) = std::max(maxima(stretch, j), top);
      }
      for (std::size_t i = 0; i < count; ++i) ++counts[static_cast<std::size_t>(places[i])];
    }
  });
  return maxima;
}

std::vector<double> StateCounter::counts() const {
  std::vector<double> total(size_);
  for (const std::vector<std::uint64_t>& own : by_worker_)
    for (std::size_t cell = 0; cell < own.size(); ++cell)
      total[cell] += static_cast<double>(own[cell]);
  return total;
}

}  // namespace contourx::detail

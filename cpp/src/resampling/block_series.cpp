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

// With no counts, it only raises the maxima.
void StateCounter::add_exactly(const BlockSeries& series, std::size_t first, std::size_t end,
                               std::uint64_t* counts, double* maxima) const {
  constexpr std::size_t most = 1024;
  const std::size_t piece = std::min(most, end - first);
  std::vector<double> states(piece * cells_.size());
  std::array<std::int32_t, most> places;
  for (; first < end; first += piece) {
    const std::size_t count = std::min(piece, end - first);
    series.write(first, count, states.data(), piece);
    std::fill_n(places.begin(), count, 0);
    for (std::size_t j = 0; j < cells_.size(); ++j)
      maxima[j] = std::max(maxima[j],
                           kernels().add_axis(&states[j * piece], count, lows_[j], widths_[j],
                                              static_cast<std::int32_t>(cells_[j]), places.data()));
    for (std::size_t i = 0; counts && i < count; ++i) ++counts[static_cast<std::size_t>(places[i])];
  }
}

// Single precision settles nearly every state's cell. The rest, and the runs that may hold a
// maximum, are worked out exactly, so the result is that of add_exactly.
void StateCounter::add_pairs(const BlockSeries& series, std::size_t first, std::size_t end,
                             std::uint64_t* counts, double* maxima) const {
  require(end <= series.size(), "the plan has only ", series.size(), " states.");
  const std::size_t lead = series.waves_.form == WaveColumns::unchanged ? 0 : series.waves_.hs,
                    columns[2] = {lead, 1 - lead};
  RoughPair pair{};
  pair.form = series.waves_.form;
  for (std::size_t k = 0; k < 2; ++k) {
    const std::size_t j = columns[k];
    pair.lows[k] = static_cast<float>(lows_[j]);
    pair.scales[k] = static_cast<float>(1 / widths_[j]);
    pair.cells[k] = static_cast<std::int32_t>(cells_[j]);
    pair.strides[k] = j == 0 ? static_cast<std::int32_t>(cells_[1]) : 1;
  }
  struct Run {
    std::size_t first, end;
    float tops[2];
  };
  std::vector<Run> runs;
  constexpr float lowest = -std::numeric_limits<float>::infinity();
  float tops[2] = {lowest, lowest};
  std::array<std::int32_t, most_rough_states> places;
  const std::vector<std::size_t>& offsets = series.offsets_;
  auto block = static_cast<std::size_t>(std::upper_bound(offsets.begin(), offsets.end(), first) -
                                        offsets.begin()) -
               1;
  while (first < end) {
    block += first == offsets[block + 1];
    Run run{first, std::min({end, offsets[block + 1], first + places.size()}), {lowest, lowest}};
    for (std::size_t k = 0; k < 2; ++k) {
      pair.values[k] = series.resampler_.values(series.plan_.blocks[block], columns[k]).data() +
                       (first - offsets[block]);
      pair.factors[k] = static_cast<float>(series.plan_.factors(block, columns[k]));
    }
    kernels().rough_cells(pair, run.end - first, places.data(), run.tops);
    for (std::size_t i = 0, count = run.end - first; i < count; ++i)
      if (places[i] >= 0)
        ++counts[places[i]];
      else
        add_exactly(series, first + i, first + i + 1, counts, maxima);
    for (std::size_t k = 0; k < 2; ++k) tops[k] = std::max(tops[k], run.tops[k]);
    runs.push_back(run);
    first = run.end;
  }
  for (float& top : tops) top -= 2 * rough_error * std::abs(top);
  for (const Run& run : runs)
    if (!(run.tops[0] < tops[0] && run.tops[1] < tops[1]))
      add_exactly(series, run.first, run.end, nullptr, maxima);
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
    std::vector<std::uint64_t>& counts = by_worker_[worker];
    counts.resize(size_);
    (this->*(d == 2 ? &StateCounter::add_pairs : &StateCounter::add_exactly))(
        series, ends[stretch], ends[stretch + 1], counts.data(), &maxima(stretch, 0));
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

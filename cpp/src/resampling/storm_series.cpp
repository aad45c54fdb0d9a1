#include <algorithm>
#include <cmath>
#include <contourx/storm_series.hpp>
#include <future>

#include "joint/grids.hpp"
#include "record/wording.hpp"
#include "resampling/block_series.hpp"
#include "support/floating_point.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

constexpr double far_factor = 1.5;
constexpr std::size_t states_at_once = 1 << 23;
// A histogram has room for states this many times the record's highest.
constexpr std::size_t room = 3;

std::vector<std::size_t> shape_of(std::vector<std::size_t> cells, std::size_t d) {
  if (cells.empty())
    cells.assign(d, std::min(usual_cells(d) * 4 / 5,
                             detail::nodes_within(max_histogram_cells / 8, d) / room));
  require(cells.size() == d, "cells has ", cells.size(), " entries for ", d, " variables.");
  double count = 1;
  for (std::size_t& across : cells) {
    require(across >= 2, "cells is ", across, "; it must be a whole number, at least 2.");
    count *= static_cast<double>(across) * room;
    across *= room;
  }
  require(count <= max_histogram_cells, "the number of cells, with room beyond the record, is ",
          detail::count_text(count), "; it must be at most ",
          detail::count_text(max_histogram_cells), ".");
  return cells;
}

// Without the empty layers at each end.
Histogram trimmed(const std::vector<double>& counts, const Axes& edges) {
  Axes kept;
  std::vector<std::size_t> places{0};
  for (std::size_t j = 0; j < edges.size(); ++j) {
    const std::vector<double> sums = detail::sums_along(counts, edges, j);
    std::size_t first = 0, end = sums.size();
    while (first + 1 < end && sums[first] == 0) ++first;
    while (first + 1 < end && sums[end - 1] == 0) --end;
    kept.emplace_back(edges[j].data() + first, edges[j].data() + end + 1);
    std::vector<std::size_t> wider;
    for (const std::size_t place : places)
      for (std::size_t k = first; k < end; ++k) wider.push_back(place * sums.size() + k);
    places = std::move(wider);
  }
  std::vector<double> filled;
  for (const std::size_t place : places) filled.push_back(counts[place]);
  return {std::move(filled), std::move(kept)};
}

}  // namespace

StormSeries::StormSeries(const StormSimulator& storms, Random& random, std::size_t batch,
                         std::uint64_t seeds)
    : storms_(storms),
      random_(random),
      batch_(batch),
      seeds_(seeds),
      waiting_{{}, Matrix(0, storms.blocks().peaks().cols)} {
  require(batch > 0 && seeds > 0, "a batch needs peaks, and a seed.");
}

void StormSeries::note(Span<double> factors) {
  const auto [least, most] = std::minmax_element(factors.begin(), factors.end());
  const double change = std::max(*most, 1 / *least);
  ++blocks_;
  far_ += change > far_factor;
  log_sum_ += std::log(change);
  largest_ = std::max(largest_, *most);
}

StormSeries::Stretch StormSeries::next(std::size_t states, const Execution& execution) {
  const detail::UsualArithmetic usual;
  const BlockResampler& library = storms_.blocks();
  std::vector<std::size_t>& blocks = waiting_.blocks;
  Matrix& factors = waiting_.factors;
  while (available_ < states) {
    const DrawnPeaks drawn = storms_.draw_peaks(batch_, random_);
    const BlockPlan plan = library.plan(drawn.peaks, storms_.neighbours(),
                                        random_.integers(seeds_, 1).at(0), drawn.scores, execution);
    blocks.insert(blocks.end(), plan.blocks.begin(), plan.blocks.end());
    factors.values.insert(factors.values.end(), plan.factors.values.begin(),
                          plan.factors.values.end());
    factors.rows += plan.factors.rows;
    for (const std::size_t block : plan.blocks) available_ += library.length(block);
  }
  std::size_t needed = 0, covered = 0;
  for (; covered < skipped_ + states; covered += library.length(blocks[needed++]))
    if (needed > 0 || skipped_ == 0) note(factors.row(needed));
  Stretch stretch{{{blocks.data(), blocks.data() + needed},
                   Matrix(MatrixView::row_major(factors.values.data(), needed, factors.cols))},
                  skipped_,
                  states};

  const std::size_t left = covered - skipped_ - states, finished = needed - (left > 0);
  skipped_ = left > 0 ? library.length(blocks[finished]) - left : 0;
  available_ -= states;
  blocks.erase(blocks.begin(), blocks.begin() + static_cast<std::ptrdiff_t>(finished));
  factors.values.erase(
      factors.values.begin(),
      factors.values.begin() + static_cast<std::ptrdiff_t>(finished * factors.cols));
  factors.rows -= finished;
  return stretch;
}

void StormSeries::write(const Stretch& stretch, double* columns, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const WaveColumns& waves = storms_.storms().waves;
  const detail::BlockSeries series(storms_.blocks(), stretch.plan, waves);
  const std::vector<double> units = waves.unit_factors(series.dimensions());
  detail::parallel_ranges(
      stretch.states, 1 << 18, execution, [&](std::size_t begin, std::size_t end) {
        series.write(stretch.skipped + begin, end - begin, columns + begin, stretch.states);
        for (std::size_t j = 0; j < units.size(); ++j)
          for (std::size_t i = begin; i < end && units[j] != 1; ++i)
            columns[j * stretch.states + i] *= units[j];
      });
}

Accumulation StormSeries::accumulate(std::size_t years, std::vector<std::size_t> cells,
                                     const Execution& execution) {
  const detail::UsualArithmetic usual;
  require(years >= 1 && years <= 100'000'000, "years is ", years,
          "; it must lie between 1 and 100,000,000.");
  const StormBlocks& storms = storms_.storms();
  const std::size_t d = storms.peaks.cols;
  const std::vector<std::size_t> shape = shape_of(std::move(cells), d);
  const std::vector<double> units = storms.waves.unit_factors(d);
  Axes edges(d);
  std::vector<double> lows, widths;
  for (std::size_t j = 0; j < d; ++j) {
    const double low = std::min(storms.series.least(j), 0.0);
    const double width = (storms.series.largest(j) - low) / static_cast<double>(shape[j] / room);
    for (std::size_t k = 0; k <= shape[j]; ++k)
      edges[j].push_back(room * low + width * static_cast<double>(k));
    lows.push_back(room * low / units[j]);
    widths.push_back(width / units[j]);
  }
  detail::StateCounter counter(lows, widths, shape);
  const std::size_t at_once =
      std::max<std::size_t>(1, states_at_once / std::max<std::size_t>(storms.states_in(1), 1));
  const auto start_of = [&](std::size_t year) {
    return storms.states_in(static_cast<double>(std::min(year, years)));
  };
  // Drawing storms takes one thread, so it goes on while the last ones are counted.
  const auto planned = [&](std::size_t year) {
    const auto policy =
        detail::worker_count(2, execution) > 1 ? std::launch::async : std::launch::deferred;
    return std::async(policy,
                      [this, &execution, states = start_of(year + at_once) - start_of(year)] {
                        return next(states, detail::quietly(execution));
                      });
  };
  Matrix maxima(years, d);
  bool beyond_room = false;
  std::future<Stretch> coming = planned(0);
  for (std::size_t year = 0; year < years; year += at_once) {
    const Stretch stretch = coming.get();
    if (year + at_once < years) coming = planned(year + at_once);
    std::vector<std::size_t> ends;
    for (std::size_t k = year; k <= std::min(year + at_once, years); ++k)
      ends.push_back(start_of(k) - start_of(year) + stretch.skipped);
    const Matrix found = counter.add({storms_.blocks(), stretch.plan, storms.waves}, ends,
                                     detail::quietly(execution));
    for (std::size_t i = 0; i < found.rows; ++i)
      for (std::size_t j = 0; j < d; ++j)
        beyond_room |=
            (maxima(year + i, j) = units[j] * found(i, j)) > room * storms.series.largest(j);
    if (execution.progress) execution.progress(year + found.rows, years);
  }
  Accumulation result{trimmed(counter.counts(), edges), std::move(maxima), doubts()};
  if (beyond_room)
    result.doubts.push_back(detail::doubt(
        Doubt::Kind::few_states, 0, room,
        detail::message(
            "some states exceed ", room,
            " times the record's highest, and are counted in the histogram's last cell."),
        "Check the tails of the peaks' margins."));
  return result;
}

Rescaling StormSeries::rescaling() const {
  if (blocks_ == 0) return {};
  return {std::exp(log_sum_ / blocks_), largest_, far_ / blocks_};
}

std::vector<Doubt> StormSeries::doubts() const {
  const Rescaling report = rescaling();
  if (report.share_far <= 0.02 && report.largest <= 2.5) return {};
  return {detail::doubt(Doubt::Kind::rescaled_far, 0, report.largest,
                        detail::message(detail::percent(report.share_far, 1),
                                        " of the blocks were rescaled by more than ", far_factor,
                                        " times, and one by ", detail::decimals(report.largest, 2),
                                        ", so their storms may be unrealistic."),
                        "Use fewer neighbours or a longer record.")};
}

}  // namespace contourx

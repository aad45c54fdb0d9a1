#include <algorithm>
#include <cmath>
#include <contourx/storms.hpp>

#include "resampling/block_series.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {

using detail::require;

StormSimulator StormSimulator::fit(const Record& record, const StormOptions& options,
                                   const Execution& execution) {
  const detail::UsualArithmetic usual;
  const std::size_t d = record.values.cols;
  require(d >= 2, "block resampling needs at least two variables.");
  require(options.hs < d && options.period.value_or(0) < d && options.period != options.hs,
          "hs and period must be two of the ", d, " columns.");
  require(record.time_step > 0 && options.separation > 0 && options.separation <= hours_per_year,
          "time_step and separation must be positive, and at most a year.");
  require(record.slots.empty() || record.slots.size() == record.values.rows, "the record has ",
          record.values.rows, " rows but ", record.slots.size(),
          " slots. Give one slot for each row.");
  Matrix values(0, d);
  std::vector<std::int64_t> slots;
  std::vector<double> state(d);
  for (std::size_t row = 0; row < record.values.rows; ++row) {
    detail::copy_row(record.values, row, state.data());
    if (std::any_of(state.begin(), state.end(), [](double x) { return std::isnan(x); })) continue;
    if (options.period) {
      const double hs = state[options.hs], period = state[*options.period];
      require(hs >= 0 && period > 0, "row ", row,
              " has a height or period at or below zero, so its steepness cannot be rescaled. Set "
              "it to NaN.");
      state[*options.period] = 2 * detail::pi * hs / (detail::gravity * period * period);
      state[options.hs] = std::sqrt(hs * hs + period * period / 2);
    }
    values.values.insert(values.values.end(), state.begin(), state.end());
    ++values.rows;
    slots.push_back(record.slots.empty() ? static_cast<std::int64_t>(row) : record.slots[row]);
  }
  const auto starts =
      block_starts(detail::column_of(values, options.hs),
                   static_cast<std::size_t>(options.separation / record.time_step + 1e-9), slots);
  const std::size_t needed = std::max<std::size_t>(50, 2 * options.neighbours);
  require(starts.size() >= needed, "the record has ", starts.size(), " blocks, too few; at least ",
          needed, " are needed. Use a longer record or a shorter separation.");
  const Matrix peaks = BlockResampler(values, starts).peaks();
  std::vector<PeakMargin> margins;
  for (std::size_t j = 0; j < d; ++j)
    margins.push_back(
        PeakMargin::fit(detail::column_of(peaks, j), options.exceedance, options.shape_bounds));
  const BlockResampler blocks(values, starts, scores_of(margins, peaks));
  Random random;
  if (!options.wind_wave)
    return {blocks, BlendedPeaks::fit(peaks, margins, options.conditional_exceedance, random),
            options, record.time_step};
  require(d == 2 && !options.period, "the wind-wave model needs two columns: wind and Hs.");
  PiecewiseOptions piecewise;
  piecewise.nodes = std::clamp<std::size_t>(starts.size() / 100 + 1, 2, 6);
  piecewise.shape_bounds = options.shape_bounds;
  const std::size_t wind = 1 - options.hs;
  const PiecewiseGp middle =
      PiecewiseGp::fit(detail::column_of(peaks, wind), detail::column_of(peaks, options.hs),
                       piecewise, random, execution);
  return {blocks, WindWavePeaks::fit(peaks, margins, wind, options.conditional_exceedance, middle),
          options, record.time_step};
}

Matrix StormSimulator::simulate(double years, std::uint64_t seed,
                                const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = blocks_.peaks().cols;
  const double rows = std::ceil(years * hours_per_year / time_step_ - 1e-6);
  require(rows >= 1 && rows * static_cast<double>(d) <= 2e9, "years is ", years,
          "; it must be positive, and give at most 2e9 values. Simulate in parts, each with its "
          "own seed.");
  Matrix states(static_cast<std::size_t>(rows), d);
  detail::WaveColumns waves;
  if (options_.period)
    waves = {detail::WaveColumns::distance_and_steepness, options_.hs, *options_.period};
  Random random(seed);
  for (std::size_t done = 0; done < states.rows;) {
    const DrawnPeaks drawn =
        std::visit([&](const auto& model) { return model.draw(1024, random); }, peaks_);
    const BlockPlan plan =
        blocks_.plan(drawn.peaks, options_.neighbours, random.integers(1'000'000'000, 1)[0],
                     drawn.scores, detail::quietly(execution));
    const detail::BlockSeries series(blocks_, plan, waves);
    const std::size_t count = std::min(series.size(), states.rows - done);
    std::vector<double> columns(count * d);
    series.write(0, count, columns.data(), count);
    for (std::size_t i = 0; i < count; ++i, ++done)
      for (std::size_t j = 0; j < d; ++j) states(done, j) = columns[j * count + i];
    if (execution.progress) execution.progress(done, states.rows);
  }
  return states;
}

}  // namespace contourx

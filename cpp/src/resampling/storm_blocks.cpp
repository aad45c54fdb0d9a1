#include <algorithm>
#include <cmath>
#include <contourx/block_resampling.hpp>
#include <contourx/storm_blocks.hpp>

#include "record/calendar.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

Series rescaled_series(const Series& series, const WaveColumns& waves) {
  const detail::UsualArithmetic usual;
  const std::size_t n = series.size(), d = series.variables().size();
  if (waves.form == WaveColumns::unchanged) return series;
  detail::require(waves.hs < d && waves.period < d && waves.hs != waves.period,
                  "hs and period must be two of the ", d, " columns.");
  std::vector<double> values = detail::by_columns(series.record().values);
  for (std::size_t row = 0; row < n; ++row)
    waves.rescale(values[waves.hs * n + row], values[waves.period * n + row]);
  std::vector<std::string> names;
  for (std::size_t j = 0; j < d; ++j) names.push_back(series.variables().name(j));
  names[waves.period] = "steepness";
  if (waves.form == WaveColumns::distance_and_steepness) names[waves.hs] = "distance";
  return series.with_values(std::move(values), Variables(d, names));
}

}  // namespace

void WaveColumns::rescale(double& height, double& time) const {
  if (form == unchanged) return;
  const double h = height * metres, t = time * seconds;
  time = wave_steepness(h, t);
  if (form == distance_and_steepness) height = std::sqrt(h * h + t * t / 2);
}

std::vector<double> WaveColumns::unit_factors(std::size_t dimensions) const {
  std::vector<double> factors(dimensions, 1);
  if (form == distance_and_steepness) factors.at(hs) = 1 / metres;
  if (form != unchanged)
    factors.at(period) = (form == hs_and_steepness ? std::sqrt(metres) : 1) / seconds;
  return factors;
}

StormBlocks::StormBlocks(const Series& states, WaveColumns wave_columns,
                         std::size_t dominant_column, double hours)
    : series(states),
      rescaled(rescaled_series(states, wave_columns)),
      waves(wave_columns),
      dominant(dominant_column),
      separation(hours) {
  const detail::UsualArithmetic usual;
  const std::size_t d = series.variables().size();
  detail::require(series.time_step() > 0 && separation > 0 && separation <= hours_per_year,
                  "time_step and separation must be positive, and at most a year.");
  detail::require(dominant < d, "there is no column ", dominant, " among ", d, ".");
  const double reach = std::min(separation / series.time_step() + 1e-9, 1e9);
  starts = block_starts(rescaled.column(dominant), static_cast<std::size_t>(reach), series.slots());
  peaks = Matrix(starts.size(), d);
  for (std::size_t block = 0; block < starts.size(); ++block)
    for (std::size_t j = 0; j < d; ++j) {
      const double* const values = rescaled.column(j).data();
      peaks(block, j) = *std::max_element(
          values + starts[block],
          values + (block + 1 < starts.size() ? starts[block + 1] : series.size()));
      if (peaks(block, j) <= 0)
        throw InputError(detail::message(rescaled.variables().name(j), " peaks at ",
                                         detail::digits(peaks(block, j), 6), " in the block from ",
                                         detail::time_text(series.record(), starts[block]),
                                         ". A peak at or below zero cannot be rescaled: set such "
                                         "stretches to NaN, or use a variable that is positive."));
    }
}

std::size_t StormBlocks::states_in(double years) const {
  const double states =
      std::ceil(years * (hours_per_year / series.time_step() * series.record().share) - 1e-6);
  detail::require(states >= 0 && states < 1e18, "years is ", years,
                  "; it must be positive, and give under 1e18 states.");
  return static_cast<std::size_t>(states);
}

}  // namespace contourx

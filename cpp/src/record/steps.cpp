// Periods that take only a few values, as wave models report the peak of a frequency bin.
#include <algorithm>
#include <cmath>
#include <contourx/doubts.hpp>

#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

constexpr std::size_t most_steps = 64, places_in_a_bin = 1000;

// Ascending. The search stops once there are more than `most`.
std::vector<double> few_levels(Span<double> values, std::size_t most) {
  std::vector<double> levels;
  for (const double x : values) {
    const auto place = std::lower_bound(levels.begin(), levels.end(), x);
    if (place == levels.end() || *place != x) levels.insert(place, x);
    if (levels.size() > most) break;
  }
  return levels;
}

std::size_t place_of(double value, const std::vector<double>& levels) {
  return static_cast<std::size_t>(std::lower_bound(levels.begin(), levels.end(), value) -
                                  levels.begin());
}

// One value for a step that was written with more and with fewer digits, as 8.33 and 8.3.
std::vector<double> twins_joined(Span<double> values) {
  const std::vector<double> levels = detail::distinct({values.begin(), values.end()});
  const auto gap = [&](std::size_t k) { return levels[k + 1] - levels[k]; };
  std::vector<double> joined = levels, result;
  for (std::size_t k = 1; k + 2 < levels.size(); ++k)
    if (gap(k) < std::min(gap(k - 1), gap(k + 1)) / 3)
      joined[k] = joined[k + 1] = levels[k] + gap(k) / 2;
  for (const double x : values) result.push_back(joined[place_of(x, levels)]);
  return result;
}

// A state's place in its bin follows from its time, so it stays if other rows come or go.
void spread_column(const Series& series, std::size_t column, double* out) {
  const std::vector<double> values = twins_joined(series.column(column)),
                            levels = detail::distinct(values);
  const std::size_t zeros = levels[0] == 0;
  std::vector<double> repeated;
  for (std::size_t k = zeros; k < levels.size(); ++k)
    repeated.insert(repeated.end(), places_in_a_bin, levels[k]);
  std::vector<double> places = spread_over_bins(repeated, detail::fixed_uniform(repeated.size()));
  places.insert(places.begin(), zeros * places_in_a_bin, 0.0);
  for (std::size_t k = 0; k < places.size(); k += places_in_a_bin)
    std::sort(&places[k], &places[k] + places_in_a_bin);
  // How far through its bin a column moves in a time step. Two of these fill a square evenly.
  const double stride = std::sqrt(static_cast<double>(column + 2));
  const std::optional<double> start = series.record().start;
  const double first =
      start && series.time_step() > 0 ? std::nearbyint(*start / 3600 / series.time_step()) : 0;
  for (std::size_t row = 0; row < values.size(); ++row) {
    const double share =
        detail::modulo((first + static_cast<double>(series.slots()[row])) * stride, 1);
    out[row] =
        places[place_of(values[row], levels) * places_in_a_bin +
               std::min(static_cast<std::size_t>(share * places_in_a_bin), places_in_a_bin - 1)];
  }
}

}  // namespace

std::size_t detail::coarse_steps(Span<double> values) {
  std::vector<double> sample = thinned(values), levels = few_levels(sample, 4 * most_steps);
  if (levels.size() > 4 * most_steps) return 0;
  levels.erase(levels.begin(), std::upper_bound(levels.begin(), levels.end(), 0.0));
  if (sample.size() < 200 || levels.size() <= 2 || levels.size() > most_steps) return 0;
  const double from = std::min(select_quantile(sample, 0.5), levels[levels.size() - 2]);
  std::vector<double> steps;
  for (std::size_t k = place_of(from, levels); k + 1 < levels.size(); ++k)
    steps.push_back(std::log(levels[k + 1]) - std::log(levels[k]));
  return select_quantile(steps, 0.5) > 0.04 ? levels.size() : 0;
}

std::vector<double> spread_over_bins(Span<double> values, Span<double> shares) {
  const detail::UsualArithmetic usual;
  detail::require(values.size() == shares.size(), "each value needs a share of its bin.");
  for (const double x : values)
    detail::require(x > 0 && x < detail::infinity, "a stepped value is ", x,
                    "; each must be positive.");
  const std::vector<double> levels = detail::distinct({values.begin(), values.end()});
  detail::require(levels.size() >= 2, "the period takes ", levels.size(),
                  " distinct value(s), so it has no steps.");
  std::vector<double> logs, halves;
  for (const double level : levels) logs.push_back(std::log(level));
  const auto count = static_cast<std::ptrdiff_t>(logs.size() - 1);
  // Beyond their ends, the steps go on as their mirror image.
  const auto step = [&](std::ptrdiff_t k) {
    const std::ptrdiff_t period = std::max<std::ptrdiff_t>(2 * count - 2, 1),
                         turned = std::abs(k) % period;
    const auto place = static_cast<std::size_t>(std::min(turned, period - turned));
    return logs[place + 1] - logs[place];
  };
  for (std::ptrdiff_t k = 0; k < count; ++k) {
    std::vector<double> nearby;
    for (std::ptrdiff_t other = k - 3; other <= k + 3; ++other) nearby.push_back(step(other));
    const double typical = detail::ranked(nearby, 3);
    halves.push_back((step(k) > 1.6 * typical ? typical : step(k)) / 2);
  }
  std::vector<double> spread(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t k = place_of(values[i], levels);
    const double low = logs[k] - halves[k - (k > 0)],
                 high = logs[k] + halves[std::min(k, halves.size() - 1)];
    spread[i] = std::exp(low + (high - low) * shares[i]);
  }
  return spread;
}

Series detail::without_steps(const Series& series, std::vector<Doubt>& doubts) {
  std::vector<double> values;
  for (std::size_t j = 0; j < series.variables().size(); ++j) {
    const std::vector<double> sample = thinned(series.column(j));
    if (series.least(j) < 0 || few_levels(sample, 4 * most_steps).size() > 4 * most_steps) continue;
    const std::size_t steps = coarse_steps(twins_joined(sample));
    if (steps == 0) continue;
    if (values.empty()) values = by_columns(series.record().values);
    spread_column(series, j, &values[j * series.size()]);
    doubts.push_back(doubt(Doubt::Kind::spread_steps, j, static_cast<double>(steps),
                           message(series.variables().quoted(j), " takes only about ", steps,
                                   " distinct values, so SPAR spread each over its bin."),
                           "Use spread_over_bins to do that yourself."));
  }
  return values.empty() ? series : series.with_values(std::move(values), series.variables());
}

}  // namespace contourx

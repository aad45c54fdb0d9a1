#include <algorithm>
#include <cmath>
#include <contourx/storm_series.hpp>

#include "extremes/capped.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

constexpr std::size_t fewest_blocks = 50, ring_points = 360;

WaveColumns wave_columns(const Series& series, const StormOptions& options) {
  if (!options.period) return {};
  const Variables& variables = series.variables();
  const std::size_t hs = options.hs, period = *options.period;
  double bad = 0;
  for (std::size_t row = 0; row < series.size(); ++row)
    bad += series.column(period)[row] <= 0 || series.column(hs)[row] < 0;
  require(bad == 0, detail::count_text(bad), " states have ", variables.name(hs), " or ",
          variables.name(period),
          " at or below zero, so their steepness cannot be rescaled. Set them to NaN.");
  require(variables[hs].unit > 0 && variables[period].unit > 0, "a steepness needs the units of ",
          variables.quoted(hs), " and ", variables.quoted(period), ". Give their sizes.");
  return {WaveColumns::distance_and_steepness, hs, period, variables[hs].unit,
          variables[period].unit};
}

void add_capped_doubt(std::vector<Doubt>& doubts, const StormBlocks& storms, std::size_t column,
                      const PeakMargin& margin, ShapeBounds bounds) {
  // A steepness has its limit, whatever its peaks ask for.
  const bool steepness =
      storms.waves.form != WaveColumns::unchanged && column == storms.waves.period;
  if (steepness || margin.shape != bounds.upper) return;
  std::vector<double> excesses;
  for (const double peak : detail::column_of(storms.peaks, column))
    if (peak > margin.threshold) excesses.push_back(peak - margin.threshold);
  if (const auto asked = detail::shape_asked_for(excesses, fit_gp(excesses, bounds), bounds))
    doubts.push_back(detail::capped_doubt("the peak " + storms.rescaled.variables().name(column),
                                          column, bounds.upper, *asked,
                                          "Widen shape_bounds, as to (-0.5, 0.3)."));
}

WindWavePeaks wind_wave_peaks(const Matrix& peaks, std::vector<PeakMargin> margins,
                              const StormOptions& options, Random& random,
                              const Execution& execution) {
  PiecewiseOptions piecewise = options.piecewise.value_or(PiecewiseOptions{0});
  if (!options.piecewise) piecewise.shape_bounds = options.shape_bounds;
  if (piecewise.nodes == 0) piecewise.nodes = std::clamp<std::size_t>(peaks.rows / 100 + 1, 2, 6);
  const std::size_t wind = 1 - options.hs;
  PiecewiseGp middle =
      PiecewiseGp::fit(detail::column_of(peaks, wind), detail::column_of(peaks, options.hs),
                       piecewise, random, execution);
  return WindWavePeaks::fit(peaks, std::move(margins), wind, options.conditional_exceedance,
                            std::move(middle));
}

// By the weights of Savitzky and Golay for a parabola through so many points on each side.
double smoothed(const std::vector<double>& around, std::size_t place, std::size_t reach) {
  const auto r = static_cast<double>(reach);
  double sum = 0, total = 0;
  for (std::size_t k = 0; k <= 2 * reach; ++k) {
    const double offset = static_cast<double>(k) - r,
                 weight = 3 * r * (r + 1) - 1 - 5 * offset * offset;
    sum += weight * around[(place + around.size() + k - reach) % around.size()];
    total += weight;
  }
  return sum / total;
}

}  // namespace

StormOptions StormOptions::suited_to(const Variables& variables) const {
  StormOptions suited = *this;
  const std::vector<std::size_t> heights = variables.of(Quantity::wave_height);
  if (hs != 0 || period || wind_wave || heights.empty()) return suited;
  suited.hs = heights[0];
  if (const auto waves = variables.waves()) suited.period = waves->period;
  suited.wind_wave =
      !general && variables.size() == 2 && !variables.of(Quantity::wind_speed).empty();
  return suited;
}

StormSimulator::StormSimulator(StormBlocks storms, Peaks peaks, std::size_t neighbours)
    : storms_(std::move(storms)),
      peaks_(std::move(peaks)),
      neighbours_(neighbours),
      blocks_(storms_.rescaled.record().values, storms_.starts,
              scores_of(margins(), storms_.peaks)),
      evidence_(storms_.series) {
  require(neighbours >= 1 && neighbours <= blocks_.size(), "neighbours is ", neighbours,
          ", but there are ", blocks_.size(), " blocks.");
}

StormSimulator StormSimulator::fit(const Record& record, const StormOptions& options,
                                   const Execution& execution) {
  Random random;
  return fit_with(record, options, random, execution);
}

StormSimulator StormSimulator::fit_with(const Series& series, const StormOptions& given,
                                        Random& random, const Execution& execution) {
  const detail::UsualArithmetic usual;
  const Variables& variables = series.variables();
  const StormOptions options = given.suited_to(variables);
  const std::size_t d = variables.size();
  require(d >= 2, "block resampling needs at least two variables.");
  for (std::size_t j = 0; j < d; ++j)
    require(!variables[j].is_angle(), variables.quoted(j),
            " is a direction, which cannot be rescaled. Leave it out.");
  require(options.hs < d && options.period.value_or(0) < d && options.period != options.hs,
          "hs and period must be two of the ", d, " columns.");
  require(!options.wind_wave || (d == 2 && !options.period),
          "the wind-wave model needs two columns: wind and Hs.");
  require(options.exceedances.empty() || options.exceedances.size() == d,
          "give an exceedance for each of the ", d, " columns, or none.");

  const WaveColumns waves = wave_columns(series, options);
  StormBlocks storms(series.without_short_gaps(), waves, options.dominant.value_or(options.hs),
                     options.separation);
  const std::size_t needed = std::max(fewest_blocks, 2 * options.neighbours);
  require(storms.starts.size() >= needed, "the record has ", storms.starts.size(), " blocks in ",
          detail::digits(series.years(), 2), " years, too few; at least ", needed,
          " are needed. Use a longer record or a shorter separation.");
  std::vector<Doubt> doubts = record_doubts(series);
  std::vector<PeakMargin> margins;
  for (std::size_t j = 0; j < d; ++j) {
    const double share = options.exceedances.empty() ? options.exceedance : options.exceedances[j];
    margins.push_back(
        PeakMargin::fit(detail::column_of(storms.peaks, j), share, options.shape_bounds));
    add_capped_doubt(doubts, storms, j, margins.back(), options.shape_bounds);
  }
  Peaks peaks =
      options.wind_wave
          ? Peaks(wind_wave_peaks(storms.peaks, margins, options, random, execution))
          : Peaks(BlendedPeaks::fit(storms.peaks, margins, options.conditional_exceedance, random));
  StormSimulator simulator(std::move(storms), std::move(peaks), options.neighbours);
  simulator.doubts_ = std::move(doubts);
  return simulator;
}

const std::vector<PeakMargin>& StormSimulator::margins() const {
  return std::visit(
      [](const auto& model) -> const std::vector<PeakMargin>& { return model.margins; }, peaks_);
}

DrawnPeaks StormSimulator::draw_peaks(std::size_t n, Random& random) const {
  return std::visit([&](const auto& model) { return model.draw(n, random); }, peaks_);
}

Matrix StormSimulator::simulate(double years, std::uint64_t seed,
                                const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = storms_.peaks.cols, rows = storms_.states_in(years);
  require(
      rows >= 1 && rows <= 2'000'000'000 / d, "years is ", years,
      "; it must be positive, and give at most 2e9 values. Simulate in parts, with a StormSeries.");
  Matrix states(rows, d);
  Random random(seed);
  StormSeries series(*this, random, 1024, 1'000'000'000);
  std::vector<double> columns;
  for (std::size_t done = 0; done < rows;) {
    const std::size_t count = std::min<std::size_t>(1 << 18, rows - done);
    columns.resize(count * d);
    series.write(series.next(count, detail::quietly(execution)), columns.data(),
                 detail::quietly(execution));
    for (std::size_t i = 0; i < count; ++i, ++done)
      for (std::size_t j = 0; j < d; ++j) states(done, j) = columns[j * count + i];
    if (execution.progress) execution.progress(done, rows);
  }
  return states;
}

std::size_t StormSimulator::usual_years(double return_period) {
  require(return_period > 0, "the return period is ", return_period,
          " years; it must be positive.");
  return static_cast<std::size_t>(std::clamp(std::ceil(500 * return_period), 2000.0, 1e6));
}

ModelContour StormSimulator::contour_of(const Histogram& simulated, double return_period) const {
  const detail::UsualArithmetic usual;
  const Record& record = storms_.series.record();
  const bool flat = simulated.dimensions() == 2;
  ModelContour found =
      iform(simulated, exceedance_probability(return_period, record.time_step, record.share),
            flat ? ring_points : 0);
  if (!flat) return found;
  const std::vector<double> rough = detail::column_of(found.boundary.vertices, 1);
  const Matrix circle = detail::sphere_points(ring_points, 2);
  const double least = detail::extent_of(rough).least;
  for (std::size_t i = 0; i < ring_points; ++i) {
    // On the calm side the ring crosses few cells, so each step is wide.
    const double calm = (1 - circle(i, 0)) / 2;
    found.boundary.vertices(i, 1) =
        std::max((1 - calm) * smoothed(rough, i, 12) + calm * smoothed(rough, i, 36), least);
  }
  return found;
}

ModelContour StormSimulator::contour(double return_period, Random& random, std::size_t years,
                                     const Execution& execution) const {
  const Accumulation simulated =
      StormSeries(*this, random)
          .accumulate(years ? years : usual_years(return_period), {}, execution);
  ModelContour found = contour_of(simulated.histogram, return_period);
  std::vector<Doubt> doubts = doubts_;
  detail::append(doubts, simulated.doubts);
  detail::append(doubts, found.doubts);
  detail::append(doubts, failures(evidence_.review(MatrixView(found.boundary.vertices),
                                                   {return_period}, detail::quietly(execution))));
  found.doubts = std::move(doubts);
  return found;
}

}  // namespace contourx

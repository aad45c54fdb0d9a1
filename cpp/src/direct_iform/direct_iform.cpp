#include <algorithm>
#include <cmath>
#include <contourx/direct_iform.hpp>
#include <contourx/directions.hpp>
#include <memory>
#include <numeric>

#include "direct_iform/direction_pairs.hpp"
#include "direct_iform/peak_finder.hpp"
#include "direct_iform/record_summary.hpp"
#include "extremes/gp_bounds.hpp"
#include "polytope/plane_index.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx {
namespace {

using detail::message;
using detail::require;

// Sets the threshold at plotting positions i / (n + 1), and returns the excesses over it.
std::vector<double> choose_threshold(detail::PeakFinder& finder, std::size_t list,
                                     double exceedance, Tail& tail) {
  const std::size_t n = tail.n_peaks = finder.count(list);
  double position = (1 - exceedance) * static_cast<double>(n + 1);
  // Rounding must not decide whether the peak at a whole position is an exceedance.
  if (std::abs(position - std::round(position)) < 1e-12 * position) position = std::round(position);
  position = std::clamp(position, 1.0, static_cast<double>(n));
  const auto rank = static_cast<std::size_t>(position);

  std::vector<double> peaks = finder.highest(list, n - rank + 1);
  const auto lower = peaks.begin() + static_cast<std::ptrdiff_t>(peaks.size() - (n - rank + 1));
  const auto upper = rank < n ? lower + 1 : lower;
  if (upper - peaks.begin() < 32) {
    std::partial_sort(peaks.begin(), upper + 1, peaks.end());
  } else {
    std::nth_element(peaks.begin(), upper, peaks.end());
    std::iter_swap(lower, std::max_element(peaks.begin(), lower + 1));
  }
  tail.threshold = *lower + (position - static_cast<double>(rank)) * (*upper - *lower);

  // Rounded data can tie at the very top, as calms do in the direction of least wind. The
  // threshold then steps below the tie, so that the tail ends where the record does.
  const auto count_above = [&](double level) {
    return static_cast<std::size_t>(
        std::count_if(peaks.begin(), peaks.end(), [&](double peak) { return peak > level; }));
  };
  if (n - rank >= min_exceedances && count_above(tail.threshold) < min_exceedances) {
    peaks = finder.highest(list, n);
    double below = -detail::infinity;
    for (const double peak : peaks) below = peak < tail.threshold ? std::max(below, peak) : below;
    tail.threshold = std::isfinite(below) ? below : tail.threshold - 1e-10;
  }

  std::size_t kept = 0;
  for (const double peak : peaks)
    if (peak > tail.threshold) peaks[kept++] = peak - tail.threshold;
  peaks.resize(tail.n_exceedances = kept);
  return peaks;
}

// Where peaks crowd against a floor, as calms do, the excesses are small beside the record's own
// scatter. They are then largely rounding and faults, which say little of the shape.
ShapePrior usual_prior(Span<double> excesses, Span<double> direction, const Matrix& covariance) {
  double variance = 0;
  for (std::size_t j = 0; j < direction.size(); ++j)
    variance +=
        direction[j] * detail::dot(covariance.row(j).data(), direction.data(), direction.size());
  const double mean =
      std::accumulate(excesses.begin(), excesses.end(), 0.0) / static_cast<double>(excesses.size());
  const double width = mean / std::sqrt(std::max(variance, 1e-300));
  constexpr double firm = 0.05, free = ShapePrior{}.deviation;
  return {0, firm + (free - firm) * std::clamp(4 * width - 1, 0.0, 1.0)};
}

void check_shape(const DirectIform& fit) {
  require(fit.tails.size() == fit.directions.rows && fit.center.size() == fit.directions.cols &&
              fit.spread.size() == fit.directions.cols && !fit.tails.empty() && fit.years > 0 &&
              (fit.curves.rows == 0 || fit.curves.rows == fit.tails.size()),
          "this fit is incomplete: it needs a tail for each direction, a center and spread for"
          " each variable, and its years.");
}

double rate(const DirectIform& fit, std::size_t direction) {
  return static_cast<double>(fit.tails[direction].n_exceedances) / fit.years;
}

double excess_at(const DirectIform& fit, std::size_t direction, double events) {
  const GpFit& gp = fit.tails[direction].gp;
  return fit.curves.rows ? curve_level(fit.curves.row(direction), events)
                         : gp_level(gp.scale, gp.shape, events);
}

double events_at(const DirectIform& fit, std::size_t direction, double excess) {
  const GpFit& gp = fit.tails[direction].gp;
  return fit.curves.rows ? curve_events(fit.curves.row(direction), excess)
                         : gp_events(gp.scale, gp.shape, excess);
}

}  // namespace

DirectIform DirectIform::fit(const Record& record, const DirectIformOptions& options,
                             const Execution& execution) {
  detail::check(options.shape_bounds);
  if (options.shape_prior) detail::check(*options.shape_prior);
  require(options.exceedance > 0 && options.exceedance < 1, "exceedance is ", options.exceedance,
          "; it must lie between 0 and 1. 0.1 is usual.");
  require(options.years >= 0 && options.years < detail::infinity, "years is ", options.years,
          "; it must be positive.");
  DirectIform fit;
  if (options.directions.rows == 0) {
    fit.directions = lattice_directions(record.values.cols, options.resolution);
  } else {
    require(options.directions.cols == record.values.cols, "directions have ",
            options.directions.cols, " columns, but the record has ", record.values.cols, ".");
    require(options.directions.rows <= max_directions, "there are ", options.directions.rows,
            " directions; the limit is ", max_directions, ".");
    fit.directions = unit_directions(options.directions);
  }

  const detail::PackedRecord packed(record, options, execution);
  fit.center = packed.center;
  fit.spread = packed.spread;
  fit.years = options.years > 0 ? options.years : observed_years(record);
  fit.tails.resize(fit.directions.rows);
  const bool predictive = options.tail == TailModel::predictive;
  Matrix covariance;
  if (predictive) {
    fit.curves = Matrix(fit.directions.rows, curve_knots);
    if (!options.shape_prior)
      covariance = detail::normalised_covariance(record.values, fit.center, fit.spread);
  }

  const auto fit_tail = [&](detail::PeakFinder& finder, std::size_t list, std::size_t i) {
    Tail& tail = fit.tails[i];
    const std::vector<double> excesses = choose_threshold(finder, list, options.exceedance, tail);
    if (excesses.size() < min_exceedances)
      throw InputError(message("direction ", detail::tuple_text(fit.directions.row(i)), " has ",
                               excesses.size(), " exceedances among ", tail.n_peaks, " peaks in ",
                               fit.years, " years; at least ", min_exceedances,
                               " are needed. Use a longer record or raise exceedance (now ",
                               options.exceedance, ")."));
    if (predictive) {
      const PredictiveTail found = fit_predictive(
          excesses, options.shape_prior ? *options.shape_prior
                                        : usual_prior(excesses, fit.directions.row(i), covariance));
      tail.gp = found.mean;
      std::copy(found.curve.begin(), found.curve.end(), &fit.curves(i, 0));
    } else {
      tail.gp = fit_gp(excesses, options.shape_bounds);
    }
    if (options.measure_misfit) tail.misfit = gp_misfit(excesses, tail.gp);
  };

  const std::size_t lanes = detail::PeakFinder::batch_size();
  const auto pairs = detail::pairs_in_batches(fit.directions, lanes);
  const std::size_t batches = (pairs.size() + lanes - 1) / lanes;
  std::vector<std::unique_ptr<detail::PeakFinder>> finders(
      detail::worker_count(batches, execution));
  detail::parallel_for(batches, execution, [&](std::size_t batch, unsigned worker) {
    if (!finders[worker])
      finders[worker] = std::make_unique<detail::PeakFinder>(packed, options.exceedance);
    detail::PeakFinder& finder = *finders[worker];
    const detail::DirectionPair* const first = pairs.data() + batch * lanes;
    std::vector<const double*> rows(std::min(lanes, pairs.size() - batch * lanes));
    for (std::size_t lane = 0; lane < rows.size(); ++lane)
      rows[lane] = fit.directions.row(first[lane].direction).data();
    finder.scan(rows);
    for (std::size_t lane = 0; lane < rows.size(); ++lane) {
      fit_tail(finder, lane, first[lane].direction);
      if (first[lane].opposite != detail::unpaired)
        fit_tail(finder, lanes + lane, first[lane].opposite);
    }
  });
  if (predictive)
    fit.curves = smooth_over_directions(fit.directions, fit.curves, options.smoothing,
                                        detail::quietly(execution));
  return fit;
}

std::vector<double> DirectIform::return_values(double return_period) const {
  check_shape(*this);
  require(return_period > 0 && return_period < detail::infinity, "the return period is ",
          return_period, " years; it must be positive and finite.");
  double shortest = 0;
  for (std::size_t i = 0; i < tails.size(); ++i) shortest = std::max(shortest, 1 / rate(*this, i));
  require(return_period >= shortest, "a return period of ", return_period,
          " years has its level under the threshold, where the tail model does not hold. Use more"
          " than ",
          shortest, " years, or raise exceedance.");
  std::vector<double> levels(tails.size());
  for (std::size_t i = 0; i < tails.size(); ++i)
    levels[i] = tails[i].threshold + excess_at(*this, i, rate(*this, i) * return_period);
  return levels;
}

Polytope DirectIform::contour(double return_period) const {
  Polytope body(directions, return_values(return_period), center, spread);
  require(body.bounded(), "the ", directions.rows,
          " directions do not enclose a region. Add directions so that they point every way.");
  return body;
}

std::vector<double> DirectIform::return_period_of(MatrixView states,
                                                  const Execution& execution) const {
  check_shape(*this);
  require(states.cols == center.size(), "states have ", states.cols, " columns, but the fit has ",
          center.size(), " variables.");
  std::vector<double> thresholds;
  for (const Tail& tail : tails) thresholds.push_back(tail.threshold);
  const detail::PlaneIndex index(directions, std::move(thresholds));

  std::vector<double> periods(states.rows);
  detail::parallel_ranges(states.rows, 256, execution, [&](std::size_t begin, std::size_t end) {
    std::vector<double> y(states.cols);
    for (std::size_t row = begin; row < end; ++row) {
      double size = 0, longest = 0;
      for (std::size_t j = 0; j < y.size(); ++j)
        size += std::abs(y[j] = (states(row, j) - center[j]) / spread[j]);
      if (!std::isfinite(size)) {
        periods[row] = size;
        continue;
      }
      index.visit_beyond(y.data(), 0, [&](std::size_t i, double excess) {
        longest = std::max(longest, events_at(*this, i, excess) / rate(*this, i));
        return 0.0;
      });
      periods[row] = longest;
    }
  });
  return periods;
}

}  // namespace contourx

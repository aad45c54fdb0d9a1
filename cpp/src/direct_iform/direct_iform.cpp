#include <algorithm>
#include <cmath>
#include <contourx/direct_iform.hpp>
#include <contourx/directions.hpp>
#include <memory>
#include <numeric>

#include "direct_iform/block_maxima.hpp"
#include "direct_iform/direction_pairs.hpp"
#include "direct_iform/peak_finder.hpp"
#include "direct_iform/record_summary.hpp"
#include "direct_iform/threshold.hpp"
#include "extremes/gp_bounds.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx {
namespace {

using detail::require;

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

double excess_at(const DirectIform& fit, std::size_t direction, double events) {
  const GpFit& gp = fit.tails[direction].gp;
  return fit.curves.rows ? curve_level(fit.curves.row(direction), events)
                         : gp_level(gp.scale, gp.shape, events);
}

void find_doubts(DirectIform& fit, const Record& record, const DirectIformOptions& options) {
  if (!options.find_doubts) return;
  fit.doubts = doubts_of(record.values, record.names);
  const auto capped = static_cast<std::size_t>(
      std::count_if(fit.tails.begin(), fit.tails.end(),
                    [](const Tail& tail) { return tail.gp.bound == Bound::upper; }));
  if (3 * capped > fit.tails.size() && options.shape_bounds.lower < options.shape_bounds.upper)
    fit.doubts.push_back(
        {Doubt::Kind::capped, 0, options.shape_bounds.upper,
         detail::message("the shape's upper bound holds in ", capped, " of ", fit.tails.size(),
                         " directions, so levels may be too low. Use the predictive tail, or widen "
                         "shape_bounds.")});
}

}  // namespace

void detail::check_shape(const DirectIform& fit) {
  require(fit.tails.size() == fit.directions.rows && fit.center.size() == fit.directions.cols &&
              fit.spread.size() == fit.directions.cols && !fit.tails.empty() && fit.years > 0 &&
              (fit.curves.rows == 0 || fit.curves.rows == fit.tails.size()),
          "this fit is incomplete: it needs a tail for each direction, a center and spread for"
          " each variable, and its years.");
}

DirectIform DirectIform::fit(const Record& record, const DirectIformOptions& options,
                             const Execution& execution) {
  const detail::UsualArithmetic usual;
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
  if (options.tail == TailModel::block_maxima) {
    detail::fit_block_maxima(fit, record, options, execution);
    find_doubts(fit, record, options);
    return fit;
  }
  const bool predictive = options.tail == TailModel::predictive;
  Matrix covariance;
  if (predictive) {
    fit.curves = Matrix(fit.directions.rows, curve_knots);
    if (!options.shape_prior)
      covariance = detail::normalised_covariance(record.values, fit.center, fit.spread);
  }

  const auto fit_tail = [&](detail::PeakFinder& finder, std::size_t list, std::size_t i) {
    Tail& tail = fit.tails[i];
    const std::vector<double> excesses = detail::excesses_in(
        fit.directions.row(i), finder.count(list),
        [&](std::size_t wanted) { return finder.highest(list, wanted); }, options.exceedance,
        fit.years, tail);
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
  find_doubts(fit, record, options);
  return fit;
}

std::vector<double> DirectIform::return_values(double return_period) const {
  const detail::UsualArithmetic usual;
  detail::check_shape(*this);
  require(return_period > 0 && return_period < detail::infinity, "the return period is ",
          return_period, " years; it must be positive and finite.");
  double shortest = 0;
  for (std::size_t i = 0; i < tails.size(); ++i) shortest = std::max(shortest, 1 / rate(i));
  require(return_period >= shortest * (1 - 1e-12), "a return period of ", return_period,
          " years has its level under the threshold, where the tail model does not hold. Use more"
          " than ",
          shortest,
          block_years > 0 ? " years, or shorten the block." : " years, or raise exceedance.");
  std::vector<double> levels(tails.size());
  for (std::size_t i = 0; i < tails.size(); ++i)
    levels[i] = tails[i].threshold + excess_at(*this, i, rate(i) * return_period);
  return levels;
}

Polytope DirectIform::contour(double return_period) const {
  Polytope body(directions, return_values(return_period), center, spread);
  require(body.bounded(), "the ", directions.rows,
          " directions do not enclose a region. Add directions so that they point every way.");
  return body;
}

double DirectIform::rate(std::size_t direction) const {
  return block_years > 0 ? 1 / block_years
                         : static_cast<double>(tails[direction].n_exceedances) / years;
}

std::vector<Doubt> DirectIform::doubts_at(double return_period) const {
  std::vector<Doubt> found = doubts;
  if (return_period > far_beyond_the_record * years)
    found.push_back(
        {Doubt::Kind::far_beyond, 0, return_period,
         detail::message("a return period of ", return_period, " years is far beyond the record's ",
                         years, " years, so the result is very uncertain. Use a longer record.")});
  return found;
}

}  // namespace contourx

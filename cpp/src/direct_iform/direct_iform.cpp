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
#include "extremes/capped.hpp"
#include "extremes/gp_bounds.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

double excess_at(const DirectIform& fit, std::size_t direction, double events) {
  const GpFit& gp = fit.tails[direction].gp;
  return fit.curves.rows ? curve_level(fit.curves.row(direction), events)
                         : gp_level(gp.scale, gp.shape, events);
}

// `asked` holds, for each direction, the shape that its peaks clearly ask for beyond the bound.
std::optional<Doubt> capped_doubt(const std::vector<std::optional<double>>& asked,
                                  const Record& record, double upper) {
  std::vector<double> shapes;
  for (const std::optional<double>& shape : asked)
    if (shape) shapes.push_back(*shape);
  if (3 * shapes.size() <= asked.size()) return std::nullopt;
  const std::string what = record.values.cols == 1
                               ? Variables(1, record.names).name(0)
                               : detail::percent(static_cast<double>(shapes.size()) /
                                                 static_cast<double>(asked.size())) +
                                     " of the directions";
  return detail::capped_doubt(what, 0, upper, detail::select_quantile(shapes, 0.5),
                              "Use the predictive tail, or widen shape_bounds.");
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
  DirectIform fit = detail::fit_tails(record, options, execution);
  if (!options.find_doubts) return fit;
  const Series series(record);
  const std::vector<Doubt>& doubts = record_doubts(series);
  fit.doubts.insert(fit.doubts.begin(), doubts.begin(), doubts.end());
  return fit;
}

DirectIform detail::fit_tails(const Record& record, const DirectIformOptions& options,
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
  fit.years = options.years > 0  ? options.years
              : record.years > 0 ? record.years
                                 : observed_years(record);
  fit.tails.resize(fit.directions.rows);
  if (options.tail == TailModel::block_maxima) {
    detail::fit_block_maxima(fit, record, options, execution);
    return fit;
  }
  const bool predictive = options.tail == TailModel::predictive;
  Matrix covariance;
  if (predictive) {
    fit.curves = Matrix(fit.directions.rows, curve_knots);
    if (!options.shape_prior)
      covariance = detail::normalised_covariance(record.values, fit.center, fit.spread);
  }

  std::vector<std::optional<double>> asked(fit.tails.size());
  const auto fit_tail = [&](detail::PeakFinder& finder, std::size_t list, std::size_t i) {
    Tail& tail = fit.tails[i];
    const std::vector<double> excesses = detail::excesses_in(
        fit.directions.row(i), finder.count(list),
        [&](std::size_t wanted) { return finder.highest(list, wanted); }, options.exceedance,
        fit.years, tail);
    if (predictive) {
      const PredictiveTail found = fit_predictive(
          excesses, options.shape_prior
                        ? *options.shape_prior
                        : detail::usual_prior(excesses, fit.directions.row(i), covariance));
      tail.gp = found.mean;
      std::copy(found.curve.begin(), found.curve.end(), &fit.curves(i, 0));
    } else {
      tail.gp = fit_gp(excesses, options.shape_bounds);
      if (options.find_doubts) asked[i] = shape_asked_for(excesses, tail.gp, options.shape_bounds);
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
  if (const auto doubt = contourx::capped_doubt(asked, record, options.shape_bounds.upper))
    fit.doubts.push_back(*doubt);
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

double DirectIform::share_beyond(std::size_t direction, double level) const {
  const detail::UsualArithmetic usual;
  const Tail& tail = tails.at(direction);
  const double excess = level - tail.threshold, shape = tail.gp.shape;
  if (curves.rows) return 1 / curve_events(curves.row(direction), excess);
  if (block_years == 0) return 1 / gp_events(tail.gp.scale, shape, excess);
  const double z = excess / tail.gp.scale;
  return -std::expm1(-std::exp(shape == 0 ? -z : -std::log1p(std::max(shape * z, -1.0)) / shape));
}

std::vector<Doubt> DirectIform::doubts_at(double return_period) const {
  std::vector<Doubt> found = doubts;
  if (const auto doubt = far_beyond(return_period, years)) found.push_back(*doubt);
  return found;
}

}  // namespace contourx

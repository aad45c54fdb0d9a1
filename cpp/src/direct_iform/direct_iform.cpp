#include <algorithm>
#include <cmath>
#include <contourx/direct_iform.hpp>
#include <contourx/directions.hpp>
#include <memory>
#include <mutex>
#include <numeric>

#include "direct_iform/block_maxima.hpp"
#include "direct_iform/exceedances.hpp"
#include "direct_iform/populations.hpp"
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

// The storms of one climate have a tail no heavier than the exponential.
std::optional<Doubt> mixed_doubt(Span<double> excesses, const Variables& variables) {
  const std::size_t main = variables.main();
  if (!variables[main].is(Quantity::wave_height) && !variables[main].is(Quantity::wind_speed))
    return std::nullopt;
  const std::optional<double> shape = detail::shape_asked_for(excesses, fit_gp(excesses), {});
  if (!shape) return std::nullopt;
  return detail::doubt(
      Doubt::Kind::mixed, main, *shape,
      detail::message("the largest storms of ", variables.name(main),
                      " stand apart from the rest (their tail asks for a shape of ",
                      detail::decimals(*shape, 2),
                      "), as where cyclones occur. One tail may then be too low."),
      "If they are of another kind, give them a population of their own.");
}

}  // namespace

void detail::check_shape(const DirectIform& fit) {
  require(fit.tails.size() == fit.directions.rows && fit.center.size() == fit.directions.cols &&
              fit.spread.size() == fit.directions.cols && !fit.tails.empty() && fit.years > 0 &&
              (fit.curves.rows == 0 || fit.curves.rows == fit.tails.size()),
          "this fit is incomplete: it needs a tail for each direction, a center and spread for"
          " each variable, and its years.");
  for (const Population& other : fit.others)
    require(other.tails.size() == fit.tails.size() && other.lowest.size() == fit.tails.size() &&
                other.curves.rows == fit.curves.rows,
            "this fit is incomplete: each population needs a tail for each direction.");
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
    // Rounded as if they had been given, so that both ways of asking agree to the last bit.
    fit.directions = unit_directions(lattice_directions(record.values.cols, options.resolution));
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
    const Span<int> labels = record.populations;
    require(std::adjacent_find(labels.begin(), labels.end(), std::not_equal_to<>()) == labels.end(),
            "populations need peaks over a threshold. Use the likelihood or the predictive tail.");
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

  const detail::Populations populations(record, packed);
  for (const int label : populations.others())
    fit.others.push_back({label, fit.tails, std::vector<double>(fit.tails.size()), fit.curves});

  const auto fit_excesses = [&](Span<double> excesses, std::size_t i, Tail& tail, Matrix& curves) {
    if (predictive) {
      const PredictiveTail found = fit_predictive(
          excesses, options.shape_prior
                        ? *options.shape_prior
                        : detail::usual_prior(excesses, fit.directions.row(i), covariance));
      tail.gp = found.mean;
      std::copy(found.curve.begin(), found.curve.end(), &curves(i, 0));
    } else {
      tail.gp = fit_gp(excesses, options.shape_bounds);
    }
    if (options.measure_misfit) tail.misfit = gp_misfit(excesses, tail.gp);
  };
  // Gives back the values of those peaks that stay with the largest population.
  const auto fit_others = [&](std::vector<detail::PeakFinder::Peak> peaks, std::size_t i) {
    for (Population& other : fit.others) {
      const auto first = populations.move_to_end(peaks, other.label);
      const std::vector<double> values = detail::values_of(first, peaks.cend());
      Tail tail;
      other.tails[i].n_peaks = values.size();
      if (values.size() < min_population_storms) continue;
      const std::vector<double> excesses = detail::rare_excesses(values, options.exceedance, tail);
      if (excesses.size() < min_population_storms / 2) continue;
      fit_excesses(excesses, i, tail, other.curves);
      other.tails[i] = tail;
      other.lowest[i] = *std::min_element(values.begin(), values.end());
      peaks.erase(first, peaks.cend());
    }
    return detail::values_of(peaks.cbegin(), peaks.cend());
  };
  std::vector<std::optional<double>> asked(fit.tails.size());
  const Variables variables(record.values.cols, record.names, record.columns);
  const std::size_t main = variables.main();
  std::optional<Doubt> mixed;
  std::mutex mixing;
  const auto fit_direction = [&](detail::PeakFinder& finder, std::size_t list, std::size_t i) {
    std::vector<double> rest;
    if (!fit.others.empty())
      rest = fit_others(finder.take(list, populations.chunks_of_others()), i);
    const auto highest = [&](std::size_t wanted) {
      std::vector<double> peaks = finder.highest(list, std::min(wanted, finder.count(list)));
      peaks.insert(peaks.end(), rest.begin(), rest.end());
      return peaks;
    };
    Tail& tail = fit.tails[i];
    const std::vector<double> excesses =
        detail::excesses_in(fit.directions.row(i), finder.count(list) + rest.size(), highest,
                            options.exceedance, fit.years, tail);
    fit_excesses(excesses, i, tail, fit.curves);
    if (options.find_doubts && !predictive)
      asked[i] = shape_asked_for(excesses, tail.gp, options.shape_bounds);
    if (options.find_doubts && predictive && fit.others.empty() && fit.directions(i, main) == 1) {
      const std::lock_guard<std::mutex> lock(mixing);  // The caller's directions may repeat.
      mixed = mixed_doubt(excesses, variables);
    }
  };
  detail::scan_directions(packed, fit.directions, fit.others.empty() ? options.exceedance : 1,
                          execution, fit_direction);
  detail::drop_scarce(fit, record);
  if (predictive) {
    const Execution quiet = detail::quietly(execution);
    fit.curves = smooth_over_directions(fit.directions, fit.curves, options.smoothing, quiet);
    for (Population& other : fit.others)
      detail::smooth_curves(other, fit.directions, options.smoothing, quiet);
  }
  if (const auto doubt = contourx::capped_doubt(asked, record, options.shape_bounds.upper))
    fit.doubts.push_back(*doubt);
  if (mixed) fit.doubts.push_back(*mixed);
  return fit;
}

std::vector<double> DirectIform::return_values(double return_period) const {
  const detail::UsualArithmetic usual;
  detail::check_shape(*this);
  require(return_period > 0 && return_period < detail::infinity, "the return period is ",
          return_period, " years; it must be positive and finite.");
  double shortest = 0;
  for (std::size_t i = 0; i < tails.size(); ++i)
    shortest =
        std::max(shortest, 1 / (others.empty() ? rate(i) : rate_above(i, tails[i].threshold)));
  require(return_period >= shortest * (1 - 1e-12), "a return period of ", return_period,
          " years has its level under the threshold, where the tail model does not hold. Use more"
          " than ",
          shortest,
          block_years > 0 ? " years, or shorten the block." : " years, or raise exceedance.");
  std::vector<double> levels(tails.size());
  for (std::size_t i = 0; i < tails.size(); ++i)
    levels[i] = detail::level_at(detail::exceedances_of(*this, i), return_period);
  return levels;
}

Matrix DirectIform::population_values(double return_period) const {
  const detail::UsualArithmetic usual;
  Matrix levels(return_values(return_period).size(), others.size() + 1);
  for (std::size_t i = 0; i < levels.rows; ++i) {
    const std::vector<detail::Exceedances> fitted = detail::exceedances_of(*this, i);
    auto next = fitted.begin();
    for (std::size_t p = 0; p < levels.cols; ++p) {
      levels(i, p) = detail::not_a_number;
      if (p > 0 && others[p - 1].tails[i].n_exceedances == 0) continue;
      if (next->rate * return_period >= 1) levels(i, p) = next->level_at(return_period);
      ++next;
    }
  }
  return levels;
}

double DirectIform::rate_above(std::size_t direction, double level) const {
  const detail::UsualArithmetic usual;
  require(direction < tails.size(), "there is no direction ", direction, ".");
  return detail::rate_above(*this, direction, level);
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
  if (!others.empty()) return rate_above(direction, level) / rate_above(direction, tail.threshold);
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

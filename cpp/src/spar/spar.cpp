#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/spar.hpp>
#include <numeric>

#include "spar/estimator.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::pi;
using detail::require;

// Below -1 the likelihood has no maximum, and near it the end point sticks to the data.
constexpr double least_shape = -0.95;
constexpr double exceedances_for_each_coefficient = 10;
constexpr std::size_t fewest_in_a_sector = 10;
// The threshold stops this far along the way to a floor, so that every angle keeps a tail.
constexpr double near_the_floor = 0.99;

double length_of(double x, double y, bool l1) {
  return l1 ? std::abs(x) + std::abs(y) : std::sqrt(x * x + y * y);
}

PolarFrame frame_of(MatrixView states, const SparOptions& options, std::size_t& rows) {
  PolarFrame frame{{}, {}, options.l1};
  for (std::size_t j = 0; j < 2; ++j) {
    std::vector<double> values;
    for (std::size_t i = 0; i < states.rows; ++i)
      if (!std::isnan(states(i, 0)) && !std::isnan(states(i, 1))) values.push_back(states(i, j));
    rows = values.size();
    const auto most =
        static_cast<double>(std::max(options.knots[0], options.knots[1] + options.knots[2]));
    const auto needed =
        static_cast<std::size_t>(exceedances_for_each_coefficient * most / options.exceedance);
    require(rows >= needed, detail::count_text(static_cast<double>(rows)),
            " rows are too few: these knots and this exceedance need ",
            detail::count_text(static_cast<double>(needed)),
            ". Use a longer record or fewer knots.");
    frame.center[j] = options.origin ? (*options.origin)[j] : detail::mean(values);
    frame.spread[j] = detail::deviation(values, 1);
    require(frame.spread[j] > 0 && std::isfinite(frame.spread[j] + frame.center[j]), "column ", j,
            " is constant or infinite. Leave it out, or mark missing values with NaN.");
    require(options.floors[j] < frame.center[j], "the floor of column ", j, " is ",
            options.floors[j], ", which is not under the origin. Lower it.");
  }
  return frame;
}

void check_surrounded(const PolarFrame& frame, Span<double> angles, Span<double> radii) {
  const std::size_t n = angles.size();
  double widest = 0, start = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const std::size_t end = i + fewest_in_a_sector;
    if (const double width = (end < n ? angles[end] : angles[end - n] + 2 * pi) - angles[i];
        width > widest) {
      widest = width;
      start = angles[i];
    }
  }
  const double near = 0.4 * detail::mean(radii);
  const auto close = static_cast<double>(
      std::count_if(radii.begin(), radii.end(), [&](double radius) { return radius < near; }));
  const std::string origin = "the origin " + detail::tuple_text({frame.center.data(), 2});
  require(widest <= 0.95 * pi && close >= 1e-3 * static_cast<double>(n), origin,
          " lies outside the cloud of states. Give an origin well inside it.");
  require(widest <= pi / 6, "the sector from ", std::lround(start * 180 / pi), "\xc2\xb0 to ",
          std::lround((start + widest) * 180 / pi), "\xc2\xb0 around ", origin,
          " is empty, or nearly. Move the origin, or transform the variables.");
}

// At equally spaced quantiles, where the last is the first again. Ties leave fewer.
std::vector<double> knots_at(Span<double> angles, std::size_t count) {
  const std::size_t distinct = std::max<std::size_t>(count - 1, 1);
  const auto at = [&](std::size_t k) {
    return k < distinct ? angles[k * angles.size() / distinct] : angles[0] + 2 * pi;
  };
  std::vector<double> knots;
  for (std::size_t k = 0; k < distinct; ++k)
    if (at(k + 1) - at(k) > 1e-3) knots.push_back(at(k));
  return knots;
}

// Angles are spread widely, so buckets sort them several times as fast as comparisons.
std::vector<double> sorted_turn(Span<double> angles) {
  const auto on_turn = [](double angle) { return angle < 0 ? angle + 2 * pi : angle; };
  const std::size_t buckets = angles.size() / 4 + 1;
  const auto bucket = [&](double angle) {
    return static_cast<std::size_t>(on_turn(angle) / (2 * pi + 1e-9) *
                                    static_cast<double>(buckets));
  };
  std::vector<std::size_t> ends(buckets + 1);
  for (const double angle : angles) ++ends[bucket(angle) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<double> ordered(angles.size());
  for (const double angle : angles) ordered[ends[bucket(angle)]++] = on_turn(angle);
  for (std::size_t k = 0; k < buckets; ++k)
    std::sort(ordered.data() + (k ? ends[k - 1] : 0), ordered.data() + ends[k]);
  return ordered;
}

}  // namespace

Pair PolarFrame::polar(Pair state) const {
  const double x = (state[0] - center[0]) / spread[0], y = (state[1] - center[1]) / spread[1];
  return {std::atan2(y, x), length_of(x, y, l1)};
}

Pair PolarFrame::state(double angle, double radius) const {
  const double x = std::cos(angle), y = std::sin(angle), length = length_of(x, y, l1);
  return {center[0] + radius * (x / length * spread[0]),
          center[1] + radius * (y / length * spread[1])};
}

Spar Spar::fit(MatrixView states, const SparOptions& options) {
  const detail::UsualArithmetic usual;
  require(states.cols == 2, "SPAR takes two columns, not ", states.cols, ". Choose two.");
  require(options.exceedance > 0 && options.exceedance < 1, "exceedance is ", options.exceedance,
          "; it must lie between 0 and 1. 0.3 is usual.");
  require(options.bandwidth > 1e-5, "bandwidth is ", options.bandwidth, "; it must be above 1e-5.");
  for (const std::size_t count : options.knots)
    require(count >= 1 && count <= 200, "a number of knots is ", count,
            "; it must lie between 1 and 200.");
  for (const double penalty : options.penalties.value_or(std::array<double, 3>{}))
    require(penalty >= 0 && penalty < detail::infinity, "a penalty is ", penalty,
            ". Give three, none of them negative.");
  const auto [lower, upper] = options.shape_bounds;
  require(lower <= upper && upper >= least_shape && lower <= 1, "shape_bounds is (", lower, ", ",
          upper, "). Allow a shape between ", least_shape, " and 1.");
  std::size_t rows = 0;
  Spar model{options.exceedance,
             options.bandwidth,
             {},
             {std::max(lower, least_shape), upper},
             options.floors,
             frame_of(states, options, rows),
             {},
             {}};
  const detail::PolarRows polar(model.frame, states);
  const std::vector<double> ordered = sorted_turn(polar.angles);
  check_surrounded(model.frame, ordered, polar.radii);
  for (std::size_t k = 0; k < 3; ++k) model.knots[k] = knots_at(ordered, options.knots[k]);
  // A score from cross-validation is nearly flat, so its best penalty leaps when a few rows change.
  // These follow the record's size alone. Decades of hourly states need next to none: more would
  // cut the corner where the highest waves meet the breaking limit. With fewer exceedances for each
  // coefficient, the tail's curves are held more firmly, or they would follow single storms.
  const auto per_exceedance = [&](std::size_t k) {
    return static_cast<double>(model.knots[k].size()) /
           (options.exceedance * static_cast<double>(rows));
  };
  model.penalties = options.penalties.value_or(
      std::array<double, 3>{2, 2e3 * per_exceedance(1), 1e5 * per_exceedance(2)});
  model.curves = SparRefitter::Estimator(model, polar).fit();
  return model;
}

std::vector<RadialTail> Spar::tails(Span<double> angles) const {
  const detail::UsualArithmetic usual;
  std::array<std::vector<double>, 3> values;
  for (std::size_t k = 0; k < 3; ++k)
    values[k] = detail::CyclicSpline(knots[k]).evaluate(curves.splines[k], angles);
  std::vector<RadialTail> found(angles.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    const Pair ray{std::cos(angles[i]), std::sin(angles[i])};
    double descent = 1e-300;
    for (std::size_t j = 0; j < 2; ++j)
      descent = std::max(descent, -ray[j] / ((frame.center[j] - floors[j]) / frame.spread[j]));
    const double room = length_of(ray[0], ray[1], frame.l1) / descent;
    found[i] = {std::min(std::exp(values[0][i]), near_the_floor * room), std::exp(values[1][i]),
                std::clamp(values[2][i], shape_bounds.lower, shape_bounds.upper), room};
  }
  return found;
}

double Spar::radius(const RadialTail& tail, double probability) const {
  const detail::UsualArithmetic usual;
  const double cut =
      1 / gp_events(tail.scale, tail.shape, std::min(tail.room - tail.threshold, 1e100));
  return std::min(
      tail.threshold + gp_level(tail.scale, tail.shape,
                                exceedance / (probability + (exceedance - probability) * cut)),
      tail.room);
}

Matrix Spar::contour(double probability, std::size_t points) const {
  const detail::UsualArithmetic usual;
  require(probability > 0 && probability <= exceedance, "a probability of ", probability,
          " lies in the body of the data, which SPAR does not model. Use at most ", exceedance,
          ".");
  std::vector<double> angles(points);
  for (std::size_t i = 0; i < points; ++i)
    angles[i] = 2 * pi * static_cast<double>(i) / static_cast<double>(points);
  Matrix ring(points, 2);
  const std::vector<RadialTail> rays = tails(angles);
  for (std::size_t i = 0; i < points; ++i) {
    const Pair state = frame.state(angles[i], radius(rays[i], probability));
    for (std::size_t j = 0; j < 2; ++j) ring(i, j) = std::max(state[j], floors[j]);
  }
  return ring;
}

}  // namespace contourx

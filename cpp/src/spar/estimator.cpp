#include "spar/estimator.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"
#include "support/symmetric.hpp"

namespace contourx {
namespace {

using detail::CyclicSpline;
using detail::dot;
using detail::pi;
using detail::Quadratic;
using Point = std::vector<double>;

constexpr std::size_t angle_cells = 1440;
// The check loss is smoothed over this much of the log radius, which moves the share above the
// threshold by less than a thousandth.
constexpr double smoothing = 0.05;
// Beyond a bound, the shape is pulled back as hard as so many records like this one could push it.
// The stiffer pull, which converges slowly from afar, is for a shape that is still out by more than
// the slack. The model cuts off what is left.
constexpr double stiffnesses[] = {300, 30'000}, slack = 2e-3;

// Adds the squared second differences of n coefficients. The knots are at quantiles, so a function
// may bend fastest where the states are densest.
void add_roughness(Matrix& penalty, std::size_t first, std::size_t n, double weight) {
  constexpr double second[] = {1, -2, 1};
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t a = 0; a < 3; ++a)
      for (std::size_t b = 0; b < 3; ++b)
        penalty(first + (k + a) % n, first + (k + b) % n) += weight * second[a] * second[b];
}

// Newton's method with halving steps, until it expects to gain less than the tolerance.
Point minimise(const std::function<Quadratic(const Point&)>& loss, Point point,
               const Matrix& penalty, const char* what, double tolerance) {
  const std::size_t n = point.size();
  const auto at = [&](const Point& own) {
    Quadratic found = loss(own);
    for (std::size_t i = 0; i < n; ++i) {
      const double pull = dot(penalty.row(i).data(), own.data(), n);
      found.loss += own[i] * pull / 2;
      found.gradient[i] += pull;
      for (std::size_t j = 0; j < n; ++j) found.hessian(i, j) += penalty(i, j);
    }
    return found;
  };
  Quadratic here = at(point);
  bool falls = true;
  for (int round = 0; round < 300 && falls; ++round) {
    const Point step = detail::solve_definite(here.hessian, here.gradient);
    if (dot(here.gradient.data(), step.data(), n) / 2 < tolerance) return point;
    double size = 1;
    for (const double x : step) size = std::max(size, std::abs(x));
    falls = false;
    for (int halving = 0; halving < 40 && !falls; ++halving, size *= 2) {
      Point trial = point;
      for (std::size_t j = 0; j < n; ++j) trial[j] -= step[j] / size;
      Quadratic there = at(trial);
      if (!(there.loss < here.loss)) continue;
      falls = true;
      point = trial;
      here = std::move(there);
    }
  }
  throw FitError(detail::message("the SPAR ", what,
                                 " did not converge. Use fewer knots, a constant shape "
                                 "(shape_knots=1) or another exceedance."));
}

}  // namespace

detail::PolarRows::PolarRows(const PolarFrame& frame, MatrixView states) {
  angles.reserve(states.rows);
  radii.reserve(states.rows);
  for (std::size_t i = 0; i < states.rows; ++i) {
    const auto [angle, radius] = frame.polar({states(i, 0), states(i, 1)});
    if (std::isnan(angle)) continue;
    angles.push_back(angle);
    radii.push_back(radius);
  }
}

SparRefitter::Estimator::Estimator(const Spar& model, const detail::PolarRows& polar)
    : model_(model), rows_(polar.angles, polar.radii, CyclicSpline(model.knots[0])) {
  std::vector<double> some;
  for (std::size_t i = 0; i < polar.radii.size(); i += polar.radii.size() / 5000 + 1)
    some.push_back(polar.radii[i]);
  typical_ = detail::quantile(detail::sorted(some), 1 - model.exceedance);
  for (const double angle : polar.angles)
    cells_.push_back(
        static_cast<std::size_t>(std::nearbyint(angle * (angle_cells / (2 * pi))) + angle_cells) %
        angle_cells);
  const std::size_t thresholds = model.knots[0].size(), scales = model.knots[1].size(),
                    shapes = model.knots[2].size();
  add_roughness(threshold_penalty_ = Matrix(thresholds, thresholds), 0, thresholds,
                model.penalties[0]);
  add_roughness(tail_penalty_ = Matrix(scales + shapes, scales + shapes), 0, scales,
                model.penalties[1]);
  add_roughness(tail_penalty_, scales, shapes, model.penalties[2]);
  const std::vector<double>& knots = model.knots[2];
  const CyclicSpline shape(knots);
  shapes_ = Matrix(8 * shapes, scales + shapes);
  for (std::size_t i = 0; i < shapes_.rows; ++i) {
    const double from = knots[i / 8],
                 to = i / 8 + 1 < shapes ? knots[i / 8 + 1] : knots[0] + 2 * pi;
    const CyclicSpline::Row row = shape.at(from + (to - from) * static_cast<double>(i % 8) / 8);
    for (std::size_t k = 0; k < 4; ++k)
      shapes_(i, scales + (row.first + k) % shapes) += row.values[k];
  }
}

Point SparRefitter::Estimator::threshold(Point start, Span<double> weights, double width,
                                         double tolerance) const {
  const auto loss = [&](const Point& point) {
    return rows_.threshold_loss(point, weights, model_.exceedance, width);
  };
  return minimise(loss, std::move(start), threshold_penalty_, "threshold", tolerance);
}

std::vector<double> SparRefitter::Estimator::angle_density(Span<double> weights) const {
  std::vector<double> counts(2 * angle_cells), kernel(angle_cells), density(angle_cells);
  for (std::size_t i = 0; i < cells_.size(); ++i)
    counts[cells_[i] + angle_cells] = counts[cells_[i]] += weights[i];
  for (std::size_t k = 0; k < angle_cells; ++k) {
    const double height =
        (std::cos(2 * pi * static_cast<double>(k) / angle_cells) - 1) / model_.bandwidth;
    kernel[k] = height < -100 ? 0 : std::exp(height);
  }
  for (std::size_t k = 0; k < angle_cells; ++k)
    for (std::size_t cell = 0; cell < angle_cells && kernel[k] > 0; ++cell)
      density[cell] += kernel[k] * counts[cell + k];
  const double least = 1e-12 * detail::mean(kernel) * angle_cells;
  for (double& value : density) value = std::max(value, least);
  const double total = 2 * pi * detail::mean(density);
  for (double& value : density) value /= total;
  return density;
}

SparCurves SparRefitter::Estimator::with_tail(Point threshold, Span<double> weights,
                                              const SparCurves* start, double tolerance) const {
  const detail::SparTail tail(rows_, threshold, weights, CyclicSpline(model_.knots[1]),
                              CyclicSpline(model_.knots[2]));
  const ShapeBounds bounds = model_.shape_bounds;
  const std::size_t scales = model_.knots[1].size(), n = shapes_.cols;
  Point point(n);
  for (std::size_t j = 0; j < n; ++j)
    if (start)
      point[j] = j < scales ? start->splines[1][j] : start->splines[2][j - scales];
    else
      point[j] = j >= scales ? std::clamp(0.0, bounds.lower, bounds.upper)
                 : j         ? point[0]
                             : std::log(tail.mean_excess());
  // An excess may lie beyond the starting point's end point.
  for (double wider = 0.03; wider < 100 && !std::isfinite(tail.loss(point).loss); wider *= 2)
    for (std::size_t j = 0; j < scales; ++j) point[j] += wider;
  // The bounds hold the curve itself. On its coefficients they would also flatten its peaks.
  const auto beyond = [&](const Point& own, std::size_t i) {
    const double shape = dot(shapes_.row(i).data(), own.data(), n);
    return shape - std::clamp(shape, bounds.lower, bounds.upper);
  };
  for (const double records : stiffnesses) {
    const double stiffness = records * model_.exceedance * static_cast<double>(cells_.size()) /
                             static_cast<double>(shapes_.rows);
    const auto bounded = [&](const Point& own) {
      Quadratic found = tail.loss(own);
      for (std::size_t i = 0; i < shapes_.rows; ++i) {
        const double out = beyond(own, i);
        found.loss += stiffness * out * out / 2;
        for (std::size_t a = scales; a < n && out != 0; ++a) {
          found.gradient[a] += stiffness * out * shapes_(i, a);
          for (std::size_t b = scales; b < n; ++b)
            found.hessian(a, b) += stiffness * shapes_(i, a) * shapes_(i, b);
        }
      }
      return found;
    };
    point = minimise(bounded, point, tail_penalty_, "tail", tolerance);
    double most = 0;
    for (std::size_t i = 0; i < shapes_.rows; ++i)
      most = std::max(most, std::abs(beyond(point, i)));
    if (most < slack) break;
  }
  const auto middle = point.begin() + static_cast<std::ptrdiff_t>(scales);
  return {{std::move(threshold), Point(point.begin(), middle), Point(middle, point.end())},
          angle_density(weights)};
}

SparCurves SparRefitter::Estimator::fit() const {
  const std::vector<double> weights(cells_.size(), 1);
  const Point rough = threshold(Point(model_.knots[0].size(), std::log(typical_)), weights, 0.5, 1);
  return with_tail(threshold(rough, weights, smoothing, 1e-3), weights, nullptr, 1e-3);
}

SparCurves SparRefitter::Estimator::refit(Span<double> weights) const {
  return with_tail(threshold(model_.curves.splines[0], weights, smoothing, 0.05), weights,
                   &model_.curves, 0.05);
}

SparRefitter::SparRefitter(const Spar& fit, MatrixView states) {
  const detail::UsualArithmetic usual;
  detail::require(states.cols == 2 && states.rows > 0, "SPAR takes two columns, not ", states.cols,
                  ". Choose two.");
  estimator_ = std::make_shared<Estimator>(fit, detail::PolarRows(fit.frame, states));
}

SparCurves SparRefitter::refit(Span<double> weights) const {
  const detail::UsualArithmetic usual;
  return estimator_->refit(weights);
}

}  // namespace contourx

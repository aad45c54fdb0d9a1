#include <algorithm>
#include <cmath>
#include <contourx/gev.hpp>

#include "density/condense.hpp"
#include "extremes/gp_bounds.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/nelder_mead.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

// For standardised maxima y, write G = exp(-rate (1 + shape y / b)^(-1 / shape)). The best rate has
// a closed form, which leaves a search over the shape and log b.
namespace contourx {

GevFit fit_gev(Span<double> maxima, Span<double> coverage, ShapeBounds bounds) {
  const detail::UsualArithmetic usual;
  detail::check(bounds);
  detail::require(coverage.empty() || coverage.size() == maxima.size(), "there are ", maxima.size(),
                  " maxima, but ", coverage.size(), " coverages.");
  for (const double share : coverage)
    detail::require(share > 0 && share < detail::infinity, "a coverage is ", share,
                    "; each must be positive.");
  const double middle = detail::mean(maxima), unit = detail::deviation(maxima),
               n = static_cast<double>(maxima.size());
  detail::require(maxima.size() >= 3 && unit > 0 && unit < detail::infinity,
                  "a GEV fit needs at least 3 finite maxima, and not all the same.");
  const auto shape_at = [&](const double* point) {
    return std::clamp(point[0], bounds.lower, bounds.upper);
  };
  // A large sample is condensed to about a thousand weighted nodes, between its two ends.
  std::vector<double> nodes(maxima.begin(), maxima.end()), weights(nodes.size(), 1);
  const detail::Extent ends = detail::extent_of(maxima);
  if (coverage.empty() && nodes.size() > 4000) {
    detail::Condensed few = detail::condense(
        detail::sorted(nodes), MatrixView::row_major(weights.data(), weights.size(), 1));
    nodes = std::move(few.nodes);
    weights = std::move(few.weights.values);
  }
  double rate = 0;
  const auto nll = [&](const double* point) {
    const double shape = shape_at(point), b = std::exp(point[1]);
    double logs = 0, expected = 0;
    for (const double end : {ends.least, ends.largest})
      if (shape * ((end - middle) / (unit * b)) <= -1) return detail::infinity;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const double y = (nodes[i] - middle) / (unit * b);
      const double z = shape == 0 ? y : std::log1p(shape * y) / shape;
      logs += weights[i] * (1 + shape) * z;
      expected += (coverage.empty() ? weights[i] : coverage[i]) * std::exp(-z);
    }
    rate = n / expected;
    // The last term leads the search back from beyond the shape's bounds.
    return n * (point[1] + 1 - std::log(rate)) + logs + (point[0] - shape) * (point[0] - shape);
  };
  std::vector<double> point{std::clamp(0.0, bounds.lower, bounds.upper), -0.25};
  while (!std::isfinite(nll(point.data()))) point[1] += 0.5;
  for (const double step : {-0.15, 0.02}) point = detail::nelder_mead(nll, point, step, 1e-6).point;
  for (const double bound : {bounds.lower, bounds.upper})
    if (std::abs(shape_at(point.data()) - bound) < 1e-5 && bound > -1) point[0] = bound;
  const double shape = point[0] = shape_at(point.data()), least = nll(point.data()),
               b = unit * std::exp(point[1]);
  const Bound bound = shape == bounds.upper         ? Bound::upper
                      : shape < bounds.lower + 1e-5 ? Bound::lower
                                                    : Bound::none;
  return {middle + gp_level(b, shape, rate),
          {b * std::pow(rate, shape), shape, least + n * std::log(unit), bound}};
}

}  // namespace contourx

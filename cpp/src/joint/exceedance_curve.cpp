// AND and OR contours. Their signs make both tails the upper ones, so that the curve falls.
#include <algorithm>
#include <cmath>
#include <contourx/model_contours.hpp>

#include "joint/tail_sample.hpp"
#include "joint/target.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using Point = std::array<double, 2>;

// Thresholds that are close together among the highest values, and reach down to the least.
std::vector<double> thresholds_of(const std::vector<double>& values) {
  const std::vector<double> ordered = detail::sorted(values);
  const auto n = static_cast<double>(values.size());
  std::vector<double> above = detail::evenly(1, n, 200), thresholds;
  for (const double power : detail::evenly(0, std::log10(n), 400))
    above.push_back(std::min(std::pow(10, power), n));
  above.back() = n;
  for (const double count : above)
    thresholds.push_back(ordered[values.size() - static_cast<std::size_t>(count)]);
  return detail::distinct(thresholds);
}

// The number of states at or beyond both thresholds, or either.
Matrix counts_beyond(const std::array<std::vector<double>, 2>& columns,
                     const std::array<std::vector<double>, 2>& edges, bool both) {
  Matrix counts(edges[0].size(), edges[1].size());
  const auto cell = [&](std::size_t j, std::size_t i) {
    return static_cast<std::size_t>(
        std::upper_bound(edges[j].begin(), edges[j].end(), columns[j][i]) - edges[j].begin() - 1);
  };
  for (std::size_t i = 0; i < columns[0].size(); ++i) ++counts(cell(0, i), cell(1, i));
  for (std::size_t a = counts.rows; a-- > 0;) {
    double in_row = 0;
    for (std::size_t b = counts.cols; b-- > 0;)
      counts(a, b) = (in_row += counts(a, b)) + (a + 1 < counts.rows ? counts(a + 1, b) : 0);
  }
  if (both) return counts;
  Matrix either = counts;
  for (std::size_t a = 0; a < counts.rows; ++a)
    for (std::size_t b = 0; b < counts.cols; ++b)
      either(a, b) = counts(a, 0) + counts(0, b) - counts(a, b);
  return either;
}

Matrix curve_of(MatrixView states, double rank, const JointExceedance& exceedance) {
  std::array<std::vector<double>, 2> columns, edges;
  Point spread;
  for (std::size_t j = 0; j < 2; ++j) {
    columns[j] = detail::column_of(states, j);
    for (double& x : columns[j]) x *= exceedance.signs[j];
    detail::require(detail::extent_of(columns[j]).finite,
                    "the model has no finite state at this probability. Check its tails.");
    edges[j] = thresholds_of(columns[j]);
    spread[j] = detail::deviation(columns[j]);
  }
  const Matrix counts = counts_beyond(columns, edges, exceedance.both);
  std::vector<Point> points;
  for (std::size_t axis = 0; axis < 2; ++axis)
    for (std::size_t k = 0; k < edges[axis].size(); ++k) {
      std::vector<double> rising;
      for (std::size_t m = 0; m < edges[1 - axis].size(); ++m)
        rising.push_back(axis ? -counts(m, k) : -counts(k, m));
      if (!(rising.front() <= -rank && -rank < rising.back())) continue;
      Point& point = points.emplace_back();
      point[axis] = edges[axis][k];
      point[1 - axis] = detail::interpolate(-rank, rising, edges[1 - axis]);
    }
  detail::require(!points.empty(),
                  "the sample has too few different states for this contour. Use more.");
  const auto along = [&](const Point& point) {
    return point[0] / spread[0] - point[1] / spread[1];
  };
  std::stable_sort(points.begin(), points.end(),
                   [&](const Point& a, const Point& b) { return along(a) < along(b); });
  Matrix curve(0, 2);
  Point last = points[0];
  for (const Point& point : points) {
    last = {std::max(last[0], point[0]), std::min(last[1], point[1])};
    detail::add_row(
        curve, std::vector<double>{last[0] * exceedance.signs[0], last[1] * exceedance.signs[1]});
  }
  return curve;
}

}  // namespace

std::vector<double> JointExceedance::level(MatrixView vertices, MatrixView states) const {
  const detail::UsualArithmetic usual;
  detail::require(vertices.rows > 0 && vertices.cols == 2 && states.cols == 2,
                  "an exceedance curve has two variables.");
  Point factors;
  for (std::size_t j = 0; j < 2; ++j) {
    const detail::Extent extent = detail::extent_of(detail::column_of(vertices, j));
    factors[j] = signs[j] / std::max(extent.largest - extent.least,
                                     1e-12 * std::max(-extent.least, extent.largest));
  }
  // Turned by 45 degrees, the curve is a function however steep it is. Its ends run on for ever.
  std::vector<double> along, height;
  const auto add = [&](std::size_t i, Point shift) {
    const double x = vertices(i, 0) * factors[0] + shift[0],
                 y = vertices(i, 1) * factors[1] + shift[1];
    along.push_back(x - y);
    height.push_back(x + y);
  };
  constexpr double far = 1e9;
  add(0, both ? Point{-far, 0} : Point{0, far});
  for (std::size_t i = 0; i < vertices.rows; ++i) add(i, {});
  add(vertices.rows - 1, both ? Point{0, -far} : Point{far, 0});
  std::vector<double> levels(states.rows);
  for (std::size_t i = 0; i < states.rows; ++i) {
    const double x = states(i, 0) * factors[0], y = states(i, 1) * factors[1];
    levels[i] = x + y - detail::interpolate(x - y, along, height) - 1e-6;
  }
  return levels;
}

ModelContour exceedance_curve(const JointDistribution& distribution, double probability,
                              const JointExceedance& exceedance, const Sampling& sampling) {
  const detail::UsualArithmetic usual;
  ModelContour contour{{}, detail::first_doubts(distribution, probability)};
  detail::require(distribution.dimensions() == 2 && std::abs(exceedance.signs[0]) == 1 &&
                      std::abs(exceedance.signs[1]) == 1,
                  "AND and OR contours need a model of two variables, and a tail for each.");
  Matrix& curve = contour.boundary.vertices;
  contour.samples = detail::sample_tail(
      distribution, probability, 2500, sampling,
      [&](MatrixView states, double rank) { curve = curve_of(states, rank, exceedance); },
      [&](MatrixView edge) {
        const std::vector<double> levels = exceedance.level(curve, edge);
        return std::all_of(levels.begin(), levels.end(), [](double level) { return level <= 0; });
      },
      contour.doubts);
  contour.boundary.sizes = {curve.rows};
  contour.boundary.closed = false;
  return contour;
}

}  // namespace contourx

#include "support/sphere.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx::detail {

Matrix even_points(std::size_t n, Span<double> shift) {
  const std::size_t d = shift.size();
  double ratio = 2;
  for (int step = 0; step < 60; ++step)
    ratio = std::pow(1 + ratio, 1 / static_cast<double>(std::max<std::size_t>(d, 2)));
  std::vector<double> steps{1 / static_cast<double>(n)}, starts(shift.begin(), shift.end());
  starts[0] /= static_cast<double>(n);
  for (std::size_t j = 1; j < d; ++j) steps.push_back(std::pow(ratio, -static_cast<double>(j)));
  Matrix points(n, d);
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < d; ++j) {
      const double x = steps[j] * static_cast<double>(i) + starts[j];
      points(i, j) =
          std::clamp(x - static_cast<double>(static_cast<std::int64_t>(x)), 1e-16, 1 - 1e-16);
    }
  return points;
}

Matrix even_points(std::size_t n, std::size_t columns, double shift) {
  return even_points(n, std::vector<double>(columns, shift));
}

void onto_sphere(const double* uniform, std::size_t dimensions, double* point) {
  if (dimensions == 1) {
    point[0] = (uniform[0] > 0.5) - (uniform[0] < 0.5);
  } else if (dimensions > 3) {
    for (std::size_t j = 0; j < dimensions; ++j) point[j] = normal_quantile(uniform[j]);
    const double length = std::sqrt(dot(point, point, dimensions));
    for (std::size_t j = 0; j < dimensions; ++j) point[j] /= length;
  } else {
    const double height = dimensions == 3 ? 1 - 2 * uniform[0] : 0,
                 radius = std::sqrt(1 - height * height);
    const double angle = 2 * pi * uniform[dimensions - 2];
    point[0] = height;
    point[dimensions - 2] = radius * std::cos(angle);
    point[dimensions - 1] = radius * std::sin(angle);
  }
}

Matrix sphere_points(std::size_t n, std::size_t dimensions) {
  Matrix points(dimensions == 1 ? std::min<std::size_t>(n, 2) : n, dimensions);
  if (dimensions == 2) {
    for (std::size_t i = 0; i < n; ++i) {
      const double share = static_cast<double>(i) / static_cast<double>(n);
      onto_sphere(&share, 2, &points(i, 0));
    }
    return points;
  }
  const std::size_t axes = std::min(2 * dimensions, points.rows);
  for (std::size_t i = 0; i < axes; ++i) points(i, i % dimensions) = i < dimensions ? 1 : -1;
  if (axes == points.rows) return points;
  const Matrix uniform = even_points(n - axes, dimensions > 3 ? dimensions : 2);
  for (std::size_t i = axes; i < n; ++i)
    onto_sphere(uniform.row(i - axes).data(), dimensions, &points(i, 0));
  return points;
}

Matrix circle_directions(std::size_t n) {
  Matrix directions = sphere_points(n, 2);
  for (double& weight : directions.values) weight = std::nearbyint(weight * 1e15) / 1e15;
  return directions;
}

Matrix along_ring(MatrixView corners, std::size_t pieces) {
  Matrix points(corners.rows * pieces, corners.cols);
  for (std::size_t i = 0; i < points.rows; ++i) {
    const std::size_t from = i / pieces, to = (from + 1) % corners.rows;
    const double share = static_cast<double>(i % pieces) / static_cast<double>(pieces);
    for (std::size_t j = 0; j < points.cols; ++j)
      points(i, j) = corners(from, j) + share * (corners(to, j) - corners(from, j));
  }
  return points;
}

}  // namespace contourx::detail

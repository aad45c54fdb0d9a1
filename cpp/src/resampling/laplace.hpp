// What the peak models share.
#pragma once

#include <cmath>
#include <contourx/random.hpp>

#include "support/statistics.hpp"

namespace contourx::detail {

inline constexpr std::size_t least_peaks = 10;

/// The standard Laplace value that has this probability above it.
inline double laplace_level(double beyond) {
  return beyond < 0.5 ? -std::log(2 * beyond) : std::log(2 * (1 - beyond));
}

inline double laplace_to_normal(double score) {
  return std::copysign(normal_quantile(std::exp(-std::abs(score)) / 2), score);
}

inline double normal_to_laplace(double u) {
  return std::copysign(std::log(2 * normal_cdf(-std::abs(u))), u);
}

/// Silverman's bandwidth, in standard deviations.
inline double silverman(std::size_t n, std::size_t dimensions) {
  const auto d = static_cast<double>(dimensions);
  return std::pow(4 / (d + 2) / static_cast<double>(n), 1 / (d + 4));
}

/// Draws from a kernel density, shrunk so that they keep the points' mean and covariance.
Matrix smoothed_draws(const Matrix& points, std::size_t n, Random& random);

}  // namespace contourx::detail

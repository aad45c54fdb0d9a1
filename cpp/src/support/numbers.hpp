// Constants and small arithmetic that every source file shares.
#pragma once

#include <array>
#include <cmath>
#include <contourx/views.hpp>
#include <limits>

namespace contourx::detail {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double pi = 3.14159265358979323846;

inline constexpr double gravity = 9.81;

inline double dot(const double* a, const double* b, std::size_t size) {
  double sum = 0;
  for (std::size_t j = 0; j < size; ++j) sum += a[j] * b[j];
  return sum;
}

template <std::size_t D>
double dot(const std::array<double, D>& a, const std::array<double, D>& b) {
  double sum = a[0] * b[0];
  for (std::size_t j = 1; j < D; ++j) sum += a[j] * b[j];
  return sum;
}

/// With the sign of the divisor, which is positive.
inline double modulo(double value, double divisor) {
  const double rest = std::fmod(value, divisor);
  return rest < 0 ? rest + divisor : rest;
}

inline bool is_valid(MatrixView values, std::size_t row) {
  bool valid = true;
  for (std::size_t j = 0; j < values.cols; ++j) valid &= !std::isnan(values(row, j));
  return valid;
}

/// `count` values in equal steps, the first and the last included.
inline std::vector<double> evenly(double first, double last, std::size_t count) {
  std::vector<double> values(count, last);
  const double step = (last - first) / static_cast<double>(count - 1);
  for (std::size_t k = 0; k + 1 < count; ++k) values[k] = static_cast<double>(k) * step + first;
  return values;
}

inline std::vector<double> centres_of(Span<double> edges) {
  std::vector<double> centres;
  for (std::size_t k = 1; k < edges.size(); ++k) centres.push_back((edges[k - 1] + edges[k]) / 2);
  return centres;
}

inline void add_row(Matrix& matrix, Span<double> row) {
  matrix.values.insert(matrix.values.end(), row.begin(), row.end());
  ++matrix.rows;
}

inline void copy_row(MatrixView matrix, std::size_t row, double* out) {
  for (std::size_t j = 0; j < matrix.cols; ++j) out[j] = matrix(row, j);
}

}  // namespace contourx::detail

// Constants and small arithmetic that every source file shares.
#pragma once

#include <array>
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

inline void copy_row(MatrixView matrix, std::size_t row, double* out) {
  for (std::size_t j = 0; j < matrix.cols; ++j) out[j] = matrix(row, j);
}

}  // namespace contourx::detail

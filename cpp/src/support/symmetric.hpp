// Small symmetric matrices.
#pragma once

#include <contourx/views.hpp>

namespace contourx::detail {

struct Eigen {
  std::vector<double> values;
  Matrix vectors;  ///< One in each row.
};

/// By Jacobi's rotations.
Eigen eigen_of(Matrix symmetric);

/// Solves with the matrix made positive definite: each eigenvalue is replaced by its size, and by
/// at least 1e-10 of the largest.
std::vector<double> solve_definite(const Matrix& symmetric, std::vector<double> right);

}  // namespace contourx::detail

#include "support/symmetric.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

// By Cholesky's factors. It gives up, and leaves `right` as it is, unless every pivot is sound.
bool solve_directly(Matrix a, std::vector<double>& right) {
  const std::size_t n = a.rows;
  double largest = 0;
  for (std::size_t i = 0; i < n; ++i) largest = std::max(largest, a(i, i));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j <= i; ++j) {
      const double rest = a(i, j) - dot(&a(i, 0), &a(j, 0), j);
      if (i == j && !(rest > 1e-9 * largest)) return false;
      a(i, j) = i == j ? std::sqrt(rest) : rest / a(j, j);
    }
  for (std::size_t i = 0; i < n; ++i)
    right[i] = (right[i] - dot(&a(i, 0), right.data(), i)) / a(i, i);
  for (std::size_t i = n; i-- > 0;) {
    right[i] /= a(i, i);
    for (std::size_t j = 0; j < i; ++j) right[j] -= a(i, j) * right[i];
  }
  return true;
}

}  // namespace

Eigen eigen_of(Matrix a) {
  const std::size_t n = a.rows;
  Eigen found{std::vector<double>(n), Matrix(n, n)};
  for (std::size_t i = 0; i < n; ++i) found.vectors(i, i) = 1;
  bool turned = true;
  for (int sweep = 0; sweep < 60 && turned; ++sweep) {
    turned = false;
    for (std::size_t p = 0; p < n; ++p)
      for (std::size_t q = p + 1; q < n; ++q) {
        if (!(std::abs(a(p, q)) > 1e-14 * (std::abs(a(p, p)) + std::abs(a(q, q))))) continue;
        turned = true;
        const double theta = (a(q, q) - a(p, p)) / (2 * a(p, q));
        const double t =
            std::copysign(1.0, theta) / (std::abs(theta) + std::sqrt(theta * theta + 1));
        const double c = 1 / std::sqrt(t * t + 1), s = t * c;
        const auto rotate = [&](double& x, double& y) {
          const double old = x;
          x = c * old - s * y;
          y = s * old + c * y;
        };
        for (std::size_t k = 0; k < n; ++k) rotate(a(p, k), a(q, k));
        for (std::size_t k = 0; k < n; ++k) rotate(a(k, p), a(k, q));
        for (std::size_t k = 0; k < n; ++k) rotate(found.vectors(p, k), found.vectors(q, k));
      }
  }
  for (std::size_t i = 0; i < n; ++i) found.values[i] = a(i, i);
  return found;
}

std::vector<double> solve_definite(const Matrix& symmetric, std::vector<double> right) {
  if (solve_directly(symmetric, right)) return right;
  const Eigen eigen = eigen_of(symmetric);
  double largest = 0;
  for (const double value : eigen.values) largest = std::max(largest, std::abs(value));
  std::vector<double> solution(right.size());
  for (std::size_t k = 0; k < right.size(); ++k) {
    const double* const vector = eigen.vectors.row(k).data();
    const double along = dot(vector, right.data(), right.size()) /
                         std::max(std::abs(eigen.values[k]), 1e-10 * largest);
    for (std::size_t j = 0; j < right.size(); ++j) solution[j] += along * vector[j];
  }
  return solution;
}

}  // namespace contourx::detail

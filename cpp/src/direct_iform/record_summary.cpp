#include "direct_iform/record_summary.hpp"

#include <cmath>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {

std::string detail::column_name(const std::vector<std::string>& names, std::size_t column) {
  return column < names.size() ? message("column '", names[column], "'")
                               : message("column ", column);
}

Matrix detail::normalised_covariance(MatrixView values, Span<double> center, Span<double> spread) {
  const std::size_t d = values.cols;
  Matrix covariance(d, d);
  std::vector<double> sums(d), x(d);
  double n = 0;
  for (std::size_t row = 0; row < values.rows; ++row) {
    if (!is_valid(values, row)) continue;
    ++n;
    for (std::size_t j = 0; j < d; ++j) {
      sums[j] += x[j] = values(row, j) - center[j];
      for (std::size_t k = 0; k <= j; ++k) covariance(j, k) += x[j] * x[k];
    }
  }
  for (std::size_t j = 0; j < d; ++j)
    for (std::size_t k = 0; k <= j; ++k)
      covariance(k, j) = covariance(j, k) =
          (covariance(j, k) - sums[j] * sums[k] / n) / (n * spread[j] * spread[k]);
  return covariance;
}

}  // namespace contourx

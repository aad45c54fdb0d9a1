#include "direct_iform/record_summary.hpp"

#include <cmath>

#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace contourx {
namespace {

bool is_valid(MatrixView values, std::size_t row) {
  bool valid = true;
  for (std::size_t j = 0; j < values.cols; ++j) valid &= !std::isnan(values(row, j));
  return valid;
}

}  // namespace

double observed_years(const Record& record) {
  const detail::UsualArithmetic usual;
  const std::size_t rows = record.values.rows;
  detail::require(record.slots.empty() || record.slots.size() == rows, "the record has ", rows,
                  " rows, but ", record.slots.size(), " slots.");
  if (record.values.cols == 0 && rows > 0 && !record.slots.empty() &&
      record.slots[rows - 1] - record.slots[0] + 1 == static_cast<std::int64_t>(rows))
    return static_cast<double>(rows) * record.time_step / hours_per_year;
  const double longest = short_gap / record.time_step * (1 - 1e-9);
  double steps = 0, previous = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    if (!is_valid(record.values, row)) continue;
    const double slot =
        record.slots.empty() ? static_cast<double>(row) : static_cast<double>(record.slots[row]);
    steps += steps > 0 && slot - previous - 1 < longest ? slot - previous : 1;
    previous = slot;
  }
  return steps * record.time_step / hours_per_year;
}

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

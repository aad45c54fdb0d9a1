// Small statistics that several methods share.
#pragma once

#include <contourx/views.hpp>

namespace contourx::detail {

double mean(Span<double> values);
/// With the divisor n - `lost`.
double deviation(Span<double> values, double lost = 0);
/// Linear between the sorted values, the i-th of which stands at (i - 1) / (n - 1).
double quantile(Span<double> sorted, double share);
/// The same, where it stands at i / (n + 1).
double weibull_quantile(Span<double> sorted, double share);
/// Linear between rising knots, and level beyond them.
double interpolate(double x, Span<double> knots, Span<double> values);
std::vector<double> column_of(MatrixView table, std::size_t column);
/// The values, column after column.
std::vector<double> by_columns(MatrixView table);
std::vector<double> sorted(std::vector<double> values);
/// Ascending, and each once.
std::vector<double> distinct(std::vector<double> values);

/// The value that would stand at this place if they were sorted. It reorders them.
double ranked(std::vector<double>& values, std::size_t place);
/// As `quantile`, of values in any order. It reorders them.
double select_quantile(std::vector<double>& values, double share);

/// The stride that takes about `wanted` of n rows. An odd one does not follow the time of day.
inline std::size_t thinning(std::size_t n, std::size_t wanted = 8192) { return n / wanted | 1; }
std::vector<double> thinned(Span<double> values, std::size_t wanted = 8192);
MatrixView thinned_rows(MatrixView table, std::size_t wanted = 8192);

struct Extent {
  double least, largest;  ///< NaN is passed over.
  bool finite;            ///< Whether every value is.
};
Extent extent_of(Span<double> values);

double normal_cdf(double x);
/// It keeps its digits for small probabilities.
double normal_quantile(double probability);
/// The probability that a standard normal point in so many dimensions lies beyond a radius.
double beyond_radius(std::size_t dimensions, double radius);
/// The inverse of beyond_radius.
double radius_beyond(std::size_t dimensions, double probability);

}  // namespace contourx::detail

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
std::vector<double> sorted(std::vector<double> values);

double normal_cdf(double x);
/// It keeps its digits for small probabilities.
double normal_quantile(double probability);

}  // namespace contourx::detail

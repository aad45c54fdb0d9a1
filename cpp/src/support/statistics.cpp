#include "support/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

double at_rank(Span<double> sorted, double rank) {
  rank = std::clamp(rank, 0.0, static_cast<double>(sorted.size() - 1));
  const auto low = static_cast<std::size_t>(rank);
  const double share = rank - static_cast<double>(low);
  return share == 0 ? sorted[low] : sorted[low] + share * (sorted[low + 1] - sorted[low]);
}

}  // namespace

double mean(Span<double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double deviation(Span<double> values, double lost) {
  const double middle = mean(values);
  double sum = 0;
  for (const double x : values) sum += (x - middle) * (x - middle);
  return std::sqrt(sum / (static_cast<double>(values.size()) - lost));
}

double quantile(Span<double> sorted, double share) {
  return at_rank(sorted, share * static_cast<double>(sorted.size() - 1));
}

double weibull_quantile(Span<double> sorted, double share) {
  return at_rank(sorted, static_cast<double>(sorted.size()) * share + share - 1);
}

double interpolate(double x, Span<double> knots, Span<double> values) {
  if (std::isnan(x)) return x;
  // An upper bound without branches, which random values would make poor guesses of.
  std::size_t k = 0;
  for (std::size_t left = knots.size(); left > 1; left -= left / 2)
    k += (knots[k + left / 2 - 1] <= x) * (left / 2);
  k += knots[k] <= x;
  if (k == 0 || k == knots.size()) return values[k ? k - 1 : 0];
  return values[k - 1] +
         (values[k] - values[k - 1]) / (knots[k] - knots[k - 1]) * (x - knots[k - 1]);
}

std::vector<double> column_of(MatrixView table, std::size_t column) {
  std::vector<double> values(table.rows);
  for (std::size_t i = 0; i < table.rows; ++i) values[i] = table(i, column);
  return values;
}

std::vector<double> sorted(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values;
}

double normal_cdf(double x) { return 0.5 * std::erfc(-x / std::sqrt(2.0)); }

// Hastings's approximation, good to 5e-4, and then two of Halley's steps.
double normal_quantile(double probability) {
  if (probability > 0.5) return -normal_quantile(1 - probability);
  if (!(probability > 0)) return probability == 0 ? -infinity : not_a_number;
  const double t = std::sqrt(-2 * std::log(probability));
  double x = (2.515517 + t * (0.802853 + t * 0.010328)) /
                 (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
             t;
  for (int step = 0; step < 2 && x > -37; ++step) {
    const double miss = (normal_cdf(x) - probability) * std::sqrt(2 * pi) * std::exp(x * x / 2);
    x -= miss / (1 + x * miss / 2);
  }
  return x;
}

}  // namespace contourx::detail

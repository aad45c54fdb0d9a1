#include "support/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/kernels.hpp"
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

std::vector<double> by_columns(MatrixView table) {
  std::vector<double> values(table.rows * table.cols);
  for (std::size_t j = 0; j < table.cols; ++j)
    for (std::size_t i = 0; i < table.rows; ++i) values[j * table.rows + i] = table(i, j);
  return values;
}

std::vector<double> distinct(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

double ranked(std::vector<double>& values, std::size_t place) {
  std::nth_element(values.data(), values.data() + place, values.data() + values.size());
  return values[place];
}

double select_quantile(std::vector<double>& values, double share) {
  const auto below = static_cast<std::size_t>(share * static_cast<double>(values.size() - 1));
  ranked(values, below);
  if (double* const next = values.data() + below + 1; below + 1 < values.size())
    std::iter_swap(next, std::min_element(next, values.data() + values.size()));
  return quantile(values, share);
}

std::vector<double> thinned(Span<double> values, std::size_t wanted) {
  return column_of(thinned_rows(MatrixView::column_major(values.data(), values.size(), 1), wanted),
                   0);
}

MatrixView thinned_rows(MatrixView table, std::size_t wanted) {
  const std::size_t stride = thinning(table.rows, wanted);
  table.rows = (table.rows + stride - 1) / stride;
  table.row_stride *= static_cast<std::ptrdiff_t>(stride);
  return table;
}

Extent extent_of(Span<double> values) {
  double found[3];
  kernels().extent(values.data(), values.size(), found);
  return {found[0], found[1], found[2] != 0};
}

double normal_cdf(double x) { return 0.5 * std::erfc(-x / std::sqrt(2.0)); }

// The rational approximations of Wichura (1988), which are good to about 1e-16.
double normal_quantile(double probability) {
  using Terms = std::array<double, 8>;
  const auto ratio = [](double x, const Terms& over, const Terms& under) {
    double a = 0, b = 0;
    for (std::size_t k = over.size(); k-- > 0;) {
      a = a * x + over[k];
      b = b * x + under[k];
    }
    return a / b;
  };
  const double centred = probability - 0.5;
  if (std::abs(centred) <= 0.425)
    return centred * ratio(0.180625 - centred * centred,
                           {3.3871328727963666080, 133.14166789178437745, 1971.5909503065514427,
                            13731.693765509461125, 45921.953931549871457, 67265.770927008700853,
                            33430.575583588128105, 2509.0809287301226727},
                           {1, 42.313330701600911252, 687.18700749205790830, 5394.1960214247511077,
                            21213.794301586595867, 39307.895800092710610, 28729.085735721942674,
                            5226.4952788528545610});
  const double tail = centred < 0 ? probability : 1 - probability;
  if (!(tail > 0)) return tail == 0 ? std::copysign(infinity, centred) : not_a_number;
  const double r = std::sqrt(-std::log(tail));
  const double size =
      r <= 5
          ? ratio(r - 1.6,
                  {1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550,
                   3.64784832476320460504, 1.27045825245236838258, 0.241780725177450611770,
                   2.27238449892691845833e-2, 7.74545014278341407640e-4},
                  {1, 2.05319162663775882187, 1.67638483018380384940, 0.689767334985100004550,
                   0.148103976427480074590, 1.51986665636164571966e-2, 5.47593808499534494600e-4,
                   1.05075007164441684324e-9})
          : ratio(r - 5,
                  {6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580,
                   0.296560571828504891230, 2.65321895265761230930e-2, 1.24266094738807843860e-3,
                   2.71155556874348757815e-5, 2.01033439929228813265e-7},
                  {1, 0.599832206555887937690, 0.136929880922735805310, 1.48753612908506148525e-2,
                   7.86869131145613259100e-4, 1.84631831751005468180e-5, 1.42151175831644588870e-7,
                   2.04426310338993978564e-15});
  return std::copysign(size, centred);
}

// The chi-squared tail, which each two more dimensions raise by one term.
double beyond_radius(std::size_t dimensions, double radius) {
  const double squared = radius * radius, bell = std::exp(-squared / 2);
  const bool odd = dimensions % 2;
  double sum = odd ? 2 * normal_cdf(-radius) : 0,
         term = odd ? std::sqrt(2 / pi) * radius * bell : bell;
  for (std::size_t d = odd ? 3 : 2; d <= dimensions; d += 2) {
    sum += term;
    term *= squared / static_cast<double>(d);
  }
  return sum;
}

double radius_beyond(std::size_t dimensions, double probability) {
  if (probability >= 1) return 0;
  if (dimensions == 1) return -normal_quantile(probability / 2);
  double low = std::sqrt(-2 * std::log(probability));  // The answer in two dimensions.
  if (dimensions == 2) return low;
  const auto d = static_cast<double>(dimensions);
  double high = low + std::sqrt(d), radius = high;
  // Newton's method on the tail's logarithm, kept within what is known to hold the root.
  const double scale = std::pow(2, d / 2 - 1) * std::tgamma(d / 2);
  for (int step = 0; step < 100; ++step) {
    const double beyond = beyond_radius(dimensions, radius);
    (beyond > probability ? low : high) = radius;
    const double density = std::pow(radius, d - 1) * std::exp(-radius * radius / 2) / scale;
    const double next = radius + std::log(beyond / probability) * beyond / density;
    if (std::abs(next - radius) < 1e-13 * radius) return next;
    radius = next > low && next < high ? next : (low + high) / 2;
  }
  return radius;
}

}  // namespace contourx::detail

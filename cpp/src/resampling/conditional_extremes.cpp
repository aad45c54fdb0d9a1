#include <algorithm>
#include <cmath>
#include <contourx/peak_models.hpp>

#include "resampling/laplace.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/nelder_mead.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

using detail::require;

// For a given beta the model is a regression of y / x^beta on x^(1 - beta).
std::pair<double, double> fit_one(const std::vector<double>& x, const std::vector<double>& y) {
  const std::size_t n = x.size();
  std::vector<double> logs(n), across(n), along(n);
  for (std::size_t i = 0; i < n; ++i) logs[i] = std::log(x[i]);
  double alpha = 0;
  const auto nll = [&](double beta) {
    for (std::size_t i = 0; i < n; ++i) {
      const double scale = std::exp(-beta * logs[i]);
      across[i] = x[i] * scale;
      along[i] = y[i] * scale;
    }
    for (std::vector<double>* const own : {&across, &along}) {
      const double middle = detail::mean(*own);
      for (double& value : *own) value -= middle;
    }
    alpha = std::clamp(
        detail::dot(across.data(), along.data(), n) / detail::dot(across.data(), across.data(), n),
        -1.0, 1.0);
    for (std::size_t i = 0; i < n; ++i) along[i] -= alpha * across[i];
    return 0.5 * std::log(detail::dot(along.data(), along.data(), n) / static_cast<double>(n) +
                          1e-300) +
           beta * detail::mean(logs);
  };
  const auto within = [](const double* point) { return std::clamp(*point, -1.0, 0.99); };
  double start = -0.8;
  for (int k = -3; k <= 4; ++k) start = nll(0.2 * k) < nll(start) ? 0.2 * k : start;
  const double beta = within(
      detail::minimise([&](const double* point) { return nll(within(point)); }, {start}, "beta")
          .data());
  nll(beta);
  return {alpha, beta};
}

}  // namespace

Matrix detail::smoothed_draws(const Matrix& points, std::size_t n, Random& random) {
  const std::size_t d = points.cols;
  std::vector<double> middle(d);
  for (std::size_t j = 0; j < d; ++j) middle[j] = mean(column_of(points, j));
  Matrix covariance(d, d);
  for (std::size_t i = 0; i < points.rows; ++i)
    for (std::size_t a = 0; a < d; ++a)
      for (std::size_t b = 0; b < d; ++b)
        covariance(a, b) += (points(i, a) - middle[a]) * (points(i, b) - middle[b]);
  for (double& value : covariance.values) value /= static_cast<double>(points.rows - 1);
  Matrix draws = random.correlated(covariance, n);
  const std::vector<std::size_t> rows = random.integers(points.rows, n);
  const double width = silverman(points.rows, d), shrink = std::hypot(1, width);
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < d; ++j)
      draws(i, j) = middle[j] + (points(rows[i], j) - middle[j] + width * draws(i, j)) / shrink;
  return draws;
}

ConditionalExtremes ConditionalExtremes::fit(Span<double> x, MatrixView y, double exceedance) {
  const detail::UsualArithmetic usual;
  require(y.rows == x.size(), "y has ", y.rows, " rows, but there are ", x.size(), " values of x.");
  require(exceedance > 0 && exceedance < 0.5, "exceedance is ", exceedance,
          "; it must be between 0 and 0.5.");
  ConditionalExtremes model{{}, {}, detail::laplace_level(exceedance), Matrix(0, y.cols)};
  std::vector<double> high;
  for (std::size_t i = 0; i < x.size(); ++i) {
    double sum = x[i];
    for (std::size_t j = 0; j < y.cols; ++j) sum += y(i, j);
    if (!(x[i] > model.threshold && std::isfinite(sum))) continue;
    high.push_back(x[i]);
    for (std::size_t j = 0; j < y.cols; ++j) model.residuals.values.push_back(y(i, j));
  }
  require((model.residuals.rows = high.size()) >= detail::least_peaks, high.size(),
          " values of x exceed ", model.threshold, "; at least ", detail::least_peaks,
          " are needed. Give more, on Laplace margins, or raise exceedance.");
  for (std::size_t j = 0; j < y.cols; ++j) {
    const auto [alpha, beta] = fit_one(high, detail::column_of(model.residuals, j));
    model.alpha.push_back(alpha);
    model.beta.push_back(beta);
    for (std::size_t i = 0; i < high.size(); ++i)
      model.residuals(i, j) = (model.residuals(i, j) - alpha * high[i]) / std::pow(high[i], beta);
  }
  return model;
}

Matrix ConditionalExtremes::sample(Span<double> x, Random& random) const {
  const detail::UsualArithmetic usual;
  require(alpha.size() == residuals.cols && beta.size() == residuals.cols && residuals.rows > 1,
          "the conditional model is incomplete.");
  for (const double own : x)
    require(own >= threshold, "the model holds only for x above ", threshold, ", not ", own, ".");
  Matrix y = detail::smoothed_draws(residuals, x.size(), random);
  for (std::size_t i = 0; i < y.rows; ++i)
    for (std::size_t j = 0; j < y.cols; ++j)
      y(i, j) = alpha[j] * x[i] + std::pow(x[i], beta[j]) * y(i, j);
  return y;
}

}  // namespace contourx

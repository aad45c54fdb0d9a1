#include "support/random.hpp"

#include <cmath>
#include <contourx/random.hpp>
#include <numeric>

#include "support/numbers.hpp"
#include "support/symmetric.hpp"

namespace contourx {
namespace {

template <class Draw>
auto many(std::size_t n, Draw draw) {
  std::vector<decltype(draw())> values(n);
  for (auto& value : values) value = draw();
  return values;
}

}  // namespace

Random::Random(std::uint64_t seed) : state_(detail::scramble(seed + 1)) {}

double Random::next() {
  return (static_cast<double>(detail::scramble(++state_) >> 12) + 0.5) * 0x1p-52;
}

std::vector<double> Random::uniform(std::size_t n) {
  return many(n, [&] { return next(); });
}

std::vector<double> Random::normal(std::size_t n) {
  return many(n, [&] {
    const double radius = std::sqrt(-2 * std::log(next()));
    return radius * std::cos(2 * detail::pi * next());
  });
}

std::vector<double> Random::exponential(std::size_t n) {
  return many(n, [&] { return -std::log(next()); });
}

std::vector<double> Random::laplace(std::size_t n) {
  return many(n, [&] {
    const double u = next();
    return u < 0.5 ? std::log(2 * u) : -std::log(2 - 2 * u);
  });
}

std::vector<std::size_t> Random::integers(std::size_t below, std::size_t n) {
  return many(n, [&] { return static_cast<std::size_t>(next() * static_cast<double>(below)); });
}

std::vector<std::size_t> Random::permutation(std::size_t n) {
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t i = n; i > 1; --i)
    std::swap(order[i - 1], order[static_cast<std::size_t>(next() * static_cast<double>(i))]);
  return order;
}

// Its callers draw that many numbers anyway, so counting arrivals costs them little.
std::size_t Random::poisson(double mean) {
  std::size_t count = 0;
  for (double time = -std::log(next()); time < mean; time -= std::log(next())) ++count;
  return count;
}

Matrix Random::correlated(const Matrix& covariance, std::size_t n) {
  const std::size_t d = covariance.rows;
  const detail::Eigen eigen = detail::eigen_of(covariance);
  const std::vector<double> plain = normal(n * d);
  Matrix rows(n, d);
  for (std::size_t k = 0; k < d; ++k) {
    const double size = std::sqrt(std::abs(eigen.values[k]));
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < d; ++j)
        rows(i, j) += size * plain[i * d + k] * eigen.vectors(k, j);
  }
  return rows;
}

}  // namespace contourx

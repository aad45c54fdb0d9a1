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

struct Wide {
  std::uint64_t high, low;
};

// a b + c, to 128 bits.
Wide multiply_add(Wide a, Wide b, Wide c) {
  constexpr std::uint64_t half = 0xffffffff;
  const std::uint64_t a0 = a.low & half, a1 = a.low >> 32, b0 = b.low & half, b1 = b.low >> 32;
  const std::uint64_t middle = a1 * b0 + (a0 * b0 >> 32), other = a0 * b1 + (middle & half);
  const std::uint64_t carried = a1 * b1 + (middle >> 32) + (other >> 32),
                      low = a.low * b.low + c.low;
  return {carried + a.high * b.low + a.low * b.high + c.high + (low < c.low), low};
}

}  // namespace

std::vector<double> detail::fixed_uniform(std::size_t n) {
  constexpr Wide multiplier{0x2360ed051fc65da4, 0x4385df649fccf645},
      increment{0x418ddadb3af71a82, 0x588133bc447873a9};
  Wide state{0x1aa1b5345996452d, 0x9585eb7a69561e3};
  return many(n, [&] {
    state = multiply_add(state, multiplier, increment);
    const std::uint64_t folded = state.high ^ state.low, turn = state.high >> 58;
    return static_cast<double>((folded >> turn | folded << (64 - turn) % 64) >> 11) * 0x1p-53;
  });
}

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

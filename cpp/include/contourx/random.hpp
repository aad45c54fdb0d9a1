// Random numbers that are the same on every platform. Override the methods to supply your own.
#pragma once

#include <contourx/views.hpp>
#include <cstdint>

namespace contourx {

class Random {
 public:
  explicit Random(std::uint64_t seed = 0);
  virtual ~Random() = default;

  virtual std::vector<double> uniform(std::size_t n);  ///< In [0, 1).
  virtual std::vector<double> normal(std::size_t n);
  virtual std::vector<double> exponential(std::size_t n);
  virtual std::vector<double> laplace(std::size_t n);
  virtual std::vector<std::size_t> integers(std::size_t below, std::size_t n);
  virtual std::vector<std::size_t> permutation(std::size_t n);
  virtual std::size_t poisson(double mean);
  /// n rows of normal numbers with a mean of zero.
  virtual Matrix correlated(const Matrix& covariance, std::size_t n);

 private:
  double next();  // In (0, 1).
  std::uint64_t state_;
};

}  // namespace contourx

#pragma once

#include "convert.hpp"

// NumPy's generator, so that a seed means the same in every release.
class NumpyRandom : public cx::Random {
 public:
  explicit NumpyRandom(py::object generator) : generator_(std::move(generator)) {}

  std::vector<double> uniform(std::size_t n) override { return drawn<double>("random", n); }
  std::vector<double> normal(std::size_t n) override { return drawn<double>("standard_normal", n); }
  std::vector<double> exponential(std::size_t n) override {
    return drawn<double>("standard_exponential", n);
  }
  std::vector<double> laplace(std::size_t n) override { return drawn<double>("laplace", 0, 1, n); }
  std::vector<std::size_t> integers(std::size_t below, std::size_t n) override {
    return drawn<std::size_t>("integers", 0, below, n);
  }
  std::vector<std::size_t> permutation(std::size_t n) override {
    return drawn<std::size_t>("permutation", n);
  }
  std::size_t poisson(double mean) override {
    const py::gil_scoped_acquire gil;
    return generator_.attr("poisson")(mean).cast<std::size_t>();
  }
  // The signs of NumPy's eigenvectors are part of what a seed means.
  cx::Matrix correlated(const cx::Matrix& covariance, std::size_t n) override {
    const std::size_t d = covariance.rows;
    cx::Matrix factors, rows(n, d);
    {
      const py::gil_scoped_acquire gil;
      const py::tuple eigen = py::module_::import("numpy.linalg").attr("eigh")(copied(covariance));
      const std::vector<double> values = copy(eigen[0].cast<Vector>());
      factors = cx::Matrix(view(eigen[1].cast<Table>()));
      for (std::size_t k = 0; k < d * d; ++k)
        factors.values[k] *= std::sqrt(std::abs(values[k % d]));
    }
    const std::vector<double> plain = normal(n * d);
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < d; ++j)
        for (std::size_t k = 0; k < d; ++k) rows(i, j) += plain[i * d + k] * factors(j, k);
    return rows;
  }

 private:
  template <class T, class... Arguments>
  std::vector<T> drawn(const char* name, Arguments... arguments) {
    const py::gil_scoped_acquire gil;
    return copy(generator_.attr(name)(arguments...).template cast<Flat<T>>());
  }

  py::object generator_;
};

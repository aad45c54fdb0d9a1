// A joint distribution of your own, and its 25-year contours by four methods. It prints the largest
// Hs and Tz of each. The model is that of Vanem and Bitner-Gregersen (2012).
//   published_model <hours of one sea state>
#include <algorithm>
#include <cmath>
#include <contourx/contourx.hpp>
#include <cstdio>
#include <cstdlib>

namespace cx = contourx;

// Hs follows a translated Weibull distribution, and Tz a lognormal one that depends on Hs.
class NorthAtlantic : public cx::JointDistribution {
 public:
  std::size_t dimensions() const override { return 2; }

  std::vector<double> density(cx::MatrixView states) const override {
    const double root_two_pi = 2.5066282746310002;
    std::vector<double> densities(states.rows);
    for (std::size_t i = 0; i < states.rows; ++i) {
      const double hs = states(i, 0), tz = states(i, 1);
      if (hs <= location || tz <= 0) continue;
      const double power = std::pow((hs - location) / scale, shape);
      const double score = (std::log(tz) - mu(hs)) / sigma(hs);
      const double of_hs = shape / (hs - location) * power * std::exp(-power);
      const double of_tz = std::exp(-score * score / 2) / (tz * sigma(hs) * root_two_pi);
      densities[i] = of_hs * of_tz;
    }
    return densities;
  }

  cx::Matrix from_normal(cx::MatrixView normal) const override {
    cx::Matrix states(normal.rows, 2);
    for (std::size_t i = 0; i < normal.rows; ++i) {
      const double beyond = std::erfc(normal(i, 0) / std::sqrt(2.0)) / 2;
      const double hs = location + scale * std::pow(-std::log(beyond), 1 / shape);
      states(i, 0) = hs;
      states(i, 1) = std::exp(mu(hs) + sigma(hs) * normal(i, 1));
    }
    return states;
  }

 private:
  static constexpr double scale = 2.776, shape = 1.471, location = 0.8888;
  static double mu(double hs) { return 0.1 + 1.489 * std::pow(hs, 0.1901); }
  static double sigma(double hs) { return 0.04 + 0.1748 * std::exp(-0.2243 * hs); }
};

void print_largest(const char* method, const cx::Matrix& states) {
  double hs = 0, tz = 0;
  for (std::size_t i = 0; i < states.rows; ++i) {
    hs = std::max(hs, states(i, 0));
    tz = std::max(tz, states(i, 1));
  }
  std::printf("%s %.12g %.12g\n", method, hs, tz);
}

int main(int count, char** arguments) {
  try {
    const NorthAtlantic model;
    const double alpha = cx::exceedance_probability(25, count > 1 ? std::atof(arguments[1]) : 3);
    print_largest("iform", cx::iform(model, alpha).boundary.vertices);
    print_largest("isorm", cx::isorm(model, alpha).boundary.vertices);
    print_largest("highest_density", cx::highest_density(model, alpha).boundary.vertices);
    print_largest("direct_sampling", cx::direct_sampling(model, alpha).contour().vertices());
  } catch (const cx::InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}

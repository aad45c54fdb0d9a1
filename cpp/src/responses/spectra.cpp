#include <algorithm>
#include <cmath>
#include <contourx/spectra.hpp>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

using detail::require;

// The spectrum's form, at a frequency in units of the peak's.
double form(double x, double log_gamma) {
  if (x < 0.3) return 0;
  const double fourth = 1 / (x * x * x * x), off = (x - 1) / (x < 1 ? 0.07 : 0.09);
  const double peak = std::abs(off) < 8 ? log_gamma * std::exp(-off * off / 2) : 0;
  return fourth / x * std::exp(peak - 1.25 * fourth);
}

double moment(int order, double gamma) {
  require(gamma >= 1 && gamma <= 20, "gamma is ", gamma,
          "; it must lie between 1 and 20. 3.3 is usual.");
  constexpr double step = 1e-3;
  double sum = 0;
  for (int k = -1200; k < 10000; ++k) {
    const double x = std::exp(k * step);
    sum += form(x, std::log(gamma)) * std::pow(x, order + 1) * step;
  }
  return sum;
}

}  // namespace

double wave_number(double frequency, double depth) {
  if (!(depth > 0)) require(false, "the depth is ", depth, " m; it must be positive.");
  const double deep = frequency * frequency / detail::gravity, y = deep * depth;
  if (!(y < 20 && y > 0)) return deep;
  // Newton's method on x tanh x = y, from Eckart's (1952) approximation, which is within 5%.
  double x = y / std::sqrt(std::tanh(y));
  for (int step = 0; step < 3; ++step) {
    const double t = std::tanh(x);
    x -= (x * t - y) / (t + x * (1 - t * t));
  }
  return x / depth;
}

PeriodRatios period_ratios(double gamma) {
  const detail::UsualArithmetic usual;
  const double m0 = moment(0, gamma);
  return {std::sqrt(m0 / moment(2, gamma)), m0 / moment(1, gamma), moment(-1, gamma) / m0};
}

ResponseMoments response_moments(Span<double> frequencies, MatrixView amplitudes, double gamma,
                                 Span<double> peak_periods) {
  const detail::UsualArithmetic usual;
  const std::size_t n = frequencies.size(), headings = amplitudes.cols;
  require(n >= 2 && amplitudes.rows == n, "there are ", n, " frequencies and ", amplitudes.rows,
          " rows of amplitudes. Give two or more, with a row for each.");
  for (std::size_t i = 0; i < n; ++i)
    require(frequencies[i] >= 0 && frequencies[i] < detail::infinity &&
                (i == 0 || frequencies[i] > frequencies[i - 1]),
            "frequency ", i, " is ", frequencies[i], "; they must rise from zero or above.");
  const double area = 16 * moment(0, gamma), log_gamma = std::log(gamma);
  ResponseMoments found{Matrix(peak_periods.size(), headings),
                        Matrix(peak_periods.size(), headings)};
  for (std::size_t p = 0; p < peak_periods.size(); ++p) {
    require(peak_periods[p] > 0, "a peak period is ", peak_periods[p], "; it must be positive.");
    const double peak = 2 * detail::pi / peak_periods[p];
    for (std::size_t i = 0; i + 1 < n; ++i) {
      // The squared amplitude is a parabola here, so three sums serve every heading.
      const double low = frequencies[i], width = frequencies[i + 1] - low;
      const double fine = 0.01 * std::max(low, peak);
      const int steps = static_cast<int>(std::clamp(width / fine, 4.0, 1e4)) + 1;
      double sums[2][3] = {};
      for (int k = 0; k < 2 * steps; ++k) {
        const double t = (k / 2 + 0.5 + (k % 2 - 0.5) / std::sqrt(3.0)) / steps,
                     w = low + t * width;
        const double energy = form(w / peak, log_gamma) * width / (2 * steps * peak * area);
        const double parts[3] = {(1 - t) * (1 - t), 2 * t * (1 - t), t * t};
        for (int part = 0; part < 3; ++part) {
          sums[0][part] += energy * parts[part];
          sums[1][part] += energy * parts[part] * w * w;
        }
      }
      for (std::size_t h = 0; h < headings; ++h) {
        const double a = amplitudes(i, h), b = amplitudes(i + 1, h),
                     products[3] = {a * a, a * b, b * b};
        found.m0(p, h) += detail::dot(sums[0], products, 3);
        found.m2(p, h) += detail::dot(sums[1], products, 3);
      }
    }
  }
  return found;
}

}  // namespace contourx

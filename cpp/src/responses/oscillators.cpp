#include "responses/oscillators.hpp"

#include <algorithm>
#include <contourx/spectra.hpp>

#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

constexpr double damping = 0.02, first_log_period = 0, last_log_period = 3.6;
constexpr std::size_t periods = 181, frequencies = 400;

std::vector<double> exponentials(std::vector<double> values) {
  for (double& value : values) value = std::exp(value);
  return values;
}

}  // namespace

Oscillators::Oscillators() : table_(periods) {
  const std::vector<double> radians = exponentials(evenly(-2, 2.2, frequencies));
  Matrix amplitudes(frequencies, hertz.size());
  for (std::size_t i = 0; i < frequencies; ++i)
    for (std::size_t j = 0; j < hertz.size(); ++j) {
      const double ratio = radians[i] / (2 * pi * hertz[j]);
      amplitudes(i, j) = 1 / std::hypot(1 - ratio * ratio, 2 * damping * ratio);
    }
  const auto [m0, m2] = response_moments(
      radians, amplitudes, 1, exponentials(evenly(first_log_period, last_log_period, periods)));
  for (std::size_t p = 0; p < periods; ++p)
    for (std::size_t k = 0; k < count; ++k)
      table_[p][k] = std::pow(m0(p, k / 3), (slope(k) - 1) / 2) * std::sqrt(m2(p, k / 3));
}

Oscillators::Damages Oscillators::operator()(double log_hs, double log_period) const {
  const double share = (log_period - first_log_period) / (last_log_period - first_log_period),
               place = std::clamp(share, 0.0, 1.0) * (periods - 1);
  const std::size_t row = std::min(static_cast<std::size_t>(place), periods - 2);
  const double onward = place - static_cast<double>(row), hs = std::exp(log_hs),
               cube = hs * hs * hs;
  const double powers[3] = {cube, cube * hs, cube * hs * hs};
  Damages damages;
  for (std::size_t k = 0; k < count; ++k)
    damages[k] = powers[k % 3] * (table_[row][k] + onward * (table_[row + 1][k] - table_[row][k]));
  return damages;
}

}  // namespace contourx::detail

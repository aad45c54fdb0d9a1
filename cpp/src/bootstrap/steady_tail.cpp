#include "bootstrap/steady_tail.hpp"

#include <algorithm>
#include <cmath>

namespace contourx {
namespace {

constexpr double highest_shape = 0.5;

}  // namespace

SteadyTail steady_tail(double threshold, double rate, double scale, double shape) {
  // The estimate's spread goes as 1 + shape, down to -1/2, where that theory ends.
  const double stable = std::log(std::max(1 + shape, 0.5)) + 2 * std::min(shape + 0.5, 0.0);
  return {threshold, std::log(rate), std::log(scale / (1 - std::min(shape, highest_shape))),
          stable};
}

detail::Exceedances detail::exceedances_of(const SteadyTail& tail, ShapeBounds shapes) {
  const auto [threshold, log_rate, log_mean, stable] = tail;
  const double knee = std::log(0.5);
  const double shape =
      std::clamp(std::exp(std::max(stable, knee)) - 1 + std::min(stable - knee, 0.0) / 2,
                 shapes.lower, shapes.upper);
  const double scale = std::exp(log_mean) * (1 - std::min(shape, highest_shape));
  const double rate = std::exp(log_rate);
  return {threshold, rate, {scale, shape}, {}, threshold, rate};
}

double steady_level(const SteadyTail& tail, double period, ShapeBounds shapes) {
  return detail::exceedances_of(tail, shapes).level_at(period);
}

ShapeBounds relaxed(ShapeBounds bounds) {
  return {bounds.lower,
          bounds.lower == bounds.upper ? bounds.upper : std::max(bounds.upper, highest_shape)};
}

}  // namespace contourx

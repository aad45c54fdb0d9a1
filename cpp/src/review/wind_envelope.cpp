#include <algorithm>
#include <cmath>
#include <contourx/review.hpp>

#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/statistics.hpp"

namespace contourx {

WindEnvelope WindEnvelope::of(const Series& series) {
  const detail::UsualArithmetic usual;
  constexpr std::size_t steps = 32;
  const auto winds = series.variables().of(Quantity::wind_speed),
             heights = series.variables().of(Quantity::wave_height);
  if (winds.size() != 1 || heights.size() != 1 || !(series.largest(winds[0]) > 0)) return {};
  const Span<double> wind = series.column(winds[0]), hs = series.column(heights[0]);
  const double per_step = steps / series.largest(winds[0]);
  WindEnvelope found{{}, std::vector<double>(steps + 1), series.years()};
  double* const heights_by_step = found.heights.data();
  for (std::size_t row = 0; row < wind.size(); ++row) {
    double& highest = heights_by_step[static_cast<int>(std::max(wind[row] * per_step, 0.0))];
    if (hs[row] > highest) highest = hs[row];  // Seldom, so no row waits for the one before.
  }
  for (std::size_t k = 0; k <= steps; ++k) {
    found.winds.push_back(static_cast<double>(k) / per_step);
    found.heights[k] = std::max(found.heights[k], found.heights[k - (k > 0)]);
  }
  return found;
}

std::optional<Doubt> WindEnvelope::bridged(Span<double> at, Span<double> contour,
                                           double return_period) const {
  const detail::UsualArithmetic usual;
  detail::require(at.size() == contour.size() && winds.size() == heights.size(),
                  "each wind needs one Hs.");
  if (winds.empty() || !(years > 0)) return std::nullopt;
  // A contour may lie above the record, and more so if it is rarer than the record is long.
  const double allowed = 1.25 + 0.1 * std::log(std::max(return_period / years, 1.0));
  std::optional<Doubt> worst;
  for (std::size_t k = 0; k < at.size(); ++k) {
    if (!(at[k] <= winds.back())) continue;
    const double seen = detail::interpolate(at[k], winds, heights), ratio = contour[k] / seen;
    if (!(seen > 0 && ratio > (worst ? worst->value : allowed))) continue;
    worst = detail::doubt(
        Doubt::Kind::bridged, 0, ratio,
        detail::message("at a wind of ", at[k], " the contour has Hs = ", contour[k],
                        ", where the record reaches only ", seen,
                        ". A convex contour bridges the hollow between swell and storm."),
        "Use the wind's curve as the space.", allowed);
  }
  return worst;
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/space.hpp>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

constexpr std::size_t knots = 25, fewest_in_a_bin = 20;
// In steps. The spread is known less well than the median, so it is smoothed more.
constexpr double median_width = 1.2, spread_width = 3;

struct Bin {
  double place, weight, median, log_spread;
};

// A straight line through the bins near a knot. The weights fall slowly enough to span a gap.
double smoothed(const std::vector<Bin>& bins, double Bin::* value, double knot, double width) {
  double total = 0, x = 0, y = 0, xx = 0, xy = 0;
  for (const Bin& bin : bins) {
    const double away = bin.place - knot;
    const double weight = bin.weight * (std::exp(-away * away / (2 * width * width)) + 1e-9);
    total += weight;
    x += weight * away;
    y += weight * bin.*value;
    xx += weight * away * away;
    xy += weight * away * bin.*value;
  }
  return (xx * y - x * xy) / (total * xx - x * x);
}

double between(const std::vector<double>& values, double place) {
  const double below = std::min(std::floor(place), static_cast<double>(values.size() - 2));
  const auto k = static_cast<std::size_t>(below);
  return values[k] + (place - below) * (values[k + 1] - values[k]);
}

}  // namespace

WindCurve WindCurve::fit(Span<double> winds, Span<double> heights) {
  const detail::UsualArithmetic usual;
  detail::require(winds.size() == heights.size(), "each wind needs one Hs.");
  std::vector<double> known, roots;
  for (std::size_t i = 0; i < winds.size(); ++i) {
    detail::require(!(winds[i] < 0), "a wind speed is ", winds[i], ". Set negative ones to NaN.");
    if (!(std::isfinite(winds[i] + heights[i]) && heights[i] >= 0)) continue;
    known.push_back(winds[i]);
    roots.push_back(std::sqrt(heights[i]));
  }
  const char* const too_few =
      "the wind takes too few values for Hs to follow it. Use another space.";
  detail::require(known.size() >= fewest_in_a_bin, too_few);
  std::vector<double> ranked = known;
  WindCurve curve{detail::select_quantile(ranked, 0.9995) / (knots - 1), {}, {}};
  detail::require(curve.step > 0, too_few);

  std::vector<std::vector<double>> members(knots + 1);
  std::vector<double> places(knots + 1);
  for (std::size_t i = 0; i < known.size(); ++i) {
    const double place = known[i] / curve.step;
    const auto k = static_cast<std::size_t>(std::min(place + 0.5, double{knots}));
    members[k].push_back(roots[i]);
    places[k] += place;
  }
  // A design looks at the high side, so the spread is that from the median up.
  const double least_spread = 0.02 * detail::deviation(roots);
  std::vector<Bin> bins;
  for (std::size_t k = 0; k <= knots; ++k) {
    if (members[k].size() < fewest_in_a_bin) continue;
    const auto count = static_cast<double>(members[k].size());
    const double median = detail::select_quantile(members[k], 0.5);
    const double spread = detail::select_quantile(members[k], 0.95) - median;
    bins.push_back({places[k] / count, std::sqrt(count), median, std::log(spread + least_spread)});
  }
  detail::require(bins.size() >= 3 && least_spread > 0, too_few);
  for (std::size_t k = 0; k < knots; ++k) {
    const auto knot = static_cast<double>(k);
    const double within = std::clamp(knot, bins.front().place, bins.back().place);
    curve.medians.push_back(smoothed(bins, &Bin::median, knot, median_width));
    curve.spreads.push_back(std::exp(smoothed(bins, &Bin::log_spread, within, spread_width)));
  }
  curve.medians.back() = std::max(curve.medians.back(), curve.medians[knots - 2]);
  return curve;
}

double WindCurve::median_at(double wind) const {
  return between(medians, wind > 0 ? wind / step : 0);
}

double WindCurve::spread_at(double wind) const {
  return between(spreads,
                 std::min(wind > 0 ? wind / step : 0, static_cast<double>(spreads.size() - 1)));
}

}  // namespace contourx

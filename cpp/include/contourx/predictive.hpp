// The predictive tail of excesses over a threshold. A fitted tail treats its parameters as known,
// so its levels are exceeded more often than promised. This one averages the generalised Pareto
// exceedance probability over their posterior, with a normal prior on the shape and a flat one on
// the logarithm of the scale.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/gp.hpp>
#include <contourx/views.hpp>

namespace contourx {

struct ShapePrior {
  double mean = 0;
  double deviation = 0.18;
};

/// A curve is the excess that one in exp(curve_knot(j)) exceedances is above, for each of these j.
/// It is straight between its knots, and grows geometrically beyond the last.
inline constexpr std::size_t curve_knots = 24;
double curve_knot(std::size_t j);

struct PredictiveTail {
  GpFit mean;  ///< The posterior means of the scale and the shape, which sit on no bound.
  std::vector<double> curve;
};

/// Throws InputError for excesses that fit_gp would refuse, or a bad prior.
PredictiveTail fit_predictive(Span<double> excesses, ShapePrior prior = {});

/// Quantiles of the posterior of the excess that one in `events` exceedances is above. The median
/// is a best estimate, which the predictive curve lies above.
std::vector<double> level_quantiles(Span<double> excesses, ShapePrior prior, double events,
                                    Span<double> probabilities);

/// The excess that one in `events` exceedances is above, for `events` of at least 1.
double curve_level(Span<double> curve, double events);

/// The inverse of curve_level. It is finite for any finite excess.
double curve_events(Span<double> curve, double excess);

/// Each row of `values` belongs to a unit direction, and becomes a mean over its neighbours:
///   sum(w * value) / sum(w * cos(angle)), with w = exp((cos(angle) - 1) / width^2).
/// The cosines keep the mean from shrinking a convex body. The width is in degrees, up to 20.
Matrix smooth_over_directions(MatrixView directions, MatrixView values, double width,
                              const Execution& execution = {});

}  // namespace contourx

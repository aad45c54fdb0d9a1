// The generalised Pareto (GP) distribution of excesses y over a threshold:
//   P(Y > y) = (1 + shape * y / scale)^(-1 / shape), or exp(-y / scale) where shape = 0.
#pragma once

#include <contourx/views.hpp>

namespace contourx {

/// A closed interval. Below -1 the likelihood has no maximum. The upper bound may be infinite.
struct ShapeBounds {
  double lower = -1.0;
  double upper = 0.0;
};

enum class Bound : signed char { lower = -1, none = 0, upper = 1 };

struct GpFit {
  double scale = 0;
  double shape = 0;
  double nll = 0;             ///< Negative log-likelihood.
  Bound bound = Bound::none;  ///< The bound on which the shape sits.
};

/// Maximum likelihood within the bounds, by Nelder-Mead from the moments. A hundred excesses
/// or more, whose shape is moderate and bounded by 1 or less, need only Newton's method.
/// Throws InputError for fewer than two excesses, one that is negative or not finite, or bad
/// bounds.
GpFit fit_gp(Span<double> excesses, ShapeBounds bounds = {});

/// The Cramer-von Mises distance between the excesses and a fit. Smaller is better.
double gp_misfit(Span<double> excesses, const GpFit& fit);

/// The excess that is exceeded by one in `events` exceedances.
double gp_level(double scale, double shape, double events);

/// The inverse of gp_level: 1 / P(Y > excess), infinite beyond the upper end point.
double gp_events(double scale, double shape, double excess);

}  // namespace contourx

// How often one population's storms exceed a level in one direction, and the level at which the
// rates of several populations add up.
#pragma once

#include <contourx/direct_iform.hpp>

namespace contourx::detail {

struct Exceedances {
  double threshold = 0, rate = 0;  ///< Rates are for a year.
  GpFit gp;
  Span<double> curve = {};  ///< If there is one, it stands for `gp`.
  /// Under the threshold, the rate grows geometrically to that of all peaks at the lowest of them.
  double lowest = 0, peak_rate = 0;

  double rate_above(double level) const;
  /// At least the threshold.
  double level_at(double return_period) const;
};

/// The largest population's, and then those of the others that have a tail in this direction.
std::vector<Exceedances> exceedances_of(const DirectIform& fit, std::size_t direction);

double rate_above(const DirectIform& fit, std::size_t direction, double level);

/// At least the first population's threshold.
double level_at(const std::vector<Exceedances>& populations, double return_period);

}  // namespace contourx::detail

// Whether a bound on the shape holds a tail down.
#pragma once

#include <algorithm>
#include <contourx/gp.hpp>

#include "record/wording.hpp"

namespace contourx::detail {

/// For a fit that sits on its upper bound, the larger shape that the excesses clearly ask for.
inline std::optional<double> shape_asked_for(Span<double> excesses, const GpFit& held,
                                             ShapeBounds bounds) {
  // Twice the gain in log-likelihood that a tail on its bound reaches in one record of a hundred.
  constexpr double clear_gain = 5.41;
  if (held.bound != Bound::upper || bounds.lower == bounds.upper) return std::nullopt;
  const GpFit free = fit_gp(excesses, {bounds.upper, std::max(bounds.upper, 1.0)});
  if (2 * (held.nll - free.nll) > clear_gain) return free.shape;
  return std::nullopt;
}

inline Doubt capped_doubt(const std::string& what, std::size_t column, double upper, double asked,
                          const std::string& remedy) {
  return doubt(Doubt::Kind::capped, column, upper,
               message("the tail of ", what, " is held at a shape of ", digits(upper, 6),
                       ", but its peaks clearly ask for ", decimals(asked, 2),
                       ", as where hurricanes occur. So its return values are too low."),
               remedy, asked);
}

}  // namespace contourx::detail

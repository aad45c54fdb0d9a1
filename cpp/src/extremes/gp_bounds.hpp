#pragma once

#include <contourx/predictive.hpp>

namespace contourx::detail {

/// Throws InputError for bounds that fit_gp would refuse, so that callers can refuse early.
void check(ShapeBounds bounds);
void check(ShapePrior prior);

}  // namespace contourx::detail

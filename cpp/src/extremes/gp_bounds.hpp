#pragma once

#include <contourx/gp.hpp>

namespace contourx::detail {

/// Throws InputError for bounds that fit_gp would refuse, so that callers can refuse early.
void check(ShapeBounds bounds);

}  // namespace contourx::detail

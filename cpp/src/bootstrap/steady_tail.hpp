#pragma once

#include <contourx/bootstrap.hpp>

#include "direct_iform/exceedances.hpp"

namespace contourx::detail {

/// The inverse of steady_tail, with the shape held within bounds.
Exceedances exceedances_of(const SteadyTail& tail, ShapeBounds shapes);

}  // namespace contourx::detail

#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>

namespace contourx::detail {

/// For each direction, the level that `rank` of the states' projections exceed, interpolated
/// between neighbours. This is the work of direct sampling.
std::vector<double> projected_levels(MatrixView states, MatrixView directions, double rank,
                                     const Execution& execution);

}  // namespace contourx::detail

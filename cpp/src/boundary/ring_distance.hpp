#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>

namespace contourx::detail {

/// Each point's distance from closed rings, negative inside by the even-odd rule.
/// A row of `edges` is x0, y0, x1, y1.
std::vector<double> ring_distance(MatrixView edges, MatrixView points, const Execution& execution);

}  // namespace contourx::detail

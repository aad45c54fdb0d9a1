// The largest value of a function on a boundary. A narrow resonance is a thin ridge that passes
// between the corners. So the search starts from points close together all along the outlines, and
// then tries ever smaller random steps from the best.
#pragma once

#include <contourx/polytope.hpp>

namespace contourx {

/// One value for each row.
using Values = std::function<std::vector<double>(MatrixView points)>;

/// The point of the body's surface at which the function is largest. `corners` are the body's
/// vertices, if they are at hand.
std::vector<double> largest_on(const Polytope& body, const Values& value, MatrixView corners = {},
                               const Execution& execution = {});

/// The same for any region whose level function is negative inside, from points on its boundary.
std::vector<double> largest_on(const Values& level, const Values& value, MatrixView starts);

}  // namespace contourx

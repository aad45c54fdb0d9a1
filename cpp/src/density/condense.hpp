// A large sample as a few weighted nodes, so that a fit passes over the sample only once.
#pragma once

#include <contourx/views.hpp>

namespace contourx::detail {

struct Condensed {
  std::vector<double> nodes;
  Matrix weights;
};

/// Nodes and weights with sum(weight * g(node)) = sum(weights(i, c) * g(positions[i])) for each
/// column c, to about 1e-9, for any g that is smooth between the first and last position.
/// Positions must be ascending. g may be singular at or beyond either end.
Condensed condense(Span<double> positions, MatrixView weights);

}  // namespace contourx::detail

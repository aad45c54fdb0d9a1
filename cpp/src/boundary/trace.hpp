// From the nodes of a grid that lie inside a region to its boundary, in parts.
#pragma once

#include <contourx/model_contours.hpp>

namespace contourx::detail {

/// The boundary's point between each node inside and its neighbour outside, by their flat indices.
using Locate = std::function<Matrix(Span<std::int64_t> inside, Span<std::int64_t> outside)>;

/// `nodes` is row-major, and true inside. Its rim must be outside. Nothing if no node is inside.
std::optional<Boundary> trace_nodes(const bool* nodes, const std::vector<std::size_t>& shape,
                                    const Locate& locate);

}  // namespace contourx::detail

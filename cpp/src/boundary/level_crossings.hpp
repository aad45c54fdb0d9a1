// The boundary of a set of grid nodes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace contourx::detail {

struct Crossings {
  /// Pairs of flat node indices: one inside, then its neighbour outside.
  std::vector<std::int64_t> edges;
  /// In three dimensions, triples of edges that close the surface, anticlockwise from outside.
  std::vector<std::int32_t> triangles;
  /// In three dimensions, a label for each edge that its whole surface shares.
  std::vector<std::int32_t> surfaces;
};

/// `nodes` is row-major, and true inside. Its rim must be outside.
Crossings level_crossings(const bool* nodes, const std::vector<std::size_t>& shape);

}  // namespace contourx::detail

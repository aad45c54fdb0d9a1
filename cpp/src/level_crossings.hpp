// Where a field on a grid passes a level.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace contourx::detail {

struct Crossings {
  /// Pairs of flat node indices: one at or above the level, then its neighbour below it.
  std::vector<std::int64_t> edges;
  /// In three dimensions, triples of edges that close the surface, anticlockwise from outside.
  std::vector<std::int32_t> triangles;
};

/// `field` is row-major. Three dimensions use marching tetrahedra, and others the axes' edges.
Crossings level_crossings(const float* field, const std::vector<std::size_t>& shape, float level);

}  // namespace contourx::detail

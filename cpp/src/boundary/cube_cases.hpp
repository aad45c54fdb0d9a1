// The triangles that part a cube's inside corners from the rest.
#pragma once

#include <array>
#include <vector>

namespace contourx::detail {

/// A corner's bits are its steps along the axes. An edge runs from one, along the axis of a bit.
struct CubeEdge {
  unsigned corner, axis;
};

/// For each set of inside corners, triples of edges. They run anticlockwise from outside, where
/// the highest bit is the first coordinate. Inside corners are joined across a face's diagonal.
using CubeCases = std::array<std::vector<CubeEdge>, 256>;

const CubeCases& cube_cases();

}  // namespace contourx::detail

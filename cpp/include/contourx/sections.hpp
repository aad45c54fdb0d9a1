// Slices and projections of a convex body, from its half-spaces alone.
#pragma once

#include <contourx/polytope.hpp>
#include <contourx/space.hpp>
#include <map>

namespace contourx {

/// Values by column.
using Fixed = std::map<std::size_t, double>;

inline constexpr std::size_t max_projected_dimensions = 4;

/// The part of the body within the planes. Throws InputError if nothing is left.
Polytope cut(const Polytope& body, const Planes& planes);

/// The body in the other columns, or nothing if the slice misses it by more than rounding.
std::optional<Polytope> slice(const Polytope& body, const Fixed& fixed);

/// How far the slice is from missing the body, in spreads. It is negative if it does.
double room_at(const Polytope& body, const Fixed& fixed);

struct Projection {
  Polytope body;
  Matrix vertices;  ///< Anticlockwise in two dimensions.
};

/// The body's shadow on some columns. A hull of its farthest points is grown until the body ends at
/// each of its faces, so the body's own vertices are never needed.
Projection project(const Polytope& body, const std::vector<std::size_t>& columns,
                   const Execution& execution = {});

}  // namespace contourx

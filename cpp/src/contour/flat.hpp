#pragma once

#include <contourx/polytope.hpp>
#include <contourx/space.hpp>

namespace contourx::detail {

/// In spreads. It lets a computed vertex count as inside.
inline constexpr double on_boundary = 1e-9;

/// The body's planes on the flat origin + sum(t_k axes_k), which is in normalised space, as planes
/// in t. Nothing if a plane that is parallel to the flat leaves it out.
std::optional<Planes> planes_on_flat(const Polytope& body, Span<double> origin, const Matrix& axes);

}  // namespace contourx::detail

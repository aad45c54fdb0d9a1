// Well-spread points in a cube, on a sphere and along a ring, in closed form.
#pragma once

#include <contourx/views.hpp>

namespace contourx::detail {

/// n points of the unit cube: evenly spaced in the first column, and by irrational steps in the
/// others. A uniformly random shift makes each of them uniformly random.
Matrix even_points(std::size_t n, Span<double> shift);
/// The same, with one shift for all the columns.
Matrix even_points(std::size_t n, std::size_t columns, double shift = 0.45);

/// A uniform point of the sphere from uniform numbers: one for up to two dimensions, two for three,
/// and otherwise one for each.
void onto_sphere(const double* uniform, std::size_t dimensions, double* point);

/// In two dimensions, anticlockwise from the first axis. Otherwise the ends of the axes come first.
Matrix sphere_points(std::size_t n, std::size_t dimensions);

/// As sphere_points in two dimensions, with exact zeros on the axes.
Matrix circle_directions(std::size_t n);

/// Each corner of a ring, and after it points that part its edge into so many pieces.
Matrix along_ring(MatrixView corners, std::size_t pieces);

}  // namespace contourx::detail

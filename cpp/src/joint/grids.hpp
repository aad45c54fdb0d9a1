// Small things that the work on a distribution's grids shares.
#pragma once

#include <contourx/joint_distribution.hpp>

namespace contourx::detail {

std::size_t points_in(const Axes& axes);
/// Every point of the grid, column after column, with the last axis running fastest.
std::vector<double> grid_columns(const Axes& axes);
Axes centres_of_cells(const Axes& edges);
/// Even nodes along each axis of a box, whose rows are its lower and upper ends.
Axes even_axes(MatrixView box, std::size_t nodes);
/// The most nodes along each axis that keep a grid within so many points.
std::size_t nodes_within(double points, std::size_t dimensions);
/// The least and the largest value of each column, as two rows.
Matrix box_of(MatrixView states);

/// A slab that owns a value for every point, in rows of this length.
DensitySlab whole_slab(std::vector<double> values, std::size_t length);
/// The value at every point of a slab.
std::vector<double> values_of(const DensitySlab& slab, const Axes& axes);
/// The volume of every cell.
std::vector<double> volumes_of(const Axes& edges);
/// The probability of every cell, from the density at its centre.
std::vector<double> masses_of(const JointDistribution& distribution, const Axes& edges);
/// The sums of a grid's values over all axes but one.
std::vector<double> sums_along(Span<double> values, const Axes& edges, std::size_t axis);

/// The states that a distribution gave for so many points. Throws InputError for another shape.
Matrix checked(Matrix states, std::size_t rows, std::size_t dimensions);
std::vector<double> density_at(const JointDistribution& distribution, MatrixView states);

}  // namespace contourx::detail

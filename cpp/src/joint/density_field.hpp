// A distribution's density as its lines are traced, at any states and on a grid.
#pragma once

#include <contourx/histogram.hpp>
#include <contourx/model_contours.hpp>

namespace contourx::detail {

/// The density that stands for a mild state, so that it is inside at any level.
inline constexpr double mild_density = 1e30;

/// The density, raised in the mild region and in the body of a model of the tails.
struct DensityField {
  explicit DensityField(const JointDistribution& of, MildRegion region = {})
      : distribution(of), histogram(dynamic_cast<const Histogram*>(&of)), mild(std::move(region)) {}

  bool is_raised() const {
    return mild.test || !mild.ranges.empty() || distribution.modelled_share() < 1;
  }
  std::vector<double> at(MatrixView states) const;
  /// Without `raised`, the density alone.
  DensitySlab on(const Axes& axes, bool raised = true) const;

  const JointDistribution& distribution;
  const Histogram* histogram;  ///< If it is one. Its lines are those of its smooth density.
  MildRegion mild;
};

/// Throws InputError for a grid that would take too long.
void check_cells(double count);

/// A field on a grid, visited slab by slab. Only a small one is kept between the passes.
DensityGrid grid_of(const DensityField& field, const Axes& edges, bool raised = true);

/// Ends beyond which so little lies that the contour does not feel it.
Matrix whole_box(const JointDistribution& distribution, double probability);

}  // namespace contourx::detail

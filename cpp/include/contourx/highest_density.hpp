// Highest density regions (Haselsteiner et al., 2017): the smallest region that leaves a given
// probability outside it is where the density reaches some level. This is for a density
// function on your own grid. model_contours.hpp draws them for a JointDistribution, and finds the
// grid.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>
#include <cstdint>

namespace contourx {

/// Equal cells between two limits.
struct GridAxis {
  double lower = 0;
  double upper = 0;
  std::size_t cells = 200;
};

struct HighestDensityRegion {
  double density = 0;  ///< A state is inside where the density is at least this.
  Matrix boundary;     ///< Points on the boundary, one in each row, in no order.
  /// In three dimensions, triples of boundary rows that make the surface.
  std::vector<std::int32_t> triangles;
};

/// The region that leaves `probability` outside, by integration over the cells' centres.
///
/// The density is called from several threads at once, unless execution.threads is 1. The grid must
/// reach far enough that the probability beyond it is negligible beside `probability`. Throws
/// InputError if it does not, or if the density is negative, not finite or does not integrate to 1.
HighestDensityRegion highest_density(const std::function<double(const double* state)>& density,
                                     const std::vector<GridAxis>& grid, double probability,
                                     const Execution& execution = {});

}  // namespace contourx

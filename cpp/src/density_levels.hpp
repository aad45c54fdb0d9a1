// How much probability lies below each level of density, gathered without storing the cells.
#pragma once

#include <contourx/views.hpp>

namespace contourx::detail {

class DensityLevels {
 public:
  DensityLevels();

  /// A row of cells whose volumes are size * widths. Throws InputError for an invalid density.
  void add(const double* densities, double size, Span<double> widths);

  double total() const;

  /// The level below which this much probability lies. It is summed from the small side, so it
  /// does not depend on how well the grid resolves the peak.
  double level(double probability) const;

 private:
  std::vector<double> mass_;
};

}  // namespace contourx::detail

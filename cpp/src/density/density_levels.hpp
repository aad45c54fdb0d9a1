// How much probability lies below each level of density, gathered without storing the cells.
#pragma once

#include <contourx/views.hpp>
#include <cstdint>

namespace contourx::detail {

class DensityLevels {
 public:
  DensityLevels();

  /// A row of cells whose densities are scale * line and whose volumes are size * widths. Throws
  /// InputError for an invalid density.
  void add(double scale, const double* line, double size, Span<double> widths);

  /// Rows that share their lines, as those of a chain of conditional distributions do.
  void add(Span<double> scales, Span<double> lines, Span<std::int64_t> line_of_row,
           Span<double> sizes, Span<double> widths);

  double total() const;

  /// The level below which this much probability lies, or NaN if there is less in all.
  double level(double probability) const;

 private:
  std::vector<double> mass_;
};

}  // namespace contourx::detail

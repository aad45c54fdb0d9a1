// The one integration of a density over a grid. The grid is visited slab by slab, and never held.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>
#include <cstdint>
#include <memory>

namespace contourx {

/// The density at the centres of some layers of the first axis. A row of cells runs along the last
/// axis, and is its scale times one of the lines. In a chain of conditional distributions many rows
/// share a line. In one dimension there is one slab, of one row.
struct DensitySlab {
  Span<double> scales;  ///< One for each row.
  Span<double> lines;
  Span<std::int64_t> line_of_row;
  std::shared_ptr<const void> owner = {};  ///< Keeps the values alive.
};

class DensityGrid {
 public:
  using Edges = std::vector<std::vector<double>>;
  /// Gives the layers from `first` to before `last`.
  using Slabs = std::function<DensitySlab(std::size_t first, std::size_t last)>;
  /// The density at each row.
  using Density = std::function<std::vector<double>(MatrixView states)>;

  /// `edges` are those of the cells along each axis, rising.
  DensityGrid(Edges edges, Slabs slabs, std::size_t layers_at_once);

  struct Level {
    double density;  ///< NaN if the grid holds less than the probability.
    double total;    ///< The probability in the whole grid.
  };
  /// The density below which so much probability lies. It is summed from the small side, so it does
  /// not depend on how well the grid resolves the peak. Throws InputError for an invalid density.
  Level level(double probability, const Execution& execution = {}) const;

  /// The nodes are the cells' centres, and around them a rim that lies on the grid's ends.
  std::vector<std::size_t> node_shape() const;
  /// Marks, row-major, the nodes that reach a density. Those of the rim never do.
  void mark_inside(double density, bool* nodes, const Execution& execution = {}) const;

  /// Edges that are finest where the boundary runs along the rows. A whole row of cells passes the
  /// level at once there, which is the main error of the sum.
  Edges refined(double density, std::size_t cells) const;

  /// The boundary's point between each node inside and its neighbour outside.
  Matrix locate(const Density& density, double level, Span<std::int64_t> inside,
                Span<std::int64_t> outside, int halvings) const;

 private:
  template <class Visit>
  void for_each_slab(const Execution& execution, Visit visit) const;

  Edges edges_;
  Slabs slabs_;
  std::size_t layers_at_once_;
};

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/highest_density.hpp>
#include <memory>

#include "boundary/level_crossings.hpp"
#include "density/density_levels.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx {
namespace {

using detail::require;

// The cells' centres, and around them a rim of cells that lie beyond the limits.
struct Nodes {
  explicit Nodes(const std::vector<GridAxis>& axes) : grid(axes) {
    double count = 1;
    for (const GridAxis& axis : grid) {
      require(axis.lower < axis.upper && std::isfinite(axis.upper - axis.lower) && axis.cells >= 4,
              "an axis has ", axis.cells, " cells from ", axis.lower, " to ", axis.upper,
              "; it needs finite, rising limits and at least 4 cells.");
      shape.push_back(axis.cells + 2);
      count *= static_cast<double>(axis.cells) + 2;
      volume *= (axis.upper - axis.lower) / static_cast<double>(axis.cells);
    }
    require(!grid.empty() && count <= 3e8, "the grid has ", count, " cells in ", grid.size(),
            " dimensions; the limit is 3e8. Use fewer.");
    size = static_cast<std::size_t>(count);
  }

  /// Writes a node's state, and says whether it is on the rim.
  bool place(std::size_t node, double* state) const {
    bool rim = false;
    for (std::size_t j = grid.size(); j-- > 0; node /= shape[j]) {
      const std::size_t k = node % shape[j];
      const double share = (static_cast<double>(k) - 0.5) / static_cast<double>(grid[j].cells);
      state[j] = grid[j].lower + share * (grid[j].upper - grid[j].lower);
      rim |= k == 0 || k + 1 == shape[j];
    }
    return rim;
  }

  const std::vector<GridAxis>& grid;
  std::vector<std::size_t> shape;
  std::size_t size = 0;
  double volume = 1;
};

}  // namespace

HighestDensityRegion highest_density(const std::function<double(const double*)>& density,
                                     const std::vector<GridAxis>& grid, double probability,
                                     const Execution& execution) {
  require(probability > 0 && probability < 1, "the probability is ", probability,
          "; it must lie between 0 and 1.");
  const Nodes nodes(grid);
  const std::size_t d = grid.size(), row = nodes.shape.back();
  std::vector<double> values(nodes.size);
  const std::unique_ptr<bool[]> flags(new bool[nodes.size]);
  detail::parallel_ranges(nodes.size, 4096, execution, [&](std::size_t begin, std::size_t end) {
    std::vector<double> state(d);
    for (std::size_t node = begin; node < end; ++node) {
      flags[node] = nodes.place(node, state.data());
      values[node] = density(state.data());
      // Beyond its support a formula may give NaN.
      if (flags[node] && std::isnan(values[node])) values[node] = 0;
    }
  });

  detail::DensityLevels levels;
  const std::vector<double> ones(row, 1.0);
  double rim_mass = 0, rim_peak = 0;
  for (std::size_t node = 0; node < nodes.size; ++node) {
    if (node % row == 0) levels.add(1, &values[node], nodes.volume, ones);
    if (!flags[node]) continue;
    rim_mass += values[node] * nodes.volume;
    rim_peak = std::max(rim_peak, values[node]);
  }
  require(std::abs(levels.total() - 1) < 0.1, "the density integrates to ", levels.total(),
          " on this grid. Normalise it, widen the limits or use more cells.");
  HighestDensityRegion region{levels.level(probability), {}, {}};
  require(rim_peak < region.density && rim_mass < 1e-3 * probability,
          "the grid cannot hold all but ", probability,
          " of the probability: the cells just beyond"
          " it alone hold ",
          rim_mass, ". Widen the limits.");

  for (std::size_t node = 0; node < nodes.size; ++node)
    flags[node] = values[node] >= region.density;
  detail::Crossings found = detail::level_crossings(flags.get(), nodes.shape);
  region.triangles = std::move(found.triangles);
  region.boundary = Matrix(found.edges.size() / 2, d);
  detail::parallel_ranges(
      region.boundary.rows, 256, execution, [&](std::size_t begin, std::size_t end) {
        std::vector<double> outside(d), middle(d);
        for (std::size_t i = begin; i < end; ++i) {
          double* const inside = &region.boundary(i, 0);
          nodes.place(static_cast<std::size_t>(found.edges[2 * i]), inside);
          nodes.place(static_cast<std::size_t>(found.edges[2 * i + 1]), outside.data());
          for (int step = 0; step < 16; ++step) {
            for (std::size_t j = 0; j < d; ++j) middle[j] = 0.5 * (inside[j] + outside[j]);
            const bool within = density(middle.data()) >= region.density;
            std::copy(middle.begin(), middle.end(), within ? inside : outside.data());
          }
        }
      });
  return region;
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/density_grid.hpp>
#include <contourx/highest_density.hpp>
#include <memory>
#include <numeric>

#include "boundary/level_crossings.hpp"
#include "joint/grids.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx {

using detail::require;

HighestDensityRegion highest_density(const std::function<double(const double*)>& density,
                                     const std::vector<GridAxis>& axes, double probability,
                                     const Execution& execution) {
  const detail::UsualArithmetic usual;
  require(probability > 0 && probability < 1, "the probability is ", probability,
          "; it must lie between 0 and 1.");
  // One more cell at each end shows what lies beyond the limits.
  double count = 1, volume = 1;
  for (const GridAxis& axis : axes) {
    require(axis.lower < axis.upper && std::isfinite(axis.upper - axis.lower) && axis.cells >= 4,
            "an axis has ", axis.cells, " cells from ", axis.lower, " to ", axis.upper,
            "; it needs finite, rising limits and at least 4 cells.");
    count *= static_cast<double>(axis.cells) + 2;
    volume *= (axis.upper - axis.lower) / static_cast<double>(axis.cells);
  }
  require(!axes.empty() && count <= 3e8, "the grid has ", count, " cells in ", axes.size(),
          " dimensions; the limit is 3e8. Use fewer.");
  const std::size_t d = axes.size(), length = axes.back().cells + 2;
  const auto place = [&](std::size_t j, double k) {
    return axes[j].lower +
           (k - 1) / static_cast<double>(axes[j].cells) * (axes[j].upper - axes[j].lower);
  };
  DensityGrid::Edges edges(d);
  for (std::size_t j = 0; j < d; ++j)
    for (std::size_t k = 0; k <= axes[j].cells + 2; ++k)
      edges[j].push_back(place(j, static_cast<double>(k)));

  constexpr std::size_t grain = 4096;
  std::vector<double> values(static_cast<std::size_t>(count)), rim_sums(values.size() / grain + 1),
      rim_peaks(rim_sums.size());
  detail::parallel_ranges(values.size(), grain, execution, [&](std::size_t begin, std::size_t end) {
    std::vector<double> state(d);
    for (std::size_t cell = begin; cell < end; ++cell) {
      bool rim = false;
      for (std::size_t j = d, rest = cell; j-- > 0; rest /= axes[j].cells + 2) {
        const std::size_t k = rest % (axes[j].cells + 2);
        state[j] = place(j, static_cast<double>(k) + 0.5);
        rim |= k == 0 || k > axes[j].cells;
      }
      values[cell] = density(state.data());
      if (!rim) continue;
      // Beyond its support a formula may give NaN.
      if (std::isnan(values[cell])) values[cell] = 0;
      rim_sums[begin / grain] += values[cell] * volume;
      rim_peaks[begin / grain] = std::max(rim_peaks[begin / grain], values[cell]);
    }
  });
  const DensitySlab slab = detail::whole_slab(std::move(values), length);
  const DensityGrid grid(edges, [&](std::size_t, std::size_t) { return slab; }, edges[0].size());

  const DensityGrid::Level level = grid.level(probability);
  require(std::abs(level.total - 1) < 0.1 && level.total > probability,
          "the density integrates to ", level.total,
          " on this grid. Normalise it, widen the limits or use more cells.");
  const double rim_mass = std::accumulate(rim_sums.begin(), rim_sums.end(), 0.0);
  require(*std::max_element(rim_peaks.begin(), rim_peaks.end()) < level.density &&
              rim_mass < 1e-3 * probability,
          "the grid cannot hold all but ", probability,
          " of the probability: the cells just beyond it alone hold ", rim_mass,
          ". Widen the limits.");

  const std::vector<std::size_t> shape = grid.node_shape();
  const std::unique_ptr<bool[]> nodes(
      new bool[std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>())]);
  grid.mark_inside(level.density, nodes.get());
  detail::Crossings found = detail::level_crossings(nodes.get(), shape);
  std::vector<std::int64_t> sides[2];
  for (std::size_t k = 0; k < found.edges.size(); ++k) sides[k % 2].push_back(found.edges[k]);
  const auto at_states = [&](MatrixView states) {
    std::vector<double> own(states.rows);
    detail::parallel_ranges(states.rows, grain, detail::quietly(execution),
                            [&](std::size_t begin, std::size_t end) {
                              std::vector<double> state(d);
                              for (std::size_t i = begin; i < end; ++i) {
                                detail::copy_row(states, i, state.data());
                                own[i] = density(state.data());
                              }
                            });
    return own;
  };
  return {level.density, grid.locate(at_states, level.density, sides[0], sides[1], 14),
          std::move(found.triangles)};
}

}  // namespace contourx

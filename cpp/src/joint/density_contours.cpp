// Contours of constant density (Haselsteiner, 2022, chapter 5), and the grids that they need.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "boundary/trace.hpp"
#include "joint/density_field.hpp"
#include "joint/grids.hpp"
#include "joint/target.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::DensityField, detail::grid_of, detail::message, detail::require;

constexpr double most_automatic_cells = 30'000'000, margin_cells = 20;

DensityGrid::Level level_on(const DensityGrid& grid, double probability,
                            const Execution& execution) {
  const DensityGrid::Level level = grid.level(probability, execution);
  require(!std::isnan(level.density), "the grid holds a probability of only ", level.total,
          ". Check the density and the limits.");
  return level;
}

// The boundary is closed along the grid's ends.
ModelContour traced(const DensityField& field, const DensityGrid& grid, double density,
                    std::vector<Doubt> doubts, const Execution& execution) {
  require(density <= detail::mild_density / 2,
          "the mild region leaves too little probability outside it. Make it smaller.");
  field.distribution.check_density(density);
  std::vector<std::size_t> shape = grid.node_shape();
  const std::size_t count =
      std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
  const std::unique_ptr<bool[]> nodes(new bool[count]);
  grid.mark_inside(density, nodes.get(), execution);
  // Fine cells need few halvings before interpolation is as good as exact.
  const int halvings = count < 4'000'000 ? 4 : 1;
  std::optional<Boundary> boundary =
      detail::trace_nodes(nodes.get(), shape, [&](auto inside, auto outside) {
        return grid.locate([&](MatrixView states) { return field.at(states); }, density, inside,
                           outside, halvings);
      });
  require(boundary.has_value(), "the density nowhere reaches ", detail::digits(density, 6),
          ". Choose a lower one.");
  for (std::size_t& length : shape) length -= 2;
  return {std::move(*boundary), std::move(doubts), 0, {}, density, shape};
}

// The caller's cells, inside a coarse margin that counts what lies beyond them.
std::vector<double> edges_with_margin(double low, double size, std::size_t cells, double first,
                                      double last) {
  const auto margin = [&](double room) {
    const double extra = room > 1e-9 * size ? std::min(margin_cells, std::ceil(room / size)) : 0;
    std::vector<double> offsets;
    for (double k = 1; k <= extra; ++k) offsets.push_back(room * std::pow(k / extra, 1.5));
    return offsets;
  };
  std::vector<double> edges;
  for (const double offset : margin(low - first)) edges.insert(edges.begin(), low - offset);
  for (std::size_t k = 0; k <= cells; ++k) edges.push_back(low + size * static_cast<double>(k));
  const double end = edges.back();
  for (const double offset : margin(last - end)) edges.push_back(end + offset);
  return edges;
}

Axes chosen_edges(const std::vector<GridChoice>& choices, const Matrix& limits, const Matrix& box) {
  const std::size_t d = choices.size(),
                    usual = std::min<std::size_t>(400, detail::nodes_within(8e6, d));
  std::vector<double> counts;
  for (std::size_t j = 0; j < d; ++j) {
    const GridChoice& choice = choices[j];
    require(!(choice.cell_size && choice.cells),
            "give a variable either cell_size or cells, not both.");
    require(choice.cell_size.value_or(1) > 0 && std::isfinite(limits(1, j) - limits(0, j)),
            "a grid needs finite limits and a positive cell_size.");
    counts.push_back(choice.cell_size
                         ? std::ceil((limits(1, j) - limits(0, j)) / *choice.cell_size - 1e-9)
                         : static_cast<double>(choice.cells.value_or(usual)));
  }
  detail::check_cells(std::accumulate(counts.begin(), counts.end(), 1.0, std::multiplies<>()));
  Axes edges;
  for (std::size_t j = 0; j < d; ++j) {
    require(counts[j] >= 4, "the grid has ", detail::decimals(counts[j], 0),
            " cells along an axis. Use smaller cells, or wider limits.");
    const double size = choices[j].cell_size.value_or((limits(1, j) - limits(0, j)) / counts[j]);
    edges.push_back(edges_with_margin(limits(0, j), size, static_cast<std::size_t>(counts[j]),
                                      box(0, j), box(1, j)));
  }
  return edges;
}

// As the sum over the slabs that lie beside the limits.
double probability_outside(const DensityField& field, Axes edges, const Matrix& limits) {
  double total = 0;
  for (std::size_t j = 0; j < edges.size(); ++j) {
    const std::vector<double> whole = edges[j];
    const auto keep = [&](double from, double to) {
      edges[j].assign(std::lower_bound(whole.begin(), whole.end(), from),
                      std::upper_bound(whole.begin(), whole.end(), to));
      return edges[j].size() > 1;
    };
    const double low = limits(0, j), high = limits(1, j), slack = 1e-9 * (high - low);
    if (keep(-detail::infinity, low)) total += grid_of(field, edges, false).level(0.5).total;
    if (keep(high - slack, detail::infinity))
      total += grid_of(field, edges, false).level(0.5).total;
    keep(low, high + slack);
  }
  return total;
}

ModelContour on_chosen_grid(const DensityField& field, double probability,
                            const std::vector<GridChoice>& choices, std::vector<Doubt> doubts,
                            const Execution& execution) {
  const Matrix box = detail::whole_box(field.distribution, probability);
  require(choices.size() == box.cols, "the grid has ", choices.size(), " axes, but the model has ",
          box.cols, " variables.");
  Matrix limits = box;
  for (std::size_t j = 0; j < box.cols; ++j) {
    limits(0, j) = choices[j].lower.value_or(box(0, j));
    limits(1, j) = choices[j].upper.value_or(box(1, j));
  }
  const Axes edges = chosen_edges(choices, limits, box);
  const DensityGrid grid = grid_of(field, edges);
  const double beyond = probability_outside(field, edges, limits);
  require(beyond <= probability, "the grid cannot hold 1 - \xce\xb1: a probability of ", beyond,
          " lies beyond its limits, and \xce\xb1 is ", probability,
          ". Widen the limits, or leave them out.");
  ModelContour contour = traced(field, grid, level_on(grid, probability, execution).density,
                                std::move(doubts), execution);
  const Matrix reach = detail::box_of(contour.boundary.vertices);
  for (std::size_t j = 0; j < box.cols; ++j) {
    const double excess = std::max(limits(0, j) - reach(0, j), reach(1, j) - limits(1, j));
    if (excess <= 1e-3 * (limits(1, j) - limits(0, j))) continue;
    contour.doubts.push_back(detail::doubt(
        Doubt::Kind::beyond_grid, j, excess,
        "the contour goes beyond the given limits, and is coarser there.", "Widen them."));
    break;
  }
  return contour;
}

ModelContour on_refined_grid(const DensityField& field, double probability,
                             std::vector<Doubt> doubts, const Execution& execution) {
  const std::size_t d = field.distribution.dimensions();
  std::size_t cells = d == 1 ? 4000 : d == 2 ? 100 : d == 3 ? 50 : detail::nodes_within(2e5, d);
  const double growth = d == 1   ? 2
                        : d == 2 ? 1.6
                        : d == 3 ? 1.4
                                 : 1.35,
               tolerance = d == 1   ? 1e-3
                           : d == 2 ? 4e-3
                                    : 1e-2;
  DensityGrid grid = grid_of(
      field, detail::even_axes(detail::whole_box(field.distribution, probability), cells + 1));
  DensityGrid::Level level{detail::infinity, 0};
  double change = 0;
  while (true) {
    const double previous = level.density;
    level = level_on(grid, probability, execution);
    change = std::abs(previous / level.density - 1);
    // Two coarse grids can agree by chance.
    const bool settled = change < tolerance && (d > 2 || cells >= 400);
    cells = static_cast<std::size_t>(std::ceil(static_cast<double>(cells) * growth));
    if (settled || std::pow(cells, d) > most_automatic_cells) break;
    grid = grid_of(field, grid.refined(level.density, cells));
  }
  if (change > 5 * tolerance)
    doubts.push_back(detail::doubt(
        Doubt::Kind::unsettled, 0, change,
        message("the contour's density still changed by ", detail::percent(std::min(change, 9.99)),
                " at the finest automatic grid."),
        "Give more cells, or narrower limits.", 5 * tolerance));
  if (!field.is_raised() && std::abs(level.total - 1) > 0.1)
    doubts.push_back(detail::doubt(
        Doubt::Kind::unsettled, 0, level.total,
        message("the density integrates to ", level.total, " on the grid, not 1."),
        "If it has no sharp peak, check that it is normalised and that no region was missed.", 1));
  return traced(field, grid, level.density, std::move(doubts), execution);
}

// The blurred density ranks a histogram's cells, but their own counts add up to the probability.
double counted_level(const DensityField& field, double probability) {
  const std::vector<double>& counts = field.histogram->counts();
  const Axes centres = detail::centres_of_cells(field.histogram->edges());
  Matrix filled(0, centres.size());
  std::vector<double> weights, state(centres.size());
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    if (counts[cell] == 0) continue;
    for (std::size_t j = centres.size(), rest = cell; j-- > 0; rest /= centres[j].size())
      state[j] = centres[j][rest % centres[j].size()];
    detail::add_row(filled, state);
    weights.push_back(counts[cell]);
  }
  const std::vector<double> densities = field.at(filled);
  std::vector<std::pair<double, double>> ranked;
  for (std::size_t k = 0; k < weights.size(); ++k) ranked.emplace_back(densities[k], weights[k]);
  std::sort(ranked.begin(), ranked.end());
  std::vector<double> below, levels;
  double sum = 0;
  for (const auto& [density, weight] : ranked) {
    below.push_back((sum += weight) - weight / 2);
    levels.push_back(density);
  }
  return detail::interpolate(probability * sum, below, levels);
}

// On a grid that holds the whole region of the density.
ModelContour line_of(const DensityField& field, double density, double probability,
                     std::vector<Doubt> doubts, const Execution& execution) {
  if (field.histogram)
    return traced(field, grid_of(field, field.histogram->smooth_edges()), density,
                  std::move(doubts), execution);
  const Matrix box = detail::whole_box(field.distribution, probability);
  // What is outside a region of this density is about the density times a part of the volume.
  double rare = density / 100;
  for (std::size_t j = 0; j < box.cols; ++j) rare *= box(1, j) - box(0, j);
  const std::size_t cells = std::min<std::size_t>(600, detail::nodes_within(2e6, box.cols));
  const Axes edges = detail::even_axes(
      detail::whole_box(field.distribution, std::min(probability, rare)), cells + 1);
  return traced(field, grid_of(field, edges), density, std::move(doubts), execution);
}

}  // namespace

ModelContour highest_density(const JointDistribution& distribution, double probability,
                             const DensityOptions& options, const Execution& execution) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts = detail::first_doubts(distribution, probability);
  const DensityField field(distribution, options.mild);
  for (const Limit& range : options.mild.ranges)
    require(range.column < distribution.dimensions() && !range.period,
            "a mild range must be on one of the variables.");
  if (!options.grid.empty())
    return on_chosen_grid(field, probability, options.grid, std::move(doubts), execution);
  if (!field.histogram) return on_refined_grid(field, probability, std::move(doubts), execution);
  return line_of(field, counted_level(field, probability), probability, std::move(doubts),
                 execution);
}

ModelContour constant_density(const JointDistribution& distribution, double probability,
                              const Execution& execution) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts = detail::first_doubts(distribution, probability);
  const std::size_t d = distribution.dimensions();
  const WeightedStates others = normal_quadrature(std::max<std::size_t>(d - 1, 1));
  Matrix normal(0, d), anchor(1, d);
  std::vector<double> weights;
  for (std::size_t i = 0; i < others.weights.size(); ++i) {
    if (others.weights[i] <= 1e-10) continue;
    std::vector<double> point(others.states.row(i).begin(), others.states.row(i).begin() + (d - 1));
    point.insert(point.begin() + static_cast<std::ptrdiff_t>(std::min(distribution.first(), d - 1)),
                 -detail::normal_quantile(probability));
    detail::add_row(normal, point);
    weights.push_back(others.weights[i]);
  }
  const Matrix states = detail::checked(distribution.from_normal(normal), normal.rows, d);
  for (std::size_t j = 0; j < d; ++j)
    anchor(0, j) =
        detail::dot(detail::column_of(states, j).data(), weights.data(), weights.size()) /
        std::accumulate(weights.begin(), weights.end(), 0.0);
  const DensityField field(distribution);
  return line_of(field, field.at(anchor)[0], probability, std::move(doubts), execution);
}

ModelContour isodensity(const JointDistribution& distribution, double density,
                        const Execution& execution) {
  const detail::UsualArithmetic usual;
  require(density > 0 && density < detail::infinity, "the density is ", density,
          "; it must be positive and finite.");
  return line_of(DensityField(distribution), density, 1e-3, {}, execution);
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/density_grid.hpp>
#include <memory>
#include <numeric>

#include "density/density_levels.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

std::vector<double> widths_of(const std::vector<double>& edges) {
  std::vector<double> widths;
  for (std::size_t k = 1; k < edges.size(); ++k) widths.push_back(edges[k] - edges[k - 1]);
  return widths;
}

// Counts through the rows of a grid: every axis but the last.
struct RowCounter {
  explicit RowCounter(const DensityGrid::Edges& grid) : edges(grid), cell(grid.size() - 1) {}
  void advance() {
    for (std::size_t j = cell.size(); j-- > 0;) {
      if (++cell[j] + 1 < edges[j].size()) return;
      cell[j] = 0;
    }
  }
  double size() const {
    double product = 1;
    for (std::size_t j = 0; j < cell.size(); ++j)
      product *= edges[j][cell[j] + 1] - edges[j][cell[j]];
    return product;
  }
  std::size_t first_node() const {
    std::size_t node = 0;
    for (std::size_t j = 0; j < cell.size(); ++j)
      node = (node + cell[j] + 1) * (edges[j + 1].size() + 1);
    return node + 1;
  }
  const DensityGrid::Edges& edges;
  std::vector<std::size_t> cell;
};

}  // namespace

DensityGrid::DensityGrid(Edges edges, Slabs slabs, std::size_t layers_at_once)
    : edges_(std::move(edges)),
      slabs_(std::move(slabs)),
      layers_at_once_(std::max<std::size_t>(layers_at_once, 1)) {
  require(!edges_.empty(), "a grid needs an axis.");
  for (const auto& own : edges_)
    require(own.size() >= 2 && std::is_sorted(own.begin(), own.end()),
            "an axis needs two or more rising edges.");
}

template <class Visit>
void DensityGrid::for_each_slab(const Execution& execution, Visit visit) const {
  const std::size_t layers = edges_[0].size() - 1, length = edges_.back().size() - 1;
  const std::size_t step = edges_.size() == 1 ? layers : layers_at_once_;
  for (std::size_t first = 0; first < layers; first += step) {
    const std::size_t last = std::min(first + step, layers);
    const DensitySlab slab = slabs_(first, last);
    std::size_t rows = edges_.size() == 1 ? 1 : last - first;
    for (std::size_t j = 1; j + 1 < edges_.size(); ++j) rows *= edges_[j].size() - 1;
    require(slab.scales.size() == rows && slab.line_of_row.size() == rows, "each of a slab's ",
            rows, " rows needs a scale and a line.");
    for (const std::int64_t line : slab.line_of_row)
      require(static_cast<std::size_t>(line) < slab.lines.size() / length, "a slab lacks line ",
              line, ".");
    visit(slab);
    if (execution.progress) execution.progress(last, layers);
  }
}

DensityGrid::Level DensityGrid::level(double probability, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  detail::DensityLevels levels;
  const std::vector<double> widths = widths_of(edges_.back());
  RowCounter row(edges_);
  for_each_slab(execution, [&](const DensitySlab& slab) {
    std::vector<double> sizes(slab.scales.size());
    for (std::size_t k = 0; k < sizes.size(); ++k, row.advance()) sizes[k] = row.size();
    levels.add(slab.scales, slab.lines, slab.line_of_row, sizes, widths);
  });
  return {levels.level(probability), levels.total()};
}

std::vector<std::size_t> DensityGrid::node_shape() const {
  std::vector<std::size_t> shape;
  for (const auto& own : edges_) shape.push_back(own.size() + 1);
  return shape;
}

void DensityGrid::mark_inside(double density, bool* nodes, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::vector<std::size_t> shape = node_shape();
  std::fill_n(nodes,
              std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>()),
              false);
  const std::size_t length = edges_.back().size() - 1;
  RowCounter row(edges_);
  for_each_slab(execution, [&](const DensitySlab& slab) {
    for (std::size_t k = 0; k < slab.scales.size(); ++k, row.advance()) {
      const double least = density / slab.scales[k], *const line = slab.lines.data() +
                                                                   static_cast<std::size_t>(
                                                                       slab.line_of_row[k]) *
                                                                       length;
      bool* const out = nodes + row.first_node();
      for (std::size_t i = 0, n = length; i < n; ++i) out[i] = line[i] >= least;
    }
  });
}

DensityGrid::Edges DensityGrid::refined(double density, std::size_t cells) const {
  const detail::UsualArithmetic usual;
  const std::vector<std::size_t> shape = node_shape();
  const std::size_t d = shape.size(), total = std::accumulate(shape.begin(), shape.end(),
                                                              std::size_t{1}, std::multiplies<>());
  const std::unique_ptr<bool[]> nodes(new bool[total]);
  mark_inside(density, nodes.get());
  Edges found;
  for (std::size_t axis = 0, stride = total; axis < d; ++axis) {
    stride /= shape[axis];
    const std::vector<double>& edges = edges_[axis];
    // The area of the boundary on each edge of this axis. The rim is outside, so no pair wraps.
    std::vector<double> area(edges.size());
    const bool *const first = nodes.get(), *const last = first + total - stride;
    for (const bool* at = first; (at = std::mismatch(at, last, at + stride).first) != last; ++at) {
      double size = 1;
      std::size_t place = 0, rest = static_cast<std::size_t>(at - first);
      for (std::size_t j = d; j-- > 0; rest /= shape[j])
        if (const std::size_t k = rest % shape[j]; j == axis)
          place = k;
        else
          size *= edges_[j][k] - edges_[j][k - 1];
      area[place] += size;
    }
    const double sum =
        2 * std::accumulate(area.begin(), area.end(), 0.0) - area.front() - area.back();
    std::vector<double> need{0};
    for (std::size_t k = 1; k < edges.size(); ++k)
      need.push_back(need.back() + ((area[k - 1] + area[k]) / std::max(sum, 1e-300) +
                                    (edges[k] - edges[k - 1]) / (edges.back() - edges.front())));
    found.emplace_back();
    for (std::size_t k = 0; k <= cells; ++k)
      found.back().push_back(detail::interpolate(
          need.back() * (static_cast<double>(k) / static_cast<double>(cells)), need, edges));
  }
  return found;
}

Matrix DensityGrid::locate(const Density& density, double level, Span<std::int64_t> inside,
                           Span<std::int64_t> outside, int halvings) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = edges_.size(), n = inside.size();
  require(outside.size() == n, "each node inside needs one outside.");
  Matrix ends[2] = {Matrix(n, d), Matrix(n, d)};
  std::vector<double> heights[2];
  for (int side = 0; side < 2; ++side) {
    heights[side].assign(n, detail::not_a_number);
    for (std::size_t i = 0; i < n; ++i) {
      auto rest = static_cast<std::size_t>(side ? outside[i] : inside[i]);
      for (std::size_t j = d; j-- > 0; rest /= edges_[j].size() + 1) {
        const std::size_t k = rest % (edges_[j].size() + 1);
        ends[side](i, j) =
            (edges_[j][k ? k - 1 : 0] + edges_[j][std::min(k, edges_[j].size() - 1)]) / 2;
      }
    }
  }
  // The states are handed over column by column, which suits a vectorised density.
  const auto heights_at = [&](const std::vector<std::size_t>& rows, double share) {
    std::vector<double> columns(rows.size() * d);
    for (std::size_t j = 0; j < d; ++j)
      for (std::size_t k = 0; k < rows.size(); ++k)
        columns[j * rows.size() + k] =
            (1 - share) * ends[0](rows[k], j) + share * ends[1](rows[k], j);
    std::vector<double> values = density(MatrixView::column_major(columns.data(), rows.size(), d));
    require(values.size() == rows.size(), "the density gave ", values.size(), " values for ",
            rows.size(), " states.");
    for (double& value : values) value /= level;
    return values;
  };
  std::vector<std::size_t> rows(n);
  std::iota(rows.begin(), rows.end(), 0);
  for (int step = 0; step < halvings; ++step) {
    const std::vector<double> middles = heights_at(rows, 0.5);
    for (std::size_t i = 0; i < n; ++i) {
      const int side = !(middles[i] >= 1);
      heights[side][i] = middles[i];
      for (std::size_t j = 0; j < d; ++j)
        ends[side](i, j) = 0.5 * ends[0](i, j) + 0.5 * ends[1](i, j);
    }
  }
  for (int side = 0; side < 2; ++side) {
    rows.clear();
    for (std::size_t i = 0; i < n; ++i)
      if (std::isnan(heights[side][i])) rows.push_back(i);
    const std::vector<double> own = rows.empty() ? std::vector<double>() : heights_at(rows, side);
    for (std::size_t k = 0; k < rows.size(); ++k) heights[side][rows[k]] = own[k];
  }
  // The density's logarithm is taken as straight over what is left, unless it leaps there.
  for (std::size_t i = 0; i < n; ++i) {
    const double a = std::log(heights[0][i]), b = std::log(heights[1][i]), straight = a / (a - b);
    const double share = b >= 0 ? 1 : a < 20 && straight > 0 ? std::min(straight, 1.0) : 0;
    for (std::size_t j = 0; j < d; ++j) ends[0](i, j) += share * (ends[1](i, j) - ends[0](i, j));
  }
  return std::move(ends[0]);
}

}  // namespace contourx

#include "joint/grids.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx::detail {

std::size_t points_in(const Axes& axes) {
  std::size_t count = 1;
  for (const auto& axis : axes) count *= axis.size();
  return count;
}

std::vector<double> grid_columns(const Axes& axes) {
  const std::size_t count = points_in(axes);
  std::vector<double> columns(count * axes.size());
  double* out = columns.data();
  std::size_t run = count;
  for (const auto& axis : axes) {
    run /= axis.size();
    for (std::size_t done = 0; done < count; done += run * axis.size())
      for (const double x : axis) out = std::fill_n(out, run, x);
  }
  return columns;
}

Axes centres_of_cells(const Axes& edges) {
  Axes centres;
  for (const auto& axis : edges) centres.push_back(centres_of(axis));
  return centres;
}

Axes even_axes(MatrixView box, std::size_t nodes) {
  Axes axes;
  for (std::size_t j = 0; j < box.cols; ++j) axes.push_back(evenly(box(0, j), box(1, j), nodes));
  return axes;
}

std::size_t nodes_within(double points, std::size_t dimensions) {
  return static_cast<std::size_t>(std::pow(points, 1 / static_cast<double>(dimensions)));
}

Matrix box_of(MatrixView states) {
  Matrix box(2, states.cols);
  for (std::size_t j = 0; j < states.cols; ++j) {
    const Extent extent = extent_of(column_of(states, j));
    require(extent.finite, "the model has no finite state at this probability. Check its tails.");
    box(0, j) = extent.least;
    box(1, j) = extent.largest;
  }
  return box;
}

DensitySlab whole_slab(std::vector<double> values, std::size_t length) {
  struct Parts {
    std::vector<double> scales, lines;
    std::vector<std::int64_t> numbers;
  };
  const std::size_t rows = values.size() / length;
  const auto parts = std::make_shared<Parts>(
      Parts{std::vector<double>(rows, 1), std::move(values), std::vector<std::int64_t>(rows)});
  std::iota(parts->numbers.begin(), parts->numbers.end(), 0);
  return {parts->scales, parts->lines, parts->numbers, parts};
}

std::vector<double> values_of(const DensitySlab& slab, const Axes& axes) {
  const std::size_t length = axes.back().size(), rows = points_in(axes) / length;
  require(slab.scales.size() == rows && slab.line_of_row.size() == rows, "each of a slab's ", rows,
          " rows needs a scale and a line.");
  std::vector<double> values(rows * length);
  for (std::size_t row = 0; row < rows; ++row) {
    const auto line = static_cast<std::size_t>(slab.line_of_row[row]);
    require(line < slab.lines.size() / length, "a slab lacks line ", line, ".");
    const double scale = slab.scales[row], *const source = slab.lines.data() + line * length;
    for (std::size_t k = 0; k < length; ++k) values[row * length + k] = scale * source[k];
  }
  return values;
}

std::vector<double> volumes_of(const Axes& edges) {
  std::vector<double> volumes{1};
  for (const auto& axis : edges) {
    std::vector<double> wider;
    wider.reserve(volumes.size() * (axis.size() - 1));
    for (const double volume : volumes)
      for (std::size_t k = 1; k < axis.size(); ++k)
        wider.push_back(volume * (axis[k] - axis[k - 1]));
    volumes = std::move(wider);
  }
  return volumes;
}

std::vector<double> masses_of(const JointDistribution& distribution, const Axes& edges) {
  const Axes centres = centres_of_cells(edges);
  std::vector<double> masses = values_of(distribution.density_on(centres), centres);
  const std::vector<double> volumes = volumes_of(edges);
  for (std::size_t cell = 0; cell < masses.size(); ++cell) masses[cell] *= volumes[cell];
  return masses;
}

std::vector<double> sums_along(Span<double> values, const Axes& edges, std::size_t axis) {
  std::size_t run = 1;
  for (std::size_t j = axis + 1; j < edges.size(); ++j) run *= edges[j].size() - 1;
  std::vector<double> sums(edges[axis].size() - 1);
  for (const double* at = values.begin(); at < values.end();)
    for (double& sum : sums) {
      sum += std::accumulate(at, at + run, 0.0);
      at += run;
    }
  return sums;
}

Matrix checked(Matrix states, std::size_t rows, std::size_t dimensions) {
  require(states.rows == rows && states.cols == dimensions, "the distribution gave ", states.rows,
          " states of ", states.cols, " variables for ", rows, " points of ", dimensions, ".");
  return states;
}

std::vector<double> density_at(const JointDistribution& distribution, MatrixView states) {
  std::vector<double> values = distribution.density(states);
  require(values.size() == states.rows, "the density gave ", values.size(), " values for ",
          states.rows, " states.");
  return values;
}

}  // namespace contourx::detail

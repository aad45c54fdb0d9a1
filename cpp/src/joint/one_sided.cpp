#include <algorithm>
#include <cmath>

#include "joint/density_field.hpp"
#include "joint/grids.hpp"
#include "joint/target.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

constexpr std::size_t cells = 1000;

// Each row runs inwards from the side that is exceeded. A cell counts as beyond the curve until the
// row first reaches the density.
double density_leaving(const Matrix& field, double cell_sum) {
  std::vector<std::pair<double, double>>
      stretches;  // The highest density so far, and the sum under it.
  for (std::size_t row = 0; row < field.rows; ++row)
    for (std::size_t k = 0; k < field.cols; ++k) {
      if (k == 0 || field(row, k) > stretches.back().first)
        stretches.emplace_back(field(row, k), 0);
      stretches.back().second += field(row, k);
    }
  // Halving finds where the rising sum reaches `cell_sum`, without sorting a million stretches.
  auto first = stretches.begin(), last = stretches.end();
  while (last - first > 1) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last);
    double lower_sum = 0;
    for (auto stretch = first; stretch != middle; ++stretch) lower_sum += stretch->second;
    if (lower_sum >= cell_sum) {
      last = middle;
    } else {
      cell_sum -= lower_sum;
      first = middle;
    }
  }
  if (const auto [density, sum] = *first; sum >= cell_sum) return density;
  throw InputError(
      "the model's density holds too little probability. Check that it is normalised.");
}

}  // namespace

ModelContour one_sided_density(const JointDistribution& distribution, double probability,
                               std::size_t column, bool upper) {
  const detail::UsualArithmetic usual;
  ModelContour contour{{Matrix(0, 2), {}, {}, false},
                       detail::first_doubts(distribution, probability)};
  detail::require(distribution.dimensions() == 2 && column < 2,
                  "a one-sided contour needs a model of two variables, not ",
                  distribution.dimensions(), ".");
  const Axes edges = detail::even_axes(detail::whole_box(distribution, probability), cells + 1),
             centres = detail::centres_of_cells(edges);
  const std::vector<double> values =
      detail::values_of(detail::DensityField(distribution).on(centres), centres);
  const auto inwards = [&](std::size_t k) { return upper ? cells - 1 - k : k; };
  detail::require(std::all_of(values.begin(), values.end(), [](double x) { return x >= 0; }),
                  "the density must be finite and not negative.");
  Matrix field(cells, cells);
  constexpr std::size_t strip = 16;  // Rows at a time, so that a transposition stays in the cache.
  for (std::size_t first = 0; first < cells; first += strip)
    for (std::size_t k = 0; k < cells; ++k)
      for (std::size_t row = first; row < std::min(first + strip, cells); ++row)
        field(row, k) = values[column ? row * cells + inwards(k) : inwards(k) * cells + row];
  const double area = (edges[0][1] - edges[0][0]) * (edges[1][1] - edges[1][0]);
  const double density = contour.density = density_leaving(field, probability / area);
  distribution.check_density(density);

  Matrix& curve = contour.boundary.vertices;
  std::size_t reached = 0;
  for (std::size_t row = 0; row < cells; ++row) {
    const Span<double> line = field.row(row);
    const auto first = static_cast<std::size_t>(
        std::find_if(line.begin(), line.end(), [&](double x) { return x >= density; }) -
        line.begin());
    if (first == cells && curve.rows == 0) continue;
    double point[2];
    point[1 - column] = centres[1 - column][row];
    if (first == 0) {
      point[column] = upper ? edges[column].back() : edges[column].front();
    } else if (first == cells) {
      point[column] = centres[column][inwards(cells - 1)];
    } else {
      const auto height = [&](std::size_t k) {
        return std::log(std::max(line[k], 1e-300) / density);
      };
      const double inner = centres[column][inwards(first)],
                   outer = centres[column][inwards(first - 1)];
      point[column] = inner + (outer - inner) * height(first) /
                                  std::max(height(first) - height(first - 1), 1e-300);
    }
    detail::add_row(curve, {point, 2});
    if (first < cells) reached = curve.rows;
  }
  curve.rows = reached;
  curve.values.resize(2 * reached);
  contour.boundary.sizes = {reached};
  return contour;
}

}  // namespace contourx

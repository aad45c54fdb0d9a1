#include <algorithm>
#include <cmath>
#include <contourx/joint_distribution.hpp>
#include <numeric>

#include "joint/grids.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {

using detail::require;

DensitySlab JointDistribution::density_on(const Axes& axes) const {
  const std::vector<double> columns = detail::grid_columns(axes);
  const MatrixView states =
      MatrixView::column_major(columns.data(), detail::points_in(axes), axes.size());
  return detail::whole_slab(detail::density_at(*this, states), axes.back().size());
}

Matrix JointDistribution::box(double probability) const {
  const detail::UsualArithmetic usual;
  return detail::box_of(inner_edge(probability));
}

Matrix JointDistribution::outer(double probability, MatrixView uniform) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = dimensions();
  require(uniform.cols == d + 1 && uniform.rows > 0 && probability > 0 && probability <= 1,
          "a shell needs a probability, and rows of ", d + 1, " uniform numbers.");
  // The squared radius is nearly straight in the depth, so a table of it serves.
  std::vector<double> depths(uniform.rows), knots, squares, row(d + 1);
  for (std::size_t i = 0; i < uniform.rows; ++i) depths[i] = -std::log(probability * uniform(i, 0));
  const detail::Extent extent = detail::extent_of(depths);
  for (const double root :
       detail::evenly(std::sqrt(extent.least), std::sqrt(extent.largest), 600)) {
    if (!knots.empty() && root * root <= knots.back()) continue;
    knots.push_back(root * root);
    squares.push_back(std::pow(detail::radius_beyond(d, std::exp(-knots.back())), 2));
  }
  Matrix normal(uniform.rows, d);
  for (std::size_t i = 0; i < uniform.rows; ++i) {
    detail::copy_row(uniform, i, row.data());
    detail::onto_sphere(&row[1], d, &normal(i, 0));
    const double radius = std::sqrt(detail::interpolate(depths[i], knots, squares));
    for (std::size_t j = 0; j < d; ++j) normal(i, j) *= radius;
  }
  return detail::checked(draw(normal), normal.rows, d);
}

Matrix JointDistribution::inner_edge(double probability) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = dimensions();
  const Matrix spread = detail::even_points(d <= 2 ? 360 : 1500 * d, d, 1e-9);
  Matrix uniform(spread.rows, d + 1);
  for (std::size_t i = 0; i < spread.rows; ++i) {
    uniform(i, 0) = 1;
    detail::copy_row(spread, i, &uniform(i, 1));
  }
  return outer(probability, uniform);
}

Matrix typical_states(const JointDistribution& distribution, std::size_t n) {
  const detail::UsualArithmetic usual;
  return distribution.outer(1, detail::even_points(n, distribution.dimensions() + 1));
}

WeightedStates weighted_states(const JointDistribution& distribution, double least, std::size_t n) {
  const detail::UsualArithmetic usual;
  const double share = distribution.modelled_share(), depth = std::log(least / share);
  Matrix uniform = detail::even_points(n, distribution.dimensions() + 1);
  std::vector<double> weights(n);
  for (std::size_t i = 0; i < n; ++i) {
    uniform(i, 0) = std::exp(depth * uniform(i, 0));
    weights[i] = share * -depth * uniform(i, 0) / static_cast<double>(n);
  }
  return {distribution.outer(share, uniform), std::move(weights)};
}

WeightedStates normal_quadrature(std::size_t dimensions) {
  const detail::UsualArithmetic usual;
  require(dimensions > 0, "a quadrature needs a dimension.");
  Matrix points;
  if (dimensions <= 2) {
    const Axes axes(dimensions, detail::evenly(-8.5, 8.5, dimensions == 1 ? 1701 : 171));
    points = Matrix(MatrixView::column_major(detail::grid_columns(axes).data(),
                                             detail::points_in(axes), dimensions));
  } else {
    // Twice as wide as the normal distribution, so that its tails get points.
    points = detail::even_points(100'000, dimensions);
    for (double& x : points.values) x = 2 * detail::normal_quantile(x);
  }
  WeightedStates found{Matrix(0, dimensions), {}};
  for (std::size_t i = 0; i < points.rows; ++i) {
    const double squared = detail::dot(points.row(i).data(), points.row(i).data(), dimensions);
    if (squared > 8.6 * 8.6) continue;
    detail::add_row(found.states, points.row(i));
    found.weights.push_back(std::exp((dimensions <= 2 ? -0.5 : -0.375) * squared));
  }
  const double total = std::accumulate(found.weights.begin(), found.weights.end(), 0.0);
  for (double& weight : found.weights) weight /= total;
  return found;
}

Matrix box_around(const JointDistribution& distribution, MatrixView bulk, double probability) {
  const detail::UsualArithmetic usual;
  const std::size_t d = distribution.dimensions(),
                    cells = std::clamp<std::size_t>(detail::nodes_within(1e5, d), 8, 2000);
  require(bulk.rows == 2 && bulk.cols == d, "bulk needs a row of lower and a row of upper ends.");
  for (std::size_t j = 0; j < d; ++j)
    require(bulk(0, j) < bulk(1, j) && std::isfinite(bulk(1, j) - bulk(0, j)), "bulk is (",
            bulk(0, j), ", ", bulk(1, j), "). Give finite, rising ends for each variable.");
  Matrix box(bulk);
  for (int widening = 0; widening < 40; ++widening) {
    const Axes edges = detail::even_axes(box, cells + 1);
    const std::vector<double> masses = detail::masses_of(distribution, edges);
    const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
    require(total > 0, "the density is 0 all over the box from ", detail::tuple_text(box.row(0)),
            " to ", detail::tuple_text(box.row(1)), ". Check bulk.");
    Matrix wider = box, tight = box;
    for (std::size_t j = 0; j < d; ++j) {
      const std::vector<double> sums = detail::sums_along(masses, edges, j);
      for (std::size_t side = 0; side < 2; ++side) {
        std::size_t empty = 0;
        for (double sum = 0; empty < cells; ++empty)
          if ((sum += sums[side ? cells - 1 - empty : empty] / total) >=
              probability / 2 / static_cast<double>(d))
            break;
        const std::size_t trimmed = empty - (empty > 0);
        tight(side, j) = edges[j][side ? cells - trimmed : trimmed];
        if (8 * empty < cells) wider(side, j) += (side ? 0.5 : -0.5) * (box(1, j) - box(0, j));
      }
    }
    if (wider.values == box.values) return tight;
    box = wider;
  }
  throw FitError("the density's tails are too heavy for a grid. Transform its variables.");
}

}  // namespace contourx

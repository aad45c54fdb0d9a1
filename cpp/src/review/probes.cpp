#include <algorithm>
#include <cmath>
#include <contourx/directions.hpp>
#include <contourx/review.hpp>

#include "extremes/high_peaks.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

bool is_monotone(const Space& space, std::size_t column) {
  return space.block_of(column).size() == 1 && !space.is_custom(column);
}

bool alike(const Space& one, const Space& other) {
  for (std::size_t j = 0; j < one.dimensions(); ++j)
    if (one.block_of(j).formula != other.block_of(j).formula ||
        one.is_custom(j) != other.is_custom(j) || one.partners(j) != other.partners(j))
      return false;
  return true;
}

Matrix weights_of(const Probes& probes) {
  Matrix weights = probes.directions;
  for (std::size_t k = 0; k < weights.values.size(); ++k)
    weights.values[k] /= probes.spread[k % weights.cols];
  return weights;
}

// Working states all over a body, close enough together to stand for it in another space.
Matrix surface_of(const Polytope& body, const Execution& execution) {
  const std::size_t d = body.dimensions();
  if (d > 4) {
    Matrix directions = lattice_directions(d, 2);
    const Matrix more = detail::sphere_points(400, d);
    for (std::size_t i = 0; i < more.rows; ++i) detail::add_row(directions, more.row(i));
    for (std::size_t k = 0; k < directions.values.size(); ++k)
      directions.values[k] /= body.spread()[k % d];
    return body.farthest(directions, execution);
  }
  const Matrix corners = body.vertices(execution);
  return d == 2 ? detail::along_ring(corners, 4000 / corners.rows + 2) : corners;
}

}  // namespace

Probes Probes::of(const Space& space, const Series& working, std::size_t around,
                  std::size_t sample) {
  const detail::UsualArithmetic usual;
  const std::size_t d = working.variables().size();
  detail::require(space.dimensions() == d && around >= 8 && sample > 0,
                  "probes need the series' own space, a sample, and at least 8 directions.");
  Probes probes{space, working, {}, {}, {}};
  std::vector<std::size_t> used, angles;
  for (std::size_t j = 0; j < d; ++j) {
    (working.variables()[j].is_angle() ? angles : used).push_back(j);
    std::vector<double> values = detail::thinned(working.column(j), sample);
    const double spread = detail::deviation(values, 1);
    probes.spread.push_back(spread > 0 ? spread : 1);
    probes.center.push_back(detail::select_quantile(values, 0.5));
  }
  if (used.empty()) used = angles;
  const Matrix ways = used.size() == 2 ? detail::circle_directions(around)
                                       : lattice_directions(used.size(), around / 8);
  probes.directions = Matrix(ways.rows, d);
  for (std::size_t i = 0; i < ways.rows; ++i)
    for (std::size_t k = 0; k < used.size(); ++k) probes.directions(i, used[k]) = ways(i, k);
  return probes;
}

double Probes::level(std::size_t row, std::size_t probe) const {
  const MatrixView values = working.record().values;
  double sum = 0;
  for (std::size_t j = 0; j < values.cols; ++j)
    sum += (values(row, j) - center[j]) * (directions(probe, j) / spread[j]);
  return sum;
}

std::vector<double> Probes::reach(const Outline& outline, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const Matrix weights = weights_of(*this);
  const Contour* const convex = std::get_if<Contour>(&outline);
  Matrix states;
  if (!convex)
    states = space.forward(std::get<MatrixView>(outline), execution);
  else if (convex->space().dimensions() == space.dimensions() && alike(convex->space(), space))
    states = convex->body().farthest(weights, execution);
  else
    states = space.forward(
        convex->space().inverse(surface_of(convex->body(), execution), execution), execution);
  for (std::size_t i = 0; i < states.rows; ++i)
    for (std::size_t j = 0; j < states.cols; ++j) states(i, j) -= center[j];
  std::vector<double> reach(weights.rows, -detail::infinity);
  for (std::size_t i = 0; i < states.rows; ++i)
    for (std::size_t probe = 0; probe < weights.rows; ++probe)
      reach[probe] = std::max(
          reach[probe], detail::dot(states.row(i).data(), weights.row(probe).data(), states.cols));
  return reach;
}

std::vector<std::vector<Probes::Peak>> Probes::peaks(Span<double> floors,
                                                     const Execution& execution) const {
  const detail::UsualArithmetic usual;
  detail::require(floors.size() == directions.rows, "each of the ", directions.rows,
                  " probes needs a floor.");
  const Matrix weights = weights_of(*this);
  std::vector<double> raw_floors;
  for (std::size_t probe = 0; probe < weights.rows; ++probe)
    raw_floors.push_back(floors[probe] +
                         detail::dot(weights.row(probe).data(), center.data(), center.size()));
  const double steps =
      working.time_step() > 0 ? separation / working.time_step() + 1e-9 : separation;
  const auto rows =
      detail::high_peaks(working.record().values, working.slots(), weights, raw_floors,
                         static_cast<std::size_t>(std::clamp(steps, 0.0, 1e9)), execution);
  std::vector<std::vector<Peak>> found(rows.size());
  for (std::size_t probe = 0; probe < rows.size(); ++probe)
    for (const std::int64_t row : rows[probe])
      found[probe].push_back(
          {static_cast<std::size_t>(row), level(static_cast<std::size_t>(row), probe)});
  return found;
}

std::string Probes::towards(std::size_t probe, const Variables& physical) const {
  const Span<double> direction = directions.row(probe);
  double largest = 0;
  for (const double weight : direction) largest = std::max(largest, std::abs(weight));
  std::vector<std::string> words;
  for (std::size_t j = 0; j < direction.size(); ++j) {
    if (std::abs(direction[j]) <= 0.45 * largest) continue;
    std::string name = is_monotone(space, j) ? physical.name(j) : working.variables().name(j);
    if (name != physical.name(j)) {
      std::vector<std::string> sources;
      for (const std::size_t partner : space.partners(j)) sources.push_back(physical.name(partner));
      name += " (of " + detail::joined(sources, " and ") + ")";
    }
    words.push_back((direction[j] > 0 ? "high " : "low ") + name);
  }
  return detail::joined(words, " and ");
}

}  // namespace contourx

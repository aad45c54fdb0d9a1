#include <algorithm>
#include <cmath>
#include <contourx/contour.hpp>
#include <contourx/directions.hpp>
#include <optional>

#include "contour/flat.hpp"
#include "polytope/cell.hpp"
#include "polytope/linear_program.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

// What is given fixes a flat of the working space: a point for a whole block, a line for the Hs of
// a pair, and a ray for its direction or period. The upper value is then one small linear program.
namespace contourx {
namespace {

using detail::not_a_number;

struct Flat {
  std::vector<double> origin;  // In normalised space, as are the axes.
  Matrix axes;
  std::vector<std::size_t> rays;     // Axes that run one way only.
  std::vector<std::size_t> targets;  // The axes along which the variable changes.
};

Flat flat_of(const Contour& contour, std::size_t variable, const Fixed& fixed) {
  const std::vector<double>&center = contour.body().center(), &spread = contour.body().spread();
  const std::size_t d = center.size();
  Flat flat{std::vector<double>(d), Matrix(d - fixed.size(), d), {}, {}};
  std::size_t axis = 0;
  for (const SpaceBlock& block : contour.space().blocks()) {
    const std::size_t a = block.first, b = block.second, first_axis = axis;
    double x = fixed.count(a) ? fixed.at(a) : 1, y = fixed.count(b) ? fixed.at(b) : 1;
    block.forward(x, y);
    if (fixed.count(a)) {
      if (fixed.count(b))
        flat.origin[b] = (y - center[b]) / spread[b];
      else
        flat.axes(axis++, b) = 1;
      flat.origin[a] = (x - center[a]) / spread[a];
    } else if (fixed.count(b)) {
      const double length = std::hypot(x / spread[a], y / spread[b]);
      flat.origin[a] = std::isfinite(length) ? -center[a] / spread[a] : not_a_number;
      flat.origin[b] = -center[b] / spread[b];
      flat.axes(axis, a) = x / spread[a] / length;
      flat.axes(axis, b) = y / spread[b] / length;
      flat.rays.push_back(axis++);
    } else {
      flat.axes(axis++, a) = 1;
      if (b != a) flat.axes(axis++, b) = 1;
    }
    if (variable != a && variable != b) continue;
    const bool plain = variable == a && !block.polar();
    for (std::size_t k = first_axis; k < (plain ? first_axis + 1 : axis); ++k)
      flat.targets.push_back(k);
  }
  return flat;
}

// The flat's coordinates on the target axes at which the variable may be largest.
Matrix candidates(Planes planes, const Flat& flat, bool rises) {
  const std::size_t k = flat.axes.rows;
  if (flat.targets.size() == 2) {
    const std::optional<Polytope> body = slice(Polytope(planes.normals, planes.offsets), {});
    return body ? project(*body, flat.targets, {1, {}}).vertices : Matrix(0, 2);
  }
  // A slice that only touches the body gets just enough room.
  for (const double room : {0.0, detail::on_boundary}) {
    for (double& offset : planes.offsets) offset += room;
    const detail::PlaneIndex index(planes.normals, planes.offsets, false);
    std::vector<double> direction(k);
    std::vector<std::size_t> tried;
    direction[flat.targets[0]] = rises ? 1 : -1;
    const detail::Solution found = detail::maximise(index, direction, tried);
    if (found.outcome == detail::Outcome::unbounded) detail::refuse_unbounded();
    if (found.outcome == detail::Outcome::optimal)
      return Matrix(MatrixView::row_major(&found.point[flat.targets[0]], 1, 1));
  }
  return {0, 1};
}

}  // namespace

bool Contour::has_upper(std::size_t variable, const std::vector<std::size_t>& given) const {
  const auto is_given = [&](std::size_t column) {
    return std::count(given.begin(), given.end(), column);
  };
  for (std::size_t column = 0; column < space_.dimensions(); ++column)
    if (space_.is_custom(column)) return false;
  bool convex = !is_given(variable) && !(space_.block_of(variable).polar() &&
                                         variable == space_.block_of(variable).second);
  // Hs follows the wind's curve only where the wind is known.
  for (const SpaceBlock& block : space_.blocks())
    if (block.formula == Formula::wind_curve && !is_given(block.first))
      convex &= variable != block.second && !is_given(block.second);
  for (const std::size_t column : given)
    convex &= is_given(column) == 1 &&
              (!space_.block_of(column).polar() || is_given(space_.block_of(column).second));
  return convex;
}

double Contour::upper(std::size_t variable, const Fixed& fixed) const {
  const detail::UsualArithmetic usual;
  std::vector<std::size_t> given;
  for (const auto& entry : fixed) given.push_back(entry.first);
  detail::require(
      has_upper(variable, given), "column ", variable,
      " has no upper value at these columns. It must be no direction and not be given, "
      "and a magnitude can be given only with its direction. Hs on a wind's curve needs the wind.");
  Fixed wrapped = fixed;
  for (const Turn& turn : turns_)
    if (fixed.count(turn.column)) wrapped[turn.column] = turn.wrapped(fixed.at(turn.column));
  const Flat flat = flat_of(*this, variable, wrapped);
  std::optional<Planes> planes = detail::planes_on_flat(body_, flat.origin, flat.axes);
  if (!planes) return not_a_number;
  for (const std::size_t ray : flat.rays) {
    std::vector<double> back(flat.axes.rows);
    back[ray] = -1;
    planes->add(back, 0);
  }
  const SpaceBlock& block = space_.block_of(variable);
  const Matrix ends = candidates(std::move(*planes), flat,
                                 block.formula != Formula::steepness || variable == block.first);
  double most = not_a_number;
  for (std::size_t i = 0; i < ends.rows; ++i) {
    std::vector<double> state = flat.origin;
    for (std::size_t j = 0; j < state.size(); ++j) {
      for (std::size_t k = 0; k < ends.cols; ++k)
        state[j] += ends(i, k) * flat.axes(flat.targets[k], j);
      state[j] = body_.center()[j] + body_.spread()[j] * state[j];
    }
    space_.inverse(state.data());
    most = std::fmax(most, state[variable]);
  }
  return most;
}

std::vector<double> Contour::upper(std::size_t variable, const std::vector<std::size_t>& given,
                                   MatrixView values, const Execution& execution) const {
  detail::require(values.cols == given.size(), "there are ", given.size(), " given columns, but ",
                  values.cols, " columns of values.");
  std::vector<double> found(values.rows);
  detail::parallel_for(values.rows, execution, [&](std::size_t i, unsigned) {
    Fixed fixed;
    for (std::size_t k = 0; k < given.size(); ++k) fixed[given[k]] = values(i, k);
    found[i] = upper(variable, fixed);
  });
  return found;
}

}  // namespace contourx

#include <algorithm>
#include <contourx/contour.hpp>
#include <contourx/directions.hpp>
#include <contourx/search.hpp>
#include <optional>

#include "contour/turns.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace contourx {

using detail::require;

namespace {

void add_floor(Planes& planes, std::size_t dimensions, std::size_t column, double floor) {
  std::vector<double> normal(dimensions);
  normal[column] = -1;
  planes.add(normal, -floor);
}

}  // namespace

Polytope within_floors(const Polytope& body, const Space& space) {
  Planes planes;
  for (const SpaceBlock& block : space.blocks())
    for (std::size_t side = 0; side < block.size(); ++side)
      if (block.floors[side])
        add_floor(planes, space.dimensions(), side ? block.second : block.first,
                  *block.floors[side]);
  return cut(body, planes);
}

Contour::Contour(Polytope body, Space space, std::vector<Turn> turns)
    : body_(std::move(body)), space_(std::move(space)), turns_(std::move(turns)) {
  detail::check(turns_, space_.dimensions());
  require(body_.dimensions() == space_.dimensions(), "the body has ", body_.dimensions(),
          " dimensions, but the space ", space_.dimensions(), ".");
}

Contour Contour::enclosing(const Polytope& body, const Space& space, std::vector<Turn> turns) {
  const detail::UsualArithmetic usual;
  const Polytope whole = within_floors(body, space);
  for (const SpaceBlock& block : space.blocks()) {
    if (!block.mirrored) continue;
    Planes kept;
    for (std::size_t i = 0; i < whole.offsets().size(); ++i)
      if (whole.normals()(i, block.second) >= 0)
        kept.add(whole.normals().row(i), whole.offsets()[i]);
    add_floor(kept, space.dimensions(), block.second,
              -whole.center()[block.second] / whole.spread()[block.second]);
    const Polytope unfolded(kept.normals, kept.offsets, whole.center(), whole.spread());
    if (unfolded.bounded()) return {unfolded, space, turns};
  }
  return {whole, space, turns};
}

Contour Contour::limited(const Limit& limit) const {
  const std::optional<Planes> planes = limit.planes(space_);
  require(planes.has_value(), "the limit on column ", limit.column,
          " is not convex in this space. Use another space, or test states with Limit::excess.");
  return {cut(body_, *planes), space_, turns_};
}

bool Contour::contains(Span<double> state) const {
  const detail::UsualArithmetic usual;
  require(state.size() == space_.dimensions(), "a state has ", state.size(),
          " values, but the contour has ", space_.dimensions(), " variables.");
  return detail::holds_on_turn(state, turns_, [&](double* tried) {
    space_.forward(tried);
    return body_.contains(Span<double>(tried, state.size()));
  });
}

Matrix Contour::vertices(const Execution& execution) const {
  return space_.inverse(body_.vertices(execution), execution);
}

std::vector<double> Contour::worst_state(const std::function<double(const double*)>& response,
                                         const Execution& execution) const {
  const auto values = [&](MatrixView working) {
    const Matrix states = space_.inverse(working, {1, {}});
    std::vector<double> found(states.rows);
    for (std::size_t i = 0; i < states.rows; ++i) found[i] = response(states.row(i).data());
    return found;
  };
  std::vector<double> state = largest_on(body_, values, {}, execution);
  space_.inverse(state.data());
  return state;
}

}  // namespace contourx

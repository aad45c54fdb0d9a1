#include <algorithm>
#include <cmath>
#include <contourx/space.hpp>
#include <optional>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

using detail::pi;

double period_at(double hs, double steepness) {
  return std::sqrt(2 * pi * hs / (detail::gravity * steepness));
}

// Calls visit(x, y) with the pole of each side of a polygon just inside the unit circle.
template <class Visit>
void around_circle(Visit visit) {
  const double step = 2 * pi / 360;
  for (int k = 0; k < 360; ++k)
    visit(std::cos(k * step) / std::cos(step / 2), std::sin(k * step) / std::cos(step / 2));
}

}  // namespace

void Planes::add(Span<double> normal, double offset) {
  normals.values.insert(normals.values.end(), normal.begin(), normal.end());
  normals.cols = normal.size();
  ++normals.rows;
  offsets.push_back(offset);
}

double Limit::excess(double value, double other) const {
  const detail::UsualArithmetic usual;
  if (std::isnan(value)) return value;
  if (period) return period_at(std::max(value, 0.0), high) - other;
  if (turn == 0) return std::max(low - value, value - high);
  const double middle = (low + high) / 2;
  return std::abs(std::remainder(value - middle, turn)) - (high - middle);
}

std::optional<Planes> Limit::planes(const Space& space) const {
  const detail::UsualArithmetic usual;
  detail::require(low <= high, "a limit is (", low, ", ", high, "). Give the lower end first.");
  const SpaceBlock& block = space.block_of(column);
  if (space.is_custom(column) || (period && space.is_custom(*period))) return std::nullopt;
  const Formula formula = block.formula;
  const bool leads = column == block.first;
  Planes found;
  const auto add = [&](double first, double second, double offset) {
    std::vector<double> normal(space.dimensions());
    normal[block.second] = second;
    normal[block.first] = first;
    if (period && formula != Formula::steepness) normal[*period] = -1;
    if (std::isfinite(offset)) found.add(normal, offset);
  };
  const auto working = [&](double value) {
    double other = block.polar() ? 0 : 1;
    block.forward(value, other);
    return value;
  };
  if (period) {
    const double slope = period_at(1, high);
    const bool plain = leads && space.block_of(*period).formula == Formula::linear;
    if (formula == Formula::steepness && leads && block.second == *period)
      add(0, 1, high * block.scale);
    else if (plain && formula == Formula::sqrt)
      add(slope, 0, 0);
    else if (plain && formula == Formula::wind_wave)
      around_circle([&](double x, double y) { add(slope * x, slope * y, 0); });
    else
      return std::nullopt;
  } else if (!block.polar()) {
    if (turn != 0 || !leads) return std::nullopt;
    add(-1, 0, -working(low));
    add(1, 0, working(high));
  } else if (leads && low <= 0) {
    around_circle([&](double x, double y) { add(x, y, working(high)); });
  } else if (!leads && (high - low) * block.scale <= 180 + 1e-9) {
    for (const double degrees : {low * block.scale - 90, high * block.scale + 90})
      add(std::cos(degrees * pi / 180), std::sin(degrees * pi / 180), 0);
  } else {
    return std::nullopt;
  }
  return found;
}

}  // namespace contourx

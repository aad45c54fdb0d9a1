// Whether a contour reaches far beyond the record, or beyond what the sea can do.
#include <algorithm>
#include <cmath>
#include <set>

#include "record/wording.hpp"
#include "review/evidence.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::doubt, detail::message;
using Kind = Doubt::Kind;

// No sea state is steeper than a single breaking wave. A convex contour is often too steep among
// the smallest seas, under this height in metres and half its own, where that harms nothing.
constexpr double breaking = 1.0 / 7, small_seas = 1;
constexpr const char* physical = "physical range";

detail::Extent extent_in(const Matrix& states, std::size_t column) {
  return detail::extent_of(detail::column_of(states, column));
}

// A convex contour may have too many vertices, so it is traced in the planes that matter.
Matrix traced(const Contour& contour, const Variables& variables, const Execution& execution) {
  const std::size_t d = variables.size();
  const std::vector<double>& spread = contour.body().spread();
  std::set<std::vector<std::size_t>> planes;
  for (std::size_t j = 0; j < d; ++j)
    if (const auto partners = contour.space().partners(j); partners.size() == 2)
      planes.insert(partners);
  if (const auto waves = variables.waves()) planes.insert({waves->hs, waves->period});

  const Matrix circle = detail::circle_directions(16);
  Matrix directions(planes.size() * circle.rows, d);
  std::vector<bool> covered(d);
  std::size_t row = 0;
  for (const auto& plane : planes)
    for (std::size_t i = 0; i < circle.rows; ++i, ++row)
      for (std::size_t k = 0; k < 2; ++k) {
        directions(row, plane[k]) = circle(i, k) / spread[plane[k]];
        covered[plane[k]] = true;
      }
  for (const double sign : {1.0, -1.0})
    for (std::size_t j = 0; j < d; ++j) {
      std::vector<double> axis(d);
      axis[j] = sign / spread[j];
      if (!covered[j]) detail::add_row(directions, axis);
    }
  const Matrix found = contour.body().farthest(directions, execution);
  Matrix states = found;
  for (std::size_t k = 0; k < planes.size(); ++k) {
    const Matrix edges = detail::along_ring(
        MatrixView::row_major(found.row(k * circle.rows).data(), circle.rows, d), 11);
    for (std::size_t i = 0; i < edges.rows; ++i) detail::add_row(states, edges.row(i));
  }
  return contour.space().inverse(states, execution);
}

std::optional<Check> steepness_check(const Matrix& states, const Variables& variables,
                                     const std::string& title) {
  const auto waves = variables.waves();
  if (!waves) return std::nullopt;
  const double seconds = variables[waves->period].unit,
               scale = variables[waves->hs].unit / (seconds * seconds);
  if (std::isnan(scale)) return std::nullopt;
  const double least =
      std::min(small_seas / variables[waves->hs].unit, extent_in(states, waves->hs).largest / 2);
  double steepest = 0;
  for (std::size_t i = 0; i < states.rows; ++i)
    if (const double hs = states(i, waves->hs); hs >= least)
      steepest =
          std::max(steepest, scale * wave_steepness(hs, std::max(states(i, waves->period), 1e-3)));
  Check check{physical, "steepness", steepest, breaking, "the largest value"};
  if (steepest > breaking * 1.001)
    check.doubt =
        doubt(Kind::breaking, waves->hs, steepest,
              message(title, " reaches a steepness of ", detail::digits(steepest, 2), " in ",
                      variables.name(waves->hs), " and ", variables.name(waves->period),
                      ", beyond breaking."),
              "Use the square root of Hs as the space, or limit the steepness to 0.1.", breaking);
  return check;
}

}  // namespace

Matrix detail::outer_states(const Outline& outline, const Variables& variables,
                            const Execution& execution) {
  const Contour* const convex = std::get_if<Contour>(&outline);
  const std::size_t d = convex ? convex->space().dimensions() : std::get<MatrixView>(outline).cols;
  require(d == variables.size(), "the contour has ", d, " variables, but ", variables.size(),
          " are described.");
  if (convex) return traced(*convex, variables, execution);
  require(std::get<MatrixView>(outline).rows > 0, "the contour has no states.");
  return Matrix(std::get<MatrixView>(outline));
}

void detail::add_reach_checks(std::vector<Check>& checks, const Matrix& states,
                              const Series& series, Span<Bulk> bulks, double rarity,
                              const std::string& title) {
  // In units of the distance from the record's median to its own extreme.
  const double usual_allowance = 1 + 0.25 * std::log(std::max(rarity, 1.0));
  for (std::size_t j = 0; j < states.cols; ++j) {
    if (series.variables()[j].turn() > 0) continue;
    const double median = bulks[j].median;
    const auto share = [&](double reach, double seen) {
      return seen == median ? 0 : (reach - median) / (seen - median);
    };
    const Extent extent = extent_in(states, j);
    // A variable that is never negative has its own lower end.
    const bool downwards = series.least(j) < 0 && share(extent.least, series.least(j)) >
                                                      share(extent.largest, series.largest(j));
    const double reach = downwards ? extent.least : extent.largest,
                 seen = downwards ? series.least(j) : series.largest(j);
    // Where the last hundredth of the values takes up little of that distance, as a tide's does,
    // the variable is bounded and the allowance shrinks. Even a normal law's takes up a third.
    const double tail = 1 - share(downwards ? bulks[j].low : bulks[j].high, seen);
    const double allowed = 1 + usual_allowance * (tail < 0.15 ? 0.25 : 1);
    const std::string name = series.variables().name(j);
    Check check{"reach", name, reach, median + allowed * (seen - median),
                "the record reaches " + digits(seen, 4)};
    if (share(reach, seen) > allowed)
      check.doubt = doubt(
          Kind::reach, j, reach,
          message(title, " reaches ", name, " = ", reach, ", far beyond the record's ", seen, "."),
          "Look for outliers, try another space or model, or cut it with a limit.", check.limit);
    checks.push_back(std::move(check));
  }
}

void detail::add_physical_checks(std::vector<Check>& checks, const Matrix& states,
                                 const Variables& variables, const std::string& title) {
  for (std::size_t j = 0; j < states.cols; ++j) {
    if (!variables[j].never_negative()) continue;
    const Extent extent = extent_in(states, j);
    const std::string name = variables.name(j);
    checks.push_back({physical, name, extent.least, 0, "the least value"});
    if (extent.least < -1e-3 * extent.largest)
      checks.back().doubt = doubt(
          Kind::below_range, j, extent.least,
          message(title, " reaches ", name, " = ", extent.least, ", below the physical range."),
          "Cut it with a limit at zero.");
    const double ceiling = variables[j].ceiling();
    if (!std::isfinite(ceiling)) continue;
    checks.push_back({physical, name, extent.largest, ceiling, "the largest value"});
    if (extent.largest > ceiling)
      checks.back().doubt = doubt(
          Kind::above_range, j, extent.largest,
          message(title, " reaches ", name, " = ", extent.largest, ", above the physical range."),
          "Check the unit and the fit, or cut it with a limit.", ceiling);
  }
  if (auto check = steepness_check(states, variables, title)) checks.push_back(std::move(*check));
}

std::vector<Check> physical_checks(const Outline& outline, const Variables& variables,
                                   const Promise& promise) {
  const detail::UsualArithmetic usual;
  std::vector<Check> checks;
  detail::add_physical_checks(checks, detail::outer_states(outline, variables, {1, {}}), variables,
                              detail::title_of(promise));
  return checks;
}

}  // namespace contourx

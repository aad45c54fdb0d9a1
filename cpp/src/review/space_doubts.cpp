// Whether a convex contour can follow a cloud of states.
#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/review.hpp>
#include <numeric>

#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::message;

constexpr double least_convex_share = 0.88;
constexpr std::size_t cells = 20, sample_size = 4096, fewest_states = 2000;

struct Filling {
  double share = 1;  // Of the convex hull.
  std::size_t first = 0, second = 0;
};

// For each column, the cell of each state that is among the bulk in all of them.
std::vector<std::vector<std::size_t>> cells_of(MatrixView sample,
                                               const std::vector<std::size_t>& columns) {
  std::vector<double> lows, widths, places(columns.size());
  for (const std::size_t j : columns) {
    std::vector<double> values = detail::column_of(sample, j);
    const double low = detail::select_quantile(values, 0.002),
                 high = detail::select_quantile(values, 0.998);
    lows.push_back(low);
    widths.push_back(high > low ? high - low : 1);
  }
  std::vector<std::vector<std::size_t>> found(columns.size());
  for (std::size_t i = 0; i < sample.rows; ++i) {
    for (std::size_t k = 0; k < columns.size(); ++k)
      places[k] = (sample(i, columns[k]) - lows[k]) / widths[k] * cells;
    if (!std::all_of(places.begin(), places.end(), [](double x) { return x >= 0 && x < cells; }))
      continue;
    for (std::size_t k = 0; k < columns.size(); ++k)
      found[k].push_back(static_cast<std::size_t>(places[k]));
  }
  return found;
}

double filled_share(const std::vector<std::size_t>& across, const std::vector<std::size_t>& up) {
  static const Matrix around = detail::sphere_points(48, 2);
  std::array<double, cells * cells> counts{};
  for (std::size_t i = 0; i < across.size(); ++i) ++counts[across[i] * cells + up[i]];
  const auto reach = [](std::size_t cell, std::size_t way) {
    return static_cast<double>(cell / cells) * around(way, 0) +
           static_cast<double>(cell % cells) * around(way, 1);
  };
  std::vector<double> hull(around.rows, -detail::infinity);
  for (std::size_t cell = 0; cell < counts.size(); ++cell)
    for (std::size_t way = 0;
         way < around.rows && counts[cell] > static_cast<double>(across.size()) / 1500; ++way)
      hull[way] = std::max(hull[way], reach(cell, way));
  double inside = 0, filled = 0;
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    bool within = true;
    for (std::size_t way = 0; way < around.rows && within; ++way)
      within = reach(cell, way) <= hull[way] + 1e-9;
    inside += within;
    filled += within && counts[cell] > 0;
  }
  return filled / inside;
}

Filling least_convex_pair(MatrixView sample, const std::vector<std::size_t>& columns) {
  const auto placed = cells_of(sample, columns);
  std::vector<std::size_t> smooth;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    // A variable that takes a few steps leaves empty stripes, which are no hollow.
    std::array<bool, cells> seen{};
    for (const std::size_t cell : placed[k]) seen[cell] = true;
    if (10 * static_cast<std::size_t>(std::count(seen.begin(), seen.end(), true)) >= 9 * cells)
      smooth.push_back(k);
  }
  Filling least;
  for (std::size_t a = 0; a < smooth.size(); ++a)
    for (std::size_t b = a + 1; b < smooth.size(); ++b)
      if (const double share = filled_share(placed[smooth[a]], placed[smooth[b]]);
          share < least.share)
        least = {share, columns[smooth[a]], columns[smooth[b]]};
  return least;
}

void suggest_space(Doubt& doubt, const Series& series) {
  const std::vector<std::size_t> heights = series.variables().of(Quantity::wave_height);
  std::vector<SpaceBlock> blocks;
  if (heights.size() == 1) blocks.push_back({Formula::sqrt, heights[0]});
  if (const auto waves = series.variables().waves())
    for (const Formula formula : {Formula::steepness, Formula::product})
      blocks.push_back({formula, waves->hs, waves->period});
  const MatrixView sample = detail::thinned_rows(series.record().values, sample_size);
  std::vector<std::size_t> columns(sample.cols);
  std::iota(columns.begin(), columns.end(), 0);
  double best = doubt.value + 0.03;
  for (const SpaceBlock& block : blocks) {
    const Matrix working = Space(sample.cols, {block}).forward(sample, {1, {}});
    if (!detail::extent_of(working.values).finite) continue;
    if (const double share = least_convex_pair(working, columns).share; share > best) {
      doubt.limit = best = share;
      doubt.hint = name_of(block.formula);
      doubt.message = message(doubt.finding, " With the formula ", doubt.hint, " the least is ",
                              detail::percent(share), ".");
    }
  }
}

std::optional<Doubt> hollow_doubt(const Series& series, const Space& space, const Series& working) {
  // Components of a direction make a hollow cloud by nature, and no space mends that.
  std::vector<std::size_t> columns;
  for (const SpaceBlock& block : space.blocks())
    for (std::size_t side = 0; side < block.size() && !block.polar(); ++side)
      columns.push_back(side ? block.second : block.first);
  if (series.size() < fewest_states || columns.size() < 2) return std::nullopt;
  const Filling least =
      least_convex_pair(detail::thinned_rows(working.record().values, sample_size), columns);
  if (least.share >= least_convex_share) return std::nullopt;
  Doubt doubt =
      detail::doubt(Doubt::Kind::hollow, least.first, least.share,
                    message("the states fill only ", detail::percent(least.share),
                            " of their convex hull in ", working.variables().name(least.first),
                            " and ", working.variables().name(least.second),
                            ", so the contour encloses conditions that never occur."),
                    "Try another space.");
  if (space.is_linear()) suggest_space(doubt, series);
  return doubt;
}

}  // namespace

std::vector<Doubt> space_doubts(const Series& series, const Space& space, const Series& working) {
  const detail::UsualArithmetic usual;
  detail::require(space.dimensions() == series.variables().size() &&
                      space.dimensions() == working.variables().size(),
                  "the working series must be the same states, in the space.");
  std::vector<Doubt> doubts;
  for (const SpaceBlock& block : space.blocks()) {
    const std::size_t j = block.second;
    const double least = series.least(j), most = series.largest(j);
    const bool unstated = block.scale == 1 && series.variables()[j].symbol.empty();
    if (block.polar() && unstated && most - least > 3 && std::max(-least, most) < 6.3)
      doubts.push_back(detail::doubt(Doubt::Kind::wrong_unit, j, most,
                                     message(series.variables().quoted(j), " runs only from ",
                                             least, " to ", most, ", and is taken as degrees."),
                                     "If it is in radians, give its unit."));
  }
  if (const auto doubt = hollow_doubt(series, space, working)) doubts.push_back(*doubt);
  return doubts;
}

}  // namespace contourx

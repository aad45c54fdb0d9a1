#include <algorithm>
#include <cmath>
#include <contourx/space.hpp>

#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {

using detail::gravity;
using detail::not_a_number;
using detail::pi;
using detail::require;

const char* name_of(Formula formula) {
  static constexpr const char* names[] = {"linear",    "sqrt",    "components", "wind-wave",
                                          "steepness", "product", "wind-curve"};
  const auto place = static_cast<std::size_t>(formula);
  return place < std::size(names) ? names[place] : "";
}

void SpaceBlock::forward(double& a, double& b) const {
  switch (formula) {
    case Formula::linear:
      return;
    case Formula::sqrt:
      a = std::sqrt(a);
      return;
    case Formula::steepness:
      b = b > 0 ? wave_steepness(a, b) * scale : not_a_number;
      return;
    case Formula::product:
      b *= a;
      return;
    case Formula::wind_curve:
      b = (std::sqrt(b) - curve.median_at(a)) / curve.spread_at(a);
      return;
    default:
      const double size = a < 0 ? not_a_number : formula == Formula::wind_wave ? std::sqrt(a) : a;
      const double angle = b * scale * (pi / 180);
      a = size * std::cos(angle);
      b = size * std::sin(angle);
  }
}

void SpaceBlock::inverse(double& a, double& b) const {
  switch (formula) {
    case Formula::linear:
      return;
    case Formula::sqrt:
      a *= a;
      return;
    case Formula::steepness:
      b = std::sqrt(2 * pi * a / (gravity * (b / scale)));
      return;
    case Formula::product:
      b /= a;
      return;
    case Formula::wind_curve:
      b = std::max(curve.median_at(a) + b * curve.spread_at(a), 0.0);
      b *= b;
      return;
    default:
      const double angle = std::atan2(mirrored ? std::abs(b) : b, a) * (180 / pi);
      a = formula == Formula::wind_wave ? a * a + b * b : std::hypot(a, b);
      b = (angle < seam ? angle + 360 : angle) / scale;
  }
}

SpaceBlock SpaceBlock::adapted_to(MatrixView states, bool misalignment) const {
  const detail::UsualArithmetic usual;
  require(first < states.cols && (size() == 1 || second < states.cols),
          "the space names a column beyond the ", states.cols, " of the states.");
  SpaceBlock own = *this;
  if (formula == Formula::sqrt) own.floors[0] = 0;
  if (size() == 1) return own;
  if (formula == Formula::wind_curve) {
    own.floors[0] = 0;
    own.curve = WindCurve::fit(detail::column_of(states, first), detail::column_of(states, second));
    return own;
  }
  double lows[2] = {detail::infinity, detail::infinity}, high = -detail::infinity;
  for (std::size_t i = 0; i < states.rows; ++i) {
    double values[2] = {states(i, first), states(i, second)};
    if (!polar()) forward(values[0], values[1]);
    for (int k = 0; k < 2; ++k)
      lows[k] = values[k] < lows[k] && (polar() || values[k] > 0) ? values[k] : lows[k];
    high = values[1] > high ? values[1] : high;
  }
  if (!polar()) {
    // The period has no limit at zero, so the contour stops just short of the lowest states.
    for (int k = 0; k < 2; ++k) own.floors[k] = 0.9 * lows[k];
    return own;
  }
  // A rounded pi, or a packed direction, may lie just beyond the half or the whole turn.
  const auto degrees = [&](double x) {
    return scale == 1 ? std::round(x * 10) / 10 : std::round(x * scale);
  };
  const double least = degrees(lows[1]), most = degrees(high);
  require(std::max(-least, most) <= 360.5, "the direction runs from ", least, " to ", most,
          " degrees. Set fill values to NaN.");
  own.seam = most > 180 ? 0 : -180;
  own.mirrored = least >= 0 && most <= 180 && (misalignment || formula == Formula::wind_wave);
  return own;
}

SpaceBlock SpaceBlock::adapted_to_series(const Series& series) const {
  const detail::UsualArithmetic usual;
  const Variables& variables = series.variables();
  if (size() == 1 || std::max(first, second) >= variables.size())
    return adapted_to(series.record().values);
  const Column &magnitude = variables[first], &other = variables[second];
  SpaceBlock scaled = *this;
  if (scale == 1 && polar()) scaled.scale = other.unit;
  if (scale == 1 && formula == Formula::steepness)
    scaled.scale = magnitude.unit / (other.unit * other.unit);
  require(scaled.scale > 0, "this space needs the units of ", variables.quoted(first), " and ",
          variables.quoted(second), ". Give their sizes.");
  const double least = series.least(second) * scaled.scale,
               most = series.largest(second) * scaled.scale;
  require(!polar() || std::max(-least, most) <= 360.5, variables.quoted(second), " runs from ",
          detail::digits(least, 6), "\xc2\xb0 to ", detail::digits(most, 6),
          "\xc2\xb0. Set fill values to NaN.");
  return scaled.adapted_to(series.record().values, other.is(Quantity::misalignment));
}

Space Space::adapted_to(const Series& series, std::vector<SpaceBlock> blocks) {
  for (SpaceBlock& block : blocks) block = block.adapted_to_series(series);
  return Space(series.variables().size(), blocks);
}

Space::Space(std::size_t dimensions, const std::vector<SpaceBlock>& blocks,
             std::vector<CustomBlock> custom)
    : blocks_(blocks), custom_(std::move(custom)) {
  const std::size_t none = dimensions;
  block_of_.assign(dimensions, none);
  for (std::size_t k = 0; k < blocks.size(); ++k)
    for (std::size_t side = 0; side < blocks[k].size(); ++side) {
      const std::size_t column = side ? blocks[k].second : blocks[k].first;
      require(column < dimensions, "the space names column ", column, ", but there are ",
              dimensions, ".");
      require(block_of_[column] == none,
              "the space transforms one column twice. Use each column once.");
      block_of_[column] = k;
    }
  for (const SpaceBlock& block : blocks) {
    const WindCurve& curve = block.curve;
    require(block.formula != Formula::wind_curve || (curve.step > 0 && curve.medians.size() >= 2 &&
                                                     curve.spreads.size() == curve.medians.size()),
            "the wind's curve is missing. Adapt the space to a record.");
  }
  for (const CustomBlock& block : custom_) {
    require(block.forward && block.inverse && block.names.size() == block.columns.size(),
            "a custom block needs both functions, and a name for each of its columns.");
    for (const std::size_t column : block.columns)
      require(column < dimensions && block_of_[column] == none,
              "the space transforms one column twice, or one that is not there.");
  }
  for (std::size_t column = 0; column < dimensions; ++column)
    if (block_of_[column] == none) {
      block_of_[column] = blocks_.size();
      blocks_.push_back({Formula::linear, column});
    }
  for (SpaceBlock& block : blocks_)
    if (block.size() == 1) block.second = block.first;
}

const SpaceBlock& Space::block_of(std::size_t column) const {
  require(column < dimensions(), "there is no column ", column, " among ", dimensions(), ".");
  return blocks_[block_of_[column]];
}

bool Space::is_custom(std::size_t column) const {
  return std::any_of(custom_.begin(), custom_.end(), [&](const CustomBlock& block) {
    return std::count(block.columns.begin(), block.columns.end(), column) > 0;
  });
}

std::vector<std::size_t> Space::partners(std::size_t column) const {
  for (const CustomBlock& block : custom_)
    if (std::count(block.columns.begin(), block.columns.end(), column)) return block.columns;
  const SpaceBlock& block = block_of(column);
  if (block.size() == 1) return {column};
  return {block.first, block.second};
}

bool Space::is_linear(std::size_t column) const {
  return block_of(column).formula == Formula::linear && !is_custom(column);
}

bool Space::is_linear() const {
  return std::all_of(blocks_.begin(), blocks_.end(),
                     [&](const SpaceBlock& block) { return is_linear(block.first); });
}

std::optional<std::size_t> Space::transverse() const {
  for (const SpaceBlock& block : blocks_)
    if (block.mirrored) return block.second;
  return std::nullopt;
}

Variables Space::working_variables(const Variables& physical) const {
  require(physical.size() == dimensions(), "there are ", physical.size(),
          " columns, but the space has ", dimensions(), " variables.");
  if (is_linear()) return physical;
  std::vector<std::string> names;
  std::vector<Column> columns;
  for (std::size_t j = 0; j < dimensions(); ++j) {
    names.push_back(physical.name(j));
    columns.push_back(is_linear(j) ? physical[j] : Column{});
  }
  for (const SpaceBlock& block : blocks_) {
    std::string &first = names[block.first], &second = names[block.second];
    if (block.formula == Formula::sqrt) first = "sqrt(" + first + ")";
    if (block.formula == Formula::steepness) second = "steepness";
    if (block.formula == Formula::product) second = first + "*" + second;
    if (block.formula == Formula::wind_curve) second += " given " + first;
    if (block.polar()) {
      second = block.formula == Formula::wind_wave ? "HT" : first + " y";
      first = block.formula == Formula::wind_wave ? "HL" : first + " x";
    }
  }
  for (const CustomBlock& block : custom_)
    for (std::size_t k = 0; k < block.columns.size(); ++k) names[block.columns[k]] = block.names[k];
  return Variables(dimensions(), names, columns);
}

Series Space::working_series(const Series& series, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const Variables variables = working_variables(series.variables());
  if (is_linear()) return series;
  const std::size_t rows = series.size();
  std::vector<double> columns(rows * dimensions());
  convert(series.record().values, true, columns.data(), execution);
  if (detail::extent_of(columns).finite) return series.with_values(std::move(columns), variables);
  std::vector<std::size_t> bad;
  for (std::size_t row = 0; row < rows; ++row) {
    bool finite = true;
    for (std::size_t j = 0; j < dimensions(); ++j) finite &= std::isfinite(columns[j * rows + row]);
    if (!finite) bad.push_back(row);
  }
  throw InputError(detail::message(detail::count_text(static_cast<double>(bad.size())),
                                   " rows have no value in this space, such as ",
                                   detail::state_text(series, bad[0]), ". Set them to NaN."));
}

void Space::convert_custom(double* columns, std::size_t rows, bool forwards) const {
  for (const CustomBlock& block : custom_) {
    const std::size_t count = block.columns.size();
    std::vector<double> taken;
    for (const std::size_t j : block.columns)
      taken.insert(taken.end(), columns + j * rows, columns + (j + 1) * rows);
    const Matrix given = (forwards ? block.forward : block.inverse)(
        MatrixView::column_major(taken.data(), rows, count));
    require(given.rows == rows && given.cols == count, "a function of the space turned shape (",
            rows, ", ", count, ") into (", given.rows, ", ", given.cols,
            "). It must take and return one row for each state.");
    for (std::size_t k = 0; k < count; ++k)
      for (std::size_t i = 0; i < rows; ++i) columns[block.columns[k] * rows + i] = given(i, k);
  }
}

void Space::forward(double* state) const {
  const detail::UsualArithmetic usual;
  for (const SpaceBlock& block : blocks_) block.forward(state[block.first], state[block.second]);
  convert_custom(state, 1, true);
}

void Space::inverse(double* state) const {
  const detail::UsualArithmetic usual;
  for (const SpaceBlock& block : blocks_) block.inverse(state[block.first], state[block.second]);
  convert_custom(state, 1, false);
}

void Space::convert(MatrixView states, bool forwards, double* columns,
                    const Execution& execution) const {
  const detail::UsualArithmetic usual;
  require(states.cols == dimensions(), "states have ", states.cols, " columns, but the space has ",
          dimensions(), " variables.");
  detail::parallel_ranges(states.rows, 8192, execution, [&](std::size_t begin, std::size_t end) {
    const MatrixView view = states;
    for (std::size_t j = 0; j < view.cols; ++j)
      for (std::size_t i = begin; i < end; ++i) columns[j * view.rows + i] = view(i, j);
    for (const SpaceBlock& block : blocks_) {
      double *const a = columns + block.first * view.rows, *const b =
                                                               columns + block.second * view.rows;
      if (forwards && block.formula == Formula::sqrt)  // The usual one, as a loop of vectors.
        for (std::size_t i = begin; i < end; ++i) a[i] = std::sqrt(a[i]);
      else if (block.formula != Formula::linear)
        for (std::size_t i = begin; i < end; ++i)
          forwards ? block.forward(a[i], b[i]) : block.inverse(a[i], b[i]);
    }
  });
  convert_custom(columns, states.rows, forwards);
}

namespace {

Matrix converted(const Space& space, MatrixView states, bool forwards, const Execution& execution) {
  std::vector<double> columns(states.rows * states.cols);
  space.convert(states, forwards, columns.data(), execution);
  return Matrix(MatrixView::column_major(columns.data(), states.rows, states.cols));
}

}  // namespace

Matrix Space::forward(MatrixView states, const Execution& execution) const {
  return converted(*this, states, true, execution);
}

Matrix Space::inverse(MatrixView working, const Execution& execution) const {
  return converted(*this, working, false, execution);
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/space.hpp>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx {

using detail::gravity;
using detail::not_a_number;
using detail::pi;
using detail::require;

void SpaceBlock::forward(double& a, double& b) const {
  switch (formula) {
    case Formula::linear:
      return;
    case Formula::sqrt:
      a = std::sqrt(a);
      return;
    case Formula::steepness:
      b = b > 0 ? 2 * pi * a / (gravity * (b * b)) * scale : not_a_number;
      return;
    case Formula::product:
      b *= a;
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
  // A rounded pi may lie just beyond the half turn.
  const auto degrees = [&](double x) { return scale == 1 ? x : std::round(x * scale); };
  const double least = degrees(lows[1]), most = degrees(high);
  require(std::max(-least, most) <= 360, "the direction runs from ", least, " to ", most,
          " degrees. Set fill values to NaN.");
  own.seam = most > 180 ? 0 : -180;
  own.mirrored = least >= 0 && most <= 180 && (misalignment || formula == Formula::wind_wave);
  return own;
}

Space::Space(std::size_t dimensions, const std::vector<SpaceBlock>& blocks) : blocks_(blocks) {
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

void Space::forward(double* state) const {
  const detail::UsualArithmetic usual;
  for (const SpaceBlock& block : blocks_) block.forward(state[block.first], state[block.second]);
}

void Space::inverse(double* state) const {
  const detail::UsualArithmetic usual;
  for (const SpaceBlock& block : blocks_) block.inverse(state[block.first], state[block.second]);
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
      for (std::size_t i = begin; i < end && block.formula != Formula::linear; ++i)
        forwards ? block.forward(a[i], b[i]) : block.inverse(a[i], b[i]);
    }
  });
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

#include "direct_iform/block_maxima.hpp"

#include <algorithm>
#include <cmath>
#include <contourx/gev.hpp>

#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {
namespace {

// Less than this is a few weeks of one season, which says little of a whole block.
constexpr double least_coverage = 0.25;
// Neighbouring states are alike, so the box around this many rules out most directions at once.
constexpr std::size_t box_rows = 16;

struct Block {
  std::vector<std::size_t> rows;
  double steps = 0;
};

std::vector<Block> blocks_of(const Record& record, double length) {
  std::vector<Block> blocks;
  double first = 0, previous = 0, number = -1;
  for (std::size_t row = 0; row < record.values.rows; ++row) {
    double size = 0;
    for (std::size_t j = 0; j < record.values.cols; ++j) size += std::abs(record.values(row, j));
    if (std::isnan(size)) continue;
    const double slot =
        record.slots.empty() ? static_cast<double>(row) : static_cast<double>(record.slots[row]);
    if (blocks.empty()) previous = (first = slot) - 1;
    if (const double own = std::floor((slot - first) * record.time_step / length + 1e-9);
        own != number) {
      blocks.emplace_back();
      number = own;
    }
    blocks.back().rows.push_back(row);
    blocks.back().steps +=
        (slot - previous - 1) * record.time_step < short_gap * (1 - 1e-9) ? slot - previous : 1;
    previous = slot;
  }
  return blocks;
}

std::vector<double> maxima_in(const Block& block, const DirectIform& fit, MatrixView values,
                              const Matrix& by_variable) {
  const std::size_t d = by_variable.rows, m = by_variable.cols;
  std::vector<double> tops(m, -infinity), most(m);
  Matrix box(box_rows, d);
  // Boxes are visited far apart at first, so that the maxima rise early.
  for (std::size_t phase = 0; phase < 8; ++phase)
    for (std::size_t begin = phase * box_rows; begin < block.rows.size(); begin += 8 * box_rows) {
      const std::size_t count = std::min(box_rows, block.rows.size() - begin);
      std::fill(most.begin(), most.end(), 0.0);
      for (std::size_t j = 0; j < d; ++j) {
        double low = infinity, high = -infinity;
        for (std::size_t k = 0; k < count; ++k) {
          box(k, j) = (values(block.rows[begin + k], j) - fit.center[j]) / fit.spread[j];
          low = std::min(low, box(k, j));
          high = std::max(high, box(k, j));
        }
        const double* const weights = by_variable.row(j).data();
        for (std::size_t i = 0; i < m; ++i)
          most[i] += std::max(weights[i] * low, weights[i] * high);
      }
      for (std::size_t i = 0; i < m; ++i)
        for (std::size_t k = 0; k < count && most[i] > tops[i]; ++k)
          tops[i] = std::max(tops[i], dot(fit.directions.row(i).data(), box.row(k).data(), d));
    }
  return tops;
}

}  // namespace

BlockMaxima block_maxima(const DirectIform& fit, const Record& record, double length,
                         const Execution& execution) {
  require(length >= record.time_step && length < infinity, "block is ", length,
          " hours; it must be at least the time step.");
  std::vector<Block> blocks = blocks_of(record, length);
  // The rows of a subset, such as a sector, stand for the whole record's years.
  double steps = 0;
  for (const Block& block : blocks) steps += block.steps;
  const auto coverage = [&](const Block& block) {
    return std::min(block.steps / steps * fit.years * hours_per_year / length, 1.0);
  };
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(),
                              [&](const Block& block) { return coverage(block) < least_coverage; }),
               blocks.end());
  const std::size_t m = fit.directions.rows, d = fit.directions.cols;
  require(blocks.size() >= min_exceedances, "the record has ", blocks.size(), " blocks of ",
          length / 24, " days with enough coverage; at least ", min_exceedances,
          " are needed. Use a longer record, a shorter block or another tail.");
  require(static_cast<double>(m) * static_cast<double>(blocks.size()) <= 2e8, "there are ",
          blocks.size(), " blocks in ", m,
          " directions; the limit is 2e8 maxima. Lengthen the block.");
  BlockMaxima found{Matrix(m, blocks.size()), {}};
  for (const Block& block : blocks) found.coverage.push_back(coverage(block));
  const Matrix by_variable(MatrixView::column_major(fit.directions.values.data(), d, m));
  parallel_for(blocks.size(), execution, [&](std::size_t b, unsigned) {
    const std::vector<double> tops = maxima_in(blocks[b], fit, record.values, by_variable);
    for (std::size_t i = 0; i < m; ++i) found.maxima(i, b) = tops[i];
  });
  return found;
}

void fit_block_maxima(DirectIform& fit, const Record& record, const DirectIformOptions& options,
                      const Execution& execution) {
  const BlockMaxima found = block_maxima(fit, record, options.block, quietly(execution));
  fit.block_years = options.block / hours_per_year;
  parallel_for(fit.tails.size(), execution, [&](std::size_t i, unsigned) {
    const Span<double> maxima = found.maxima.row(i);
    const auto [low, high] = std::minmax_element(maxima.begin(), maxima.end());
    // Calms can tie in every block. The tail then ends where the record does.
    const GevFit gev = *low == *high ? GevFit{*high, {1e-10, -1, 0}}
                                     : fit_gev(maxima, found.coverage, options.shape_bounds);
    fit.tails[i] = {maxima.size(), maxima.size(), gev.location, gev.tail};
  });
}

}  // namespace contourx::detail

#include <algorithm>
#include <cmath>
#include <contourx/block_resampling.hpp>
#include <contourx/decluster.hpp>

#include "resampling/block_series.hpp"
#include "resampling/point_index.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"

namespace contourx {

using detail::require;

std::vector<std::size_t> block_starts(Span<double> dominant, std::size_t half_window,
                                      Span<std::int64_t> slots) {
  const detail::UsualArithmetic usual;
  const std::size_t n = dominant.size();
  require(n > 0 && (slots.empty() || slots.size() == n),
          "blocks need at least one row, and a slot for each row or none.");
  std::vector<double> in_time;
  std::vector<std::size_t> places(n);
  for (std::size_t i = 0; i < n; ++i) {
    require(std::isfinite(dominant[i]), "row ", i, " is ", dominant[i],
            ". Leave gaps out, and give slots.");
    if (i > 0 && !slots.empty()) {
      require(slots[i] > slots[i - 1], "row ", i, " is not later than the one before it.");
      const auto gap = static_cast<std::size_t>(slots[i] - slots[i - 1] - 1);
      in_time.insert(in_time.end(), std::min(gap, half_window), detail::not_a_number);
    }
    places[i] = in_time.size();
    in_time.push_back(dominant[i]);
  }

  std::vector<std::size_t> starts;
  std::size_t row = 0;
  for (const std::size_t peak : decluster(in_time, half_window)) {
    std::size_t cut = row + 1;
    for (bool at_gap = false; places[row] < peak;) {
      ++row;
      const bool gap = half_window > 0 && places[row] - places[row - 1] > half_window;
      if (!at_gap && (gap || dominant[row] < dominant[cut])) cut = row;
      at_gap |= gap;
    }
    starts.push_back(starts.empty() ? 0 : cut);
  }
  return starts;
}

BlockResampler::BlockResampler(MatrixView values, Span<std::size_t> starts, MatrixView scores)
    : starts_(starts.begin(), starts.end()), peaks_(starts.size(), values.cols) {
  const detail::UsualArithmetic usual;
  starts_.push_back(values.rows);
  require(values.cols > 0 && !starts.empty() && starts[0] == 0 &&
              std::adjacent_find(starts_.begin(), starts_.end(), std::greater_equal<>()) ==
                  starts_.end(),
          "block starts must rise from 0 and lie within the ", values.rows, " rows.");
  values_.reserve(values.rows * values.cols);
  for (std::size_t j = 0; j < values.cols; ++j) {
    for (std::size_t i = 0; i < values.rows; ++i) {
      require(std::isfinite(values(i, j)), "column ", j, " is not finite in row ", i, ".");
      values_.push_back(values(i, j));
    }
    for (std::size_t block = 0; block < size(); ++block) {
      const Span<double> own = this->values(block, j);
      peaks_(block, j) = *std::max_element(own.begin(), own.end());
      require(peaks_(block, j) > 0, "column ", j, " peaks at ", peaks_(block, j), " in block ",
              block, ", which cannot be rescaled. Use variables that are positive.");
    }
  }
  require(scores.rows == 0 || (scores.rows == size() && scores.cols == values.cols),
          "scores need a row for each block and a column for each variable.");
  index_ = std::make_shared<detail::PointIndex>(scores.rows ? Matrix(scores) : rank_scores(peaks_));
}

Matrix BlockResampler::rank_scores(MatrixView peaks) const {
  Matrix scores(peaks.rows, peaks.cols);
  std::vector<double> sorted(size());
  for (std::size_t j = 0; j < peaks.cols; ++j) {
    for (std::size_t block = 0; block < size(); ++block) sorted[block] = peaks_(block, j);
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t i = 0; i < peaks.rows; ++i) {
      const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), peaks(i, j));
      const auto twice_rank =
          static_cast<double>((first - sorted.begin()) + (last - sorted.begin()) + 1);
      const double twice_p = twice_rank / static_cast<double>(size() + 1);
      scores(i, j) = twice_p < 1 ? std::log(twice_p) : -std::log(2 - twice_p);
    }
  }
  return scores;
}

std::vector<std::size_t> BlockResampler::nearest(Span<double> score, std::size_t count) const {
  const detail::UsualArithmetic usual;
  require(score.size() == peaks_.cols && count >= 1 && count <= size(), "ask for 1 to ", size(),
          " neighbours of a point with ", peaks_.cols, " scores.");
  detail::PointIndex::Found found;
  index_->nearest(score.data(), count, found);
  std::vector<std::size_t> blocks;
  for (const auto& entry : found) blocks.push_back(entry.second);
  return blocks;
}

BlockPlan BlockResampler::plan(MatrixView peaks, std::size_t neighbours, std::uint64_t seed,
                               MatrixView scores, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  require(neighbours >= 1 && neighbours <= size(), "neighbours is ", neighbours, ", but there are ",
          size(), " blocks. Use fewer, or a longer record.");
  require(peaks.cols == peaks_.cols, "peaks need ", peaks_.cols, " columns, not ", peaks.cols, ".");
  const Matrix placed = scores.rows ? Matrix(scores) : rank_scores(peaks);
  require(placed.rows == peaks.rows && placed.cols == peaks.cols, "scores must match the peaks.");
  BlockPlan plan{std::vector<std::size_t>(peaks.rows), Matrix(peaks.rows, peaks.cols)};
  // Rank scores can be equally far from two blocks, which only the tree settles always alike.
  const auto shortlists = scores.rows ? index_->shortlists(neighbours, peaks.rows) : nullptr;
  detail::parallel_ranges(
      peaks.rows, shortlists ? 4096 : 512, execution, [&](std::size_t begin, std::size_t end) {
        detail::PointIndex::Found found;
        for (std::size_t i = begin; i < end; ++i) {
          // Drawing the rank first means that only so many neighbours need finding.
          const std::size_t rank = detail::scramble(detail::scramble(seed) + i + 1) % neighbours;
          plan.blocks[i] = index_->at_rank(placed.row(i).data(), rank, shortlists.get(), found);
          for (std::size_t j = 0; j < peaks.cols; ++j) {
            require(
                peaks(i, j) > 0 && peaks(i, j) < detail::infinity && std::isfinite(placed(i, j)),
                "a simulated peak is ", peaks(i, j), "; no block can be rescaled to that.");
            plan.factors(i, j) = peaks(i, j) / peaks_(plan.blocks[i], j);
          }
        }
      });
  return plan;
}

Matrix BlockResampler::series(const BlockPlan& plan) const {
  const detail::BlockSeries series(*this, plan, {});
  Matrix columns(peaks_.cols, series.size());
  series.write(0, series.size(), columns.values.data(), series.size());
  return Matrix(MatrixView::column_major(columns.values.data(), series.size(), peaks_.cols));
}

}  // namespace contourx

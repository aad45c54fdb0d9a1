// Block resampling (Mackay and Jonathan, 2020): for each simulated set of peaks, a measured block
// with peaks near them is chosen at random and rescaled to match.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>
#include <cstdint>
#include <memory>

namespace contourx {

namespace detail {
class PointIndex;
}

/// The first row of each block. There is a block for each peak of the dominant variable, as
/// decluster finds them. Blocks part at the minimum between two peaks, or at a gap longer than the
/// half-window. `slots` places the rows in time, or is empty if they are consecutive.
std::vector<std::size_t> block_starts(Span<double> dominant, std::size_t half_window,
                                      Span<std::int64_t> slots = {});

/// Measured blocks in some order, and the factor for each of their variables.
struct BlockPlan {
  std::vector<std::size_t> blocks;
  Matrix factors;
};

/// Immutable, and safe to use from several threads.
class BlockResampler {
 public:
  /// Copies the values, which must be finite. `scores` places each block's peaks on Laplace
  /// margins; if it is empty their ranks do. Throws InputError for a peak at or below zero.
  BlockResampler(MatrixView values, Span<std::size_t> starts, MatrixView scores = {});

  std::size_t size() const { return peaks_.rows; }
  std::size_t length(std::size_t block) const { return starts_[block + 1] - starts_[block]; }

  /// Each variable's own maximum in each block.
  const Matrix& peaks() const { return peaks_; }

  /// The blocks that are nearest on Laplace margins, nearest first.
  std::vector<std::size_t> nearest(Span<double> score, std::size_t count) const;

  /// For each row of `peaks`, one of its `neighbours` nearest blocks. The choice depends only on
  /// the seed and the row's number. Give `scores` just if the constructor had them.
  BlockPlan plan(MatrixView peaks, std::size_t neighbours, std::uint64_t seed,
                 MatrixView scores = {}, const Execution& execution = {}) const;

  /// The rescaled blocks, one after another.
  Matrix series(const BlockPlan& plan) const;

  /// One variable of a measured block.
  Span<double> values(std::size_t block, std::size_t variable) const {
    return {values_.data() + variable * starts_.back() + starts_[block], length(block)};
  }

 private:
  Matrix rank_scores(MatrixView peaks) const;

  std::vector<double> values_;
  std::vector<std::size_t> starts_;
  Matrix peaks_;
  std::shared_ptr<const detail::PointIndex> index_;
};

}  // namespace contourx

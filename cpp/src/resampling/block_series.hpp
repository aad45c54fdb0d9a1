// The states of a block plan, written out or counted without being kept.
#pragma once

#include <contourx/block_resampling.hpp>
#include <contourx/storm_blocks.hpp>

namespace contourx::detail {

class BlockSeries {
 public:
  BlockSeries(const BlockResampler& resampler, const BlockPlan& plan, WaveColumns waves);

  std::size_t size() const { return offsets_.back(); }
  std::size_t dimensions() const { return plan_.factors.cols; }

  /// States [first, first + count), with `stride` between the starts of the columns.
  void write(std::size_t first, std::size_t count, double* out, std::size_t stride) const;

  friend class StateCounter;

 private:
  const BlockResampler& resampler_;
  const BlockPlan& plan_;
  WaveColumns waves_;
  std::vector<std::size_t> offsets_;
};

/// Counts states in equal cells. Those beyond an end fall in the last cell on that side.
class StateCounter {
 public:
  StateCounter(std::vector<double> lows, std::vector<double> widths,
               std::vector<std::size_t> cells);

  /// Counts the states between successive `ends`, such as years, and gives each stretch's maxima.
  Matrix add(const BlockSeries& series, Span<std::size_t> ends, const Execution& execution);

  std::vector<double> counts() const;

 private:
  void add_exactly(const BlockSeries& series, std::size_t first, std::size_t end,
                   std::uint64_t* counts, double* maxima) const;
  void add_pairs(const BlockSeries& series, std::size_t first, std::size_t end,
                 std::uint64_t* counts, double* maxima) const;

  std::vector<double> lows_, widths_;
  std::vector<std::size_t> cells_;
  std::size_t size_ = 1;
  std::vector<std::vector<std::uint64_t>> by_worker_;
};

}  // namespace contourx::detail

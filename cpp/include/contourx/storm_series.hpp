// The endless series of rescaled storms that a stream of random numbers stands for. It is the same
// whatever the threads, and however it is cut into parts.
#pragma once

#include <contourx/histogram.hpp>
#include <contourx/storms.hpp>

namespace contourx {

/// How far the blocks were rescaled.
struct Rescaling {
  double typical = 1;    ///< The factor, up or down.
  double largest = 1;    ///< Upwards.
  double share_far = 0;  ///< Of the blocks, by more than 1.5 times.
};

struct Accumulation {
  Histogram histogram;
  Matrix annual_maxima;
  std::vector<Doubt> doubts;
};

/// The simulator and the random numbers must outlive it. One thread may use it at a time.
class StormSeries {
 public:
  /// Peaks are drawn in batches, each with a seed below `seeds` for the choice of its blocks. Both
  /// numbers are part of what the random numbers stand for.
  StormSeries(const StormSimulator& storms, Random& random, std::size_t batch = 4096,
              std::uint64_t seeds = std::uint64_t{1} << 63);

  /// The blocks that cover some states, of which the first `skipped` were given out before.
  struct Stretch {
    BlockPlan plan;
    std::size_t skipped, states;
  };
  Stretch next(std::size_t states, const Execution& execution = {});
  /// Writes a stretch's states, in the record's units, column after column.
  void write(const Stretch& stretch, double* columns, const Execution& execution = {}) const;

  /// Counts the next years into a histogram and annual maxima, without keeping their states.
  /// `cells` is their number across the record's range for each variable, or empty.
  Accumulation accumulate(std::size_t years, std::vector<std::size_t> cells = {},
                          const Execution& execution = {});

  /// Of all the blocks so far.
  Rescaling rescaling() const;
  std::vector<Doubt> doubts() const;

 private:
  void note(Span<double> factors);

  const StormSimulator& storms_;
  Random& random_;
  std::size_t batch_;
  std::uint64_t seeds_;
  BlockPlan waiting_;
  std::size_t available_ = 0, skipped_ = 0;
  double blocks_ = 0, far_ = 0, log_sum_ = 0, largest_ = 1;
};

}  // namespace contourx

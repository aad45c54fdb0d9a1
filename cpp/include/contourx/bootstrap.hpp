// The block bootstrap, and confidence contours for Direct-IFORM.
//
// Quantiles of the replicates' own return values cover too seldom: the fitted shape is biased low,
// and a low shape also narrows the band. So each replicate's error is taken away from the fit
// instead (the basic bootstrap), on scales where the error's size hardly depends on the true value.
#pragma once

#include <array>
#include <contourx/direct_iform.hpp>
#include <contourx/random.hpp>

namespace contourx {

/// Replaces each block of a record by one that starts within 15 days of the same time of year.
/// Whole rows are copied, gaps included, so the seasons, the storms and the dependence all remain.
class BlockBootstrap {
 public:
  /// `slots` places the valid rows in time, and `block` is in hours. Throws InputError for fewer
  /// than 8 blocks.
  BlockBootstrap(Span<std::int64_t> slots, double time_step, double block);

  /// For each block, the number of rows at which its replacement may start.
  const std::vector<std::size_t>& choices() const { return choices_; }
  /// One choice for each block.
  std::vector<std::size_t> draw(Random& random) const;

  /// Consecutive rows of the record. A block that runs past its end goes on from its start.
  struct Run {
    std::size_t row, count;
  };
  std::vector<Run> runs(Span<std::size_t> draw) const;

  struct Resample {
    std::vector<std::int64_t> rows, slots;
  };
  Resample resample(Span<std::size_t> draw) const;

 private:
  std::vector<std::int64_t> slots_;
  std::vector<std::size_t> starts_, by_season_, first_, choices_;
};

/// Threshold, log rate, log mean excess and a stabilised shape.
using SteadyTail = std::array<double, 4>;
SteadyTail steady_tail(double threshold, double rate, double scale, double shape);
/// The level that is exceeded once in a period, whose unit is that of the rate.
double steady_level(const SteadyTail& tail, double period, ShapeBounds shapes);
/// A bound would hide the spread of every estimate that sits on it, so the upper one is raised.
ShapeBounds relaxed(ShapeBounds bounds);

/// A resample holds no storm that the record lacks, so its tail scatters too little. Bands that
/// stretch a contour are widened by this; benchmarks/coverage_models.py measures the result.
inline constexpr double resample_spread = 1.25;

struct BootstrapOptions {
  std::size_t replicates = 200;
  std::uint64_t seed = 0;
  double block = 91 * 24;  ///< Hours.
  /// Your own BlockBootstrap::draw for each replicate, in place of the seed's.
  std::vector<std::vector<std::size_t>> draws = {};
};

/// The options' own draws, or else those of their seed. Throws InputError unless there are from 2
/// to 100,000.
std::vector<std::vector<std::size_t>> draws_of(const BlockBootstrap& blocks,
                                               const BootstrapOptions& options);

struct DirectIformBootstrap {
  DirectIform fit;
  ShapeBounds shape_bounds;  ///< Of the fit.
  double smoothing = 0;      ///< Of a predictive fit.
  Matrix errors;  ///< A row for each replicate, of steady tails as (population, part, direction).

  /// Repeats the fit that this record and these options gave, with each of the record's peaks
  /// counted as often as the resampled blocks cover it. A prior would hide part of the error,
  /// so the replicates of a predictive fit are likelihood fits too.
  static DirectIformBootstrap of(const DirectIform& fit, const Record& record,
                                 const DirectIformOptions& options,
                                 const BootstrapOptions& bootstrap = {},
                                 const Execution& execution = {});

  /// From the errors that this fit and these options once gave.
  static DirectIformBootstrap restored(const DirectIform& fit, const DirectIformOptions& options,
                                       Matrix errors);

  /// As (replicate, direction), in normalised units.
  Matrix return_values(double return_period, const Execution& execution = {}) const;
  /// A quantile of each direction's level. Far out, a predictive level can lie beyond nearly all
  /// replicates, so the edges of its band of 80% or more stop at the fit's own level.
  std::vector<double> levels_at(double return_period, double quantile,
                                const Execution& execution = {}) const;
  /// The confidence contour whose planes each stand at this quantile of their level.
  Polytope contour(double return_period, double quantile, const Execution& execution = {}) const;
};

}  // namespace contourx

// Direct-IFORM (Mackay and de Hauteclocque, 2023): a peaks-over-threshold analysis of the record
// projected on each of many directions. The contour is the intersection of the half-spaces
//   direction . (x - center) / spread <= return value.
#pragma once

#include <atomic>
#include <contourx/doubts.hpp>
#include <contourx/execution.hpp>
#include <contourx/gp.hpp>
#include <contourx/polytope.hpp>
#include <contourx/predictive.hpp>
#include <contourx/views.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace contourx {

/// The fewest exceedances to which a direction's tail is fitted.
inline constexpr std::size_t min_exceedances = 10;
/// The fewest peaks in a direction for which a rare population gets a tail of its own.
inline constexpr std::size_t min_population_storms = 10;

enum class TailModel {
  likelihood,  ///< The paper's: the best estimate of each level.
  predictive,  ///< Levels whose exceedance rate is right once the fit's uncertainty is allowed for.
  /// A GEV fit to each block's maximum, with its location as the threshold.
  block_maxima,
};

struct DirectIformOptions {
  double separation = 48;   ///< Hours. A peak is the maximum within this time on either side.
  double exceedance = 0.1;  ///< The share of the peaks that lie above the threshold.
  std::size_t resolution = 10;
  /// The caller's own directions in normalised space, in place of the lattice. They need not
  /// enclose a region unless a contour is wanted.
  MatrixView directions;
  ShapeBounds shape_bounds;
  double years = 0;  ///< The record's length. 0 takes its own.
  /// Both empty, to use the median and standard deviation, or both given, to compare fits.
  std::vector<double> center, spread;
  bool measure_misfit = false;  ///< Whether to fill in Tail::misfit, which takes a little longer.
  TailModel tail = TailModel::likelihood;  ///< The predictive one takes no shape_bounds.
  /// For the predictive tail. By default the mean is 0. The deviation then rises from 0.05 to 0.18
  /// as the mean excess goes from a quarter to a half of the projection's standard deviation.
  std::optional<ShapePrior> shape_prior = {};
  double smoothing = 5;  ///< Degrees, for the predictive tail. See smooth_over_directions.
  /// Hours, for block maxima. Blocks run from the first row, and each counts by its coverage.
  double block = hours_per_year;
  bool find_doubts = true;  ///< Whether to fill in DirectIform::doubts.
};

/// One direction's tail, in normalised units.
struct Tail {
  std::size_t n_peaks = 0;
  std::size_t n_exceedances = 0;
  double threshold = 0;
  GpFit gp;           ///< For a predictive tail, the posterior means.
  double misfit = 0;  ///< gp_misfit, if it was asked for.
};

/// The storms of one of Record::populations, other than the largest.
struct Population {
  int label = 0;
  /// Over the highest 60% of its peaks, or 60 of them, or `exceedance` if that is more. Where it
  /// has too few peaks there are no exceedances, and the peaks count with the largest population.
  std::vector<Tail> tails;
  std::vector<double> lowest;  ///< Each direction's lowest peak.
  Matrix curves = {};
};

namespace detail {
struct RatingIndex;

/// Built when a state is first rated. A copy starts without it.
class LazyIndex {
 public:
  LazyIndex() = default;
  LazyIndex(const LazyIndex&) {}
  LazyIndex& operator=(const LazyIndex&) {
    ready = nullptr;
    built.clear();
    return *this;
  }

  mutable std::atomic<const RatingIndex*> ready{nullptr};
  mutable std::vector<std::shared_ptr<const RatingIndex>> built;
};
}  // namespace detail

struct DirectIform {
  Matrix directions;  ///< Unit vectors in normalised space.
  std::vector<Tail> tails;
  std::vector<double> center, spread;
  double years = 0;
  Matrix curves = {};  ///< For a predictive tail, each direction's smoothed curve. Otherwise empty.
  double block_years = 0;          ///< For block maxima, a block's length. Otherwise 0.
  std::vector<Doubt> doubts = {};  ///< About the record and the fit.
  detail::LazyIndex index = {};
  /// With several populations, `tails` and `curves` are those of the one with the most rows. A
  /// level is then where the rates of exceedance of all add up to once in the return period.
  std::vector<Population> others = {};

  /// Throws InputError for no valid rows, a constant or infinite column, a direction with too few
  /// exceedances, or a bad option.
  static DirectIform fit(const Record& record, const DirectIformOptions& options = {},
                         const Execution& execution = {});

  /// Each direction's level, in normalised units, for a return period in years.
  /// Throws InputError if one would lie under its threshold.
  std::vector<double> return_values(double return_period) const;

  /// The fit's doubts, and any about this return period. ContourModel::doubts adds the review of
  /// the contour.
  std::vector<Doubt> doubts_at(double return_period) const;

  /// A direction's exceedances in a year, of the largest population.
  double rate(std::size_t direction) const;
  /// How often in a year the storms of all populations exceed a level above the threshold.
  double rate_above(std::size_t direction, double level) const;
  /// The levels of each population by itself, as (direction, population), with the largest first
  /// and then the `others`. NaN is for one whose storms exceed its threshold too seldom.
  Matrix population_values(double return_period) const;

  /// The share of a direction's exceedances, or of its blocks' maxima, that lie above a level.
  double share_beyond(std::size_t direction, double level) const;

  /// The contour in the record's units.
  /// Throws InputError too if the directions do not enclose a region.
  Polytope contour(double return_period) const;

  /// For each state, the return period in years of the contour through it: 0 under every
  /// threshold, infinite beyond a likelihood tail's end point, and NaN for a state with NaN.
  std::vector<double> return_period_of(MatrixView states, const Execution& execution = {}) const;
  /// One state, as quickly as in a batch. The first call builds an index of the directions and
  /// thresholds. If you edit single ones after that, assign {} to `index`.
  double return_period_of_state(Span<double> state) const;
};

}  // namespace contourx

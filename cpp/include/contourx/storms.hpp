// Years of storms from a record, by block resampling with a fitted model of the blocks' peaks.
// Python's BlockResampler holds a StormSimulator.
#pragma once

#include <contourx/block_resampling.hpp>
#include <contourx/direct_iform.hpp>
#include <contourx/model_contours.hpp>
#include <contourx/peak_models.hpp>
#include <contourx/review.hpp>
#include <contourx/storm_blocks.hpp>
#include <variant>

namespace contourx {

/// Where `hs`, `period` and `wind_wave` are all left as they are, a record that describes its
/// columns sets them.
struct StormOptions {
  /// The column of Hs, or of whichever variable's peaks make the blocks.
  std::size_t hs = 0;
  /// A wave period's column. Hs and the period are then rescaled as their steepness and the
  /// distance sqrt(Hs^2 + T^2 / 2), in metres and seconds.
  std::optional<std::size_t> period = {};
  bool wind_wave = false;   ///< For two columns, wind and Hs: use WindWavePeaks.
  double separation = 120;  ///< Hours.
  std::size_t neighbours = 10;
  double exceedance = 0.3, conditional_exceedance = 0.35;
  ShapeBounds shape_bounds{-0.5, 0};
  bool general = false;  ///< Use BlendedPeaks even for columns that are described as wind and Hs.
  std::optional<std::size_t> dominant =
      {};                                ///< The column whose peaks make the blocks, if not `hs`.
  std::vector<double> exceedances = {};  ///< One for each column, in place of `exceedance`.
  /// For the wind-wave model. By default it has `shape_bounds`. 0 nodes follow the number of
  /// blocks.
  std::optional<PiecewiseOptions> piecewise = {};

  /// With what these variables set.
  StormOptions suited_to(const Variables& variables) const;
};

class Histogram;

/// Immutable, and safe to use from several threads.
class StormSimulator {
 public:
  using Peaks = std::variant<BlendedPeaks, WindWavePeaks>;

  /// Short gaps are filled first, so that storms keep their length. Throws InputError for fewer
  /// than 50 blocks, a peak at or below zero, or a direction.
  static StormSimulator fit(const Record& record, const StormOptions& options = {},
                            const Execution& execution = {});
  /// The same, with your own random numbers for the model of the peaks.
  static StormSimulator fit_with(const Series& series, const StormOptions& options, Random& random,
                                 const Execution& execution = {});
  /// From the parts of an earlier fit.
  StormSimulator(StormBlocks storms, Peaks peaks, std::size_t neighbours);

  const BlockResampler& blocks() const { return blocks_; }
  const StormBlocks& storms() const { return storms_; }
  const Peaks& peaks() const { return peaks_; }
  const std::vector<PeakMargin>& margins() const;
  std::size_t neighbours() const { return neighbours_; }
  const Evidence& evidence() const { return evidence_; }
  const std::vector<Doubt>& fit_doubts() const { return doubts_; }  ///< Of the record and the fit.

  DrawnPeaks draw_peaks(std::size_t n, Random& random) const;
  /// States at the record's time step. Storms follow each other at random, so there are no seasons.
  /// storm_series.hpp gives longer simulations in parts, or as a histogram.
  Matrix simulate(double years, std::uint64_t seed = 0, const Execution& execution = {}) const;

  /// 500 return periods, within what is worth simulating.
  static std::size_t usual_years(double return_period);
  /// The IFORM contour of so many simulated years, or of the usual number. It has the doubts of the
  /// record, the fit, the simulation and its own review.
  ModelContour contour(double return_period, Random& random, std::size_t years = 0,
                       const Execution& execution = {}) const;
  /// The IFORM contour of a simulation's histogram, with only the doubts about that. In two
  /// variables the histogram's steps and noise are smoothed away, by local parabolas.
  ModelContour contour_of(const Histogram& simulated, double return_period) const;

  /// Each margin's SteadyTail, as (part, variable), refitted to these of the blocks. A replicate's
  /// error is its difference from that of all the blocks.
  Matrix steady_tails(Span<std::size_t> chosen) const;

 private:
  StormBlocks storms_;
  Peaks peaks_;
  std::size_t neighbours_;
  BlockResampler blocks_;
  Evidence evidence_;
  std::vector<Doubt> doubts_;
};

/// A confidence contour of block resampling. Far out, a contour follows the tails of the peaks'
/// margins, and so does its error. Simulating each replicate anew would take hours. So each
/// rescaled variable moves from its fitted level to another of the same rarity.
struct TailWarp {
  WaveColumns waves;
  Matrix fitted, moved;  ///< As (variable, knot), rising from zero.

  /// `errors` has a row for each replicate, of steady tails as (part, variable).
  static TailWarp of(const StormSimulator& storms, MatrixView errors, double quantile,
                     double return_period);
  Matrix forward(MatrixView states) const;
  Matrix inverse(MatrixView states) const;
};

}  // namespace contourx

// Years of storms from a record, by block resampling with a fitted model of the blocks' peaks.
#pragma once

#include <contourx/block_resampling.hpp>
#include <contourx/direct_iform.hpp>
#include <contourx/peak_models.hpp>
#include <variant>

namespace contourx {

struct StormOptions {
  /// The column of Hs, or of whichever variable's peaks make the blocks.
  std::size_t hs = 0;
  /// A wave period's column. Hs, in metres, and the period, in seconds, are then rescaled as their
  /// steepness and the distance sqrt(Hs^2 + T^2 / 2).
  std::optional<std::size_t> period = {};
  bool wind_wave = false;   ///< For two columns, wind and Hs: use WindWavePeaks.
  double separation = 120;  ///< Hours.
  std::size_t neighbours = 10;
  double exceedance = 0.3, conditional_exceedance = 0.35;
  ShapeBounds shape_bounds{-0.5, 0};
};

/// Immutable, and safe to use from several threads.
class StormSimulator {
 public:
  /// Throws InputError for fewer than 50 blocks, or a peak at or below zero.
  static StormSimulator fit(const Record& record, const StormOptions& options = {},
                            const Execution& execution = {});

  const BlockResampler& blocks() const { return blocks_; }
  /// States at the record's time step. Storms follow each other at random, so there are no seasons.
  Matrix simulate(double years, std::uint64_t seed = 0, const Execution& execution = {}) const;

 private:
  using Peaks = std::variant<BlendedPeaks, WindWavePeaks>;
  StormSimulator(BlockResampler blocks, Peaks peaks, StormOptions options, double time_step)
      : blocks_(std::move(blocks)),
        peaks_(std::move(peaks)),
        options_(options),
        time_step_(time_step) {}

  BlockResampler blocks_;
  Peaks peaks_;
  StormOptions options_;
  double time_step_;
};

}  // namespace contourx

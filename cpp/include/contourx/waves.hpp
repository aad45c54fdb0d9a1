// The largest wave and crest of a sea state, and their long-term values from a record's storms.
// All is in metres and seconds, but for durations, which are in hours.
//
// One wave exceeds x with P = exp(-(x / (a Hs))^b), and a state of N waves has F = (1 - P)^N.
// Heights follow Forristall (1978), and crests the second-order model of Forristall (2000).
#pragma once

#include <contourx/bootstrap.hpp>
#include <limits>

namespace contourx {

enum class PeriodKind { peak, zero_crossing, first_moment, energy };

/// JONSWAP's usual peak enhancement (DNV-RP-C205): 5 up to Tp / sqrt(Hs) = 3.6, and 1 from 5.
double usual_gamma(double hs, double peak_period);

/// Tp from another period, in a JONSWAP sea. A `gamma` of 0 takes the usual one.
double peak_period(double hs, double period, PeriodKind kind, double gamma = 0);

/// The height at which a wave of this period breaks: 0.142 L tanh(k d) (Miche, 1944), and at most
/// 0.78 d (McCowan, 1894).
double breaking_height(double period, double depth);

/// The highest wave's period, as a share of Tp.
inline constexpr double highest_wave_period = 0.9;
/// The crest's formulas are held at this mean steepness and Ursell number, beyond which they fail.
inline constexpr double most_crest_steepness = 0.1, most_ursell_number = 1;

struct WaveOptions {
  bool crest = false;         ///< Above still water, in place of the height from trough to crest.
  bool rayleigh = false;      ///< The linear, narrow-banded law in place of Forristall's.
  bool long_crested = false;  ///< Of the sea, for Forristall's crest.
  /// In a finite depth, no wave or crest exceeds the breaking height.
  double depth = std::numeric_limits<double>::infinity();
  double duration = 3;  ///< Of a sea state.
  PeriodKind period = PeriodKind::peak;
  double gamma = 0;  ///< From 1 to 7, or 0 for the usual one. It relates the periods.
};

/// F(x) = (1 - exp(-(x / scale)^shape))^waves under the limit, and 1 from there on.
struct LargestWave {
  double scale, shape, waves, limit;
  bool out_of_range;  ///< Whether the sea is too steep or too shallow for the crest's formulas.

  double quantile(double probability) const;
};

/// Throws InputError for bad options. NaN in the state gives NaN.
LargestWave largest_wave(double hs, double period, const WaveOptions& options = {});

struct LongTermWave {
  double value;
  double lower, upper;  ///< Of the bootstrap's interval, or NaN without one.
  double hs, period;  ///< Of the sea state that is typical of such a wave, and of the wave itself.
  bool breaks;        ///< Whether the value is the breaking height.
  bool out_of_range;  ///< Of that sea state.
};

/// The method of Tromans and Vanderschuren (1995). The record is cut into storms at the minima
/// between its peaks, and a tail is fitted to each storm's most probable largest wave. The scatter
/// about that value is taken from the storms above the threshold.
class StormWaves {
 public:
  /// The record's two columns are Hs and the period, and its time step stands for
  /// `waves.duration`. Throws as DirectIform::fit does.
  StormWaves(const Record& record, const WaveOptions& waves, const DirectIformOptions& tail = {});

  /// Adds intervals to what `at` gives. Throws as DirectIformBootstrap::of does.
  void bootstrap(const BootstrapOptions& options = {}, const Execution& execution = {});

  /// The wave that is exceeded in one storm in so many years, and its interval at this level.
  LongTermWave at(double return_period, double level = 0.9) const;

 private:
  double rate_above(double most_probable) const;

  WaveOptions waves_;
  DirectIformOptions options_;
  std::optional<Series> storms_;  // Each one's most probable maximum, at the time of its peak.
  DirectIform fit_;
  std::optional<DirectIformBootstrap> bootstrap_;
  std::vector<double> ranked_, ratios_, shares_;
  double hs_per_wave_ = 0, period_per_root_hs_ = 0;
};

}  // namespace contourx

// A record's everyday conditions as a few load cases: the normal sea state, and cases for fatigue.
#pragma once

#include <contourx/waves.hpp>

namespace contourx {

/// In m/s. The bins of the wind are centred on its multiples.
inline constexpr double wind_bin = 2;

struct NormalSeaState {
  std::vector<double> winds, shares;  ///< Of the bins that have states.
  /// A row for each bin, and a column for each of the record's. `low` and `high` are the 5% and 95%
  /// quantiles.
  Matrix means, low, high;
};

/// In the columns' own units. Throws InputError if `wind` is no column.
NormalSeaState normal_sea_state(const Series& series, std::size_t wind);

inline constexpr std::size_t max_fatigue_cases = 2000;

struct FatigueOptions {
  std::size_t cases = 100;
  PeriodKind period = PeriodKind::peak;  ///< Of the record's first period.
  std::optional<std::size_t> wind = {};  ///< By default the record's first, if it has one.
  std::uint64_t seed = 0;
};

struct FatigueCases {
  Matrix states;  ///< With the record's columns and units, by rising wind.
  std::vector<double> probabilities;
};

/// Lumps a record into at most so many states that do the same fatigue damage.
///
/// The states are parted by the bins of the wind, and then by whichever cut most lessens the
/// scatter of Hs, the period, the wind and the misalignment. Each case's Hs and period are then
/// set, within its own scatter, to keep the narrow-band damage of lightly damped oscillators at
/// 0.08 to 0.38 Hz, with S-N slopes of 3 to 5, in Pierson-Moskowitz seas. The wind and the
/// misalignment keep their distributions, and any other column has its mean.
///
/// Throws InputError for a record with no wave height, or with a period that is not positive.
FatigueCases fatigue_cases(const Series& series, const FatigueOptions& options = {});

}  // namespace contourx

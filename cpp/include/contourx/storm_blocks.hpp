// A record in the variables that block resampling rescales, cut into storms.
#pragma once

#include <contourx/record.hpp>

namespace contourx {

/// How two of the rescaled columns stand for Hs and a period.
struct WaveColumns {
  /// The distance is sqrt(Hs^2 + T^2 / 2). The last form is only in older saved fits: it stretches
  /// the periods of calm hours along with a storm.
  enum Form { unchanged, distance_and_steepness, hs_and_steepness };
  Form form = unchanged;
  std::size_t hs = 0, period = 0;
  double metres = 1, seconds = 1;  ///< The sizes of their units.

  /// Turns an Hs and a period into the rescaled variables, in place.
  void rescale(double& height, double& time) const;
  /// What turns each column of states that were restored in metres and seconds into its own unit.
  std::vector<double> unit_factors(std::size_t dimensions) const;
};

struct StormBlocks {
  /// There is a block for each peak of the `dominant` rescaled variable that is the maximum within
  /// `separation` hours. Throws InputError for a peak at or below zero.
  StormBlocks(const Series& states, WaveColumns wave_columns, std::size_t dominant_column,
              double hours);

  Series series, rescaled;
  WaveColumns waves;
  std::size_t dominant;
  double separation;
  std::vector<std::size_t> starts;
  Matrix peaks;  ///< Each rescaled variable's own maximum in each block.

  double per_year() const { return static_cast<double>(starts.size()) / series.years(); }
  /// The states that begin within so many years.
  std::size_t states_in(double years) const;
};

}  // namespace contourx

// The fatigue damage that a sea state does to each of a range of reference structures.
#pragma once

#include <array>
#include <contourx/views.hpp>

namespace contourx::detail {

class Oscillators {
 public:
  static constexpr std::array<double, 8> hertz = {0.08, 0.1, 0.125, 0.16, 0.2, 0.25, 0.3, 0.38};
  static constexpr std::size_t count = 3 * hertz.size();
  using Damages = std::array<double, count>;

  Oscillators();

  /// Of the S-N curve.
  static double slope(std::size_t k) { return static_cast<double>(3 + k % 3); }
  /// In proportion to m0^(slope / 2) sqrt(m2 / m0), for the logarithms of Hs and Tp.
  Damages operator()(double log_hs, double log_period) const;

 private:
  std::vector<Damages> table_;
};

}  // namespace contourx::detail

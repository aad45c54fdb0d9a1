#pragma once

#include <contourx/directions.hpp>
#include <contourx/joint_distribution.hpp>

#include "support/message.hpp"

namespace contourx::detail {

/// What every contour of a distribution starts with: its checks, and the doubts that they leave.
inline std::vector<Doubt> first_doubts(const JointDistribution& distribution, double probability) {
  const std::size_t d = distribution.dimensions();
  require(d >= 1 && d <= max_dimensions, "the distribution has ", d,
          " variables; it needs from 1 to ", max_dimensions, ".");
  require(probability > 0 && probability < 1, "the probability is ", probability,
          "; it must lie between 0 and 1.");
  return distribution.doubts_at(probability);
}

}  // namespace contourx::detail

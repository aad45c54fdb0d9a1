// Parting states into groups of like ones, by repeated cuts along one feature.
#pragma once

#include <array>
#include <contourx/random.hpp>

namespace contourx::detail {

using Rows = std::vector<std::size_t>;

struct Feature {
  std::vector<double> values,
      weights;  ///< Of each state. A step of 1 matters alike in all features.
};

/// Cuts the group in which that removes the most weighted scatter, until there are enough.
std::vector<Rows> cut_into(std::size_t count, std::vector<Rows> groups,
                           const std::vector<Feature>& features, Random& random);

}  // namespace contourx::detail

// Linear programs with few variables and very many planes, by the dual simplex method.
#pragma once

#include "polytope/plane_index.hpp"

namespace contourx::detail {

enum class Outcome { optimal, empty, unbounded };

struct Solution {
  Outcome outcome;
  std::vector<double> point;
};

/// Maximises direction . x over the half-spaces. Throws FitError if it does not converge.
/// `tried` holds the planes that earlier programs met, and gains this one's. They are tried first,
/// which saves most searches of the index where the directions are alike.
Solution maximise(const PlaneIndex& planes, std::vector<double> direction,
                  std::vector<std::size_t>& tried);

}  // namespace contourx::detail

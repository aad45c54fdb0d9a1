// States whose directions may be given in any turn.
#pragma once

#include <algorithm>
#include <cmath>
#include <contourx/directions.hpp>
#include <contourx/record.hpp>

#include "support/message.hpp"

namespace contourx::detail {

inline void check(const std::vector<Turn>& turns, std::size_t dimensions) {
  for (const Turn& turn : turns)
    require(turn.column < dimensions && turn.size > 0 && std::isfinite(turn.size + turn.middle),
            "a turn needs one of the ", dimensions, " columns, and a positive size.");
}

/// `out` has room for max_dimensions.
inline void put_on_turn(Span<double> state, const std::vector<Turn>& turns, double* out) {
  require(state.size() <= max_dimensions, "a state has over ", max_dimensions, " values.");
  std::copy(state.begin(), state.end(), out);
  for (const Turn& turn : turns) out[turn.column] = turn.wrapped(out[turn.column]);
}

/// Whether inside(copy of the state) holds. A contour that treats a direction as a plain number may
/// reach past the seam, so the turn beyond the nearer seam is tried too.
template <class Inside>
bool holds_on_turn(Span<double> state, const std::vector<Turn>& turns, Inside inside) {
  double tried[max_dimensions];
  put_on_turn(state, turns, tried);
  if (inside(tried)) return true;
  for (const Turn& turn : turns) {
    put_on_turn(state, turns, tried);
    tried[turn.column] += tried[turn.column] < turn.middle ? turn.size : -turn.size;
    if (inside(tried)) return true;
  }
  return false;
}

}  // namespace contourx::detail

#include <algorithm>
#include <cmath>
#include <contourx/directions.hpp>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

using detail::require;

// With k non-zero weights: choose their places, their signs, and a composition of the resolution.
double lattice_size(std::size_t dimensions, std::size_t resolution) {
  double total = 0, places = 1, signs = 1, compositions = 1;
  for (std::size_t k = 1; k <= std::min(dimensions, resolution); ++k) {
    places = places * static_cast<double>(dimensions - k + 1) / static_cast<double>(k);
    signs *= 2;
    total += places * signs * compositions;
    compositions = compositions * static_cast<double>(resolution - k) / static_cast<double>(k);
  }
  return total;
}

void enumerate(std::vector<double>& weights, std::size_t column, long remaining,
               std::vector<double>& out) {
  const bool last = column + 1 == weights.size();
  const long step = last ? std::max(1L, 2 * remaining) : 1;
  for (long weight = -remaining; weight <= remaining; weight += step) {
    weights[column] = static_cast<double>(weight);
    if (last)
      out.insert(out.end(), weights.begin(), weights.end());
    else
      enumerate(weights, column + 1, remaining - std::labs(weight), out);
  }
}

}  // namespace

Matrix lattice_directions(std::size_t dimensions, std::size_t resolution) {
  require(dimensions >= 1 && dimensions <= max_dimensions, "directions need 1 to ", max_dimensions,
          " variables, not ", dimensions, ". Give one column for each variable.");
  require(resolution >= 1, "resolution is 0; it must be at least 1.");
  const double size = lattice_size(dimensions, resolution);
  require(size <= static_cast<double>(max_directions), "resolution ", resolution, " in ",
          dimensions, " dimensions gives ", size, " directions, which would not fit in memory;",
          " the limit is ", max_directions, ". Lower the resolution or use fewer variables.");
  std::vector<double> weights(dimensions), lattice;
  lattice.reserve(static_cast<std::size_t>(size) * dimensions);
  enumerate(weights, 0, dimensions == 1 ? 1 : static_cast<long>(resolution), lattice);
  return unit_directions(
      MatrixView::row_major(lattice.data(), lattice.size() / dimensions, dimensions));
}

Matrix unit_directions(MatrixView directions) {
  const detail::UsualArithmetic usual;
  Matrix unit(directions);
  for (std::size_t i = 0; i < unit.rows; ++i) {
    const double length = std::sqrt(detail::dot(unit.row(i).data(), unit.row(i).data(), unit.cols));
    if (!(length > 0 && std::isfinite(length)))
      throw InputError(detail::message("direction ", i, " is ", detail::tuple_text(unit.row(i)),
                                       "; each must be finite and not zero."));
    for (std::size_t j = 0; j < unit.cols; ++j) unit(i, j) /= length;
  }
  return unit;
}

}  // namespace contourx

#include "spar/cyclic_spline.hpp"

#include <algorithm>
#include <cmath>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {

CyclicSpline::CyclicSpline(Span<double> knots) : size_(knots.size()) {
  require(size_ == 1 || size_ >= 4, "a cyclic spline needs 1 knot or at least 4, not ", size_, ".");
  if (size_ == 1) return;
  for (std::size_t k = 0; k < size_ + 7; ++k) {
    const std::size_t shifted = k + size_ - 3;
    knots_.push_back(knots[shifted % size_] + 2 * pi * (static_cast<double>(shifted / size_) - 1));
    require(k == 0 || knots_[k] > knots_[k - 1], "knots must rise within one turn.");
  }
}

// The recurrence of Cox and de Boor.
CyclicSpline::Row CyclicSpline::at(double angle) const {
  if (size_ == 1) return {0, {1, 0, 0, 0}};
  const double* const own = knots_.data() + 3;
  angle -= 2 * pi * std::floor((angle - own[0]) / (2 * pi));
  const double* const left = std::upper_bound(own + 1, own + size_, angle) - 1;
  Row row{static_cast<std::size_t>(left - own), {1, 0, 0, 0}};
  double* const b = row.values.data();
  for (std::ptrdiff_t degree = 1; degree <= 3; ++degree) {
    double carried = 0;
    for (std::ptrdiff_t k = 0; k < degree; ++k) {
      const double low = left[k + 1 - degree], high = left[k + 1], part = b[k] / (high - low);
      b[k] = carried + (high - angle) * part;
      carried = (angle - low) * part;
    }
    b[degree] = carried;
  }
  return row;
}

std::vector<double> CyclicSpline::wrapped(Span<double> coefficients) const {
  require(coefficients.size() == size_, "a spline of ", size_, " knots has as many coefficients.");
  std::vector<double> longer(size_ + 3);
  for (std::size_t k = 0; k < longer.size(); ++k) longer[k] = coefficients[k % size_];
  return longer;
}

std::vector<double> CyclicSpline::evaluate(Span<double> coefficients, Span<double> angles) const {
  const std::vector<double> longer = wrapped(coefficients);
  std::vector<double> values(angles.size());
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = at(angles[i]).dot(longer.data());
  return values;
}

}  // namespace contourx::detail

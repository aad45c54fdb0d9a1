// Cubic B-splines around a circle, on any knots.
#pragma once

#include <array>
#include <contourx/views.hpp>

namespace contourx::detail {

class CyclicSpline {
 public:
  /// The four basis functions that are not zero at an angle: first, first + 1, ... around the
  /// circle.
  struct Row {
    std::size_t first;
    std::array<double, 4> values;

    /// `coefficients` must be wrapped.
    double dot(const double* coefficients) const {
      const double* const c = coefficients + first;
      return (values[0] * c[0] + values[1] * c[1]) + (values[2] * c[2] + values[3] * c[3]);
    }
  };

  /// At least four knots, ascending within one turn, in radians. One knot gives a constant.
  explicit CyclicSpline(Span<double> knots);

  std::size_t size() const { return size_; }
  Row at(double angle) const;

  /// The coefficients with the first three repeated at the end.
  std::vector<double> wrapped(Span<double> coefficients) const;

  std::vector<double> evaluate(Span<double> coefficients, Span<double> angles) const;

 private:
  std::size_t size_;
  std::vector<double> knots_;  // With three more from the neighbouring turn at each end.
};

}  // namespace contourx::detail

// One variable's return value, and how well its record determines it.
#pragma once

#include <contourx/contour_model.hpp>

namespace contourx {

struct ReturnLevel {
  double value;  ///< Of the model's own tail.
  /// The median of the value's posterior, and its 5% and 95% quantiles or else the value itself.
  double best, lower, upper;
  std::optional<Doubt> doubt;
};

/// For a model of one variable by peaks over a threshold, whose first direction is upwards.
ReturnLevel return_level(const ContourModel& model, double return_period);

}  // namespace contourx

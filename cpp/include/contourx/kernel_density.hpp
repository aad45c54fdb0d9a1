// A Gaussian kernel density of one or two variables. The sample is shared out among nodes a quarter
// of a bandwidth apart, so no call depends on its size. The kernels are narrowed to make up for it.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>

namespace contourx {

struct KernelDensity {
  std::vector<double> start, step, width;  ///< For each variable: its nodes, and the kernels there.
  Matrix weights;  ///< As (first variable, second variable), with a sum of 1.

  /// Throws InputError for values that are not finite, or a bandwidth that needs too many nodes.
  static KernelDensity fit(MatrixView states, Span<double> bandwidths);

  std::vector<double> density(MatrixView states, const Execution& execution = {}) const;
  /// The Rosenblatt transformation, with the second variable given the first, and its inverse.
  Matrix to_normal(MatrixView states, const Execution& execution = {}) const;
  Matrix from_normal(MatrixView normal, const Execution& execution = {}) const;
};

}  // namespace contourx

// The penalised piecewise-linear GP model (Mackay and Jonathan, 2020, section 4).
#pragma once

#include <contourx/execution.hpp>
#include <contourx/gp.hpp>
#include <cstdint>

namespace contourx::detail {

struct PiecewiseSample {
  Span<double> places;  ///< The covariate, in node spacings from the first node.
  Span<double> excesses;
  std::size_t nodes;
  ShapeBounds bounds;
};

/// The scales at the nodes, then the shape.
std::vector<double> fit_piecewise_gp(const PiecewiseSample& sample, double penalty);

/// The held-out negative log-likelihood, without the penalty, as (repeat, penalty).
/// `folds` numbers each excess's fold from 0, with a row for each repeat.
Matrix cross_validate_piecewise_gp(const PiecewiseSample& sample, Span<double> penalties,
                                   MatrixView folds, const Execution& execution);

}  // namespace contourx::detail

// The generalised extreme value distribution of block maxima:
//   G(x) = exp(-(1 + shape * (x - location) / scale)^(-1 / shape)).
#pragma once

#include <contourx/gp.hpp>

namespace contourx {

struct GevFit {
  double location = 0;
  /// The level that is exceeded once in `events` blocks is location + gp_level(scale, shape,
  /// events).
  GpFit tail;
};

/// Maximum likelihood. A block of which the share c was observed has the distribution G^c; empty
/// `coverage` takes every block as whole. Throws InputError for fewer than three different maxima.
GevFit fit_gev(Span<double> maxima, Span<double> coverage = {}, ShapeBounds bounds = {});

}  // namespace contourx

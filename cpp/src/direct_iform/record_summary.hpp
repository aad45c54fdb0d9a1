#pragma once

#include <contourx/direct_iform.hpp>

namespace contourx::detail {

/// Of the valid rows, as (x - center) / spread.
Matrix normalised_covariance(MatrixView values, Span<double> center, Span<double> spread);

}  // namespace contourx::detail

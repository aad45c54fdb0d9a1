#pragma once

#include <contourx/direct_iform.hpp>

namespace contourx::detail {

/// Of the valid rows, as (x - center) / spread.
Matrix normalised_covariance(MatrixView values, Span<double> center, Span<double> spread);

/// Throws InputError for a fit whose parts do not match.
void check_shape(const DirectIform& fit);

std::string column_name(const std::vector<std::string>& names, std::size_t column);

}  // namespace contourx::detail

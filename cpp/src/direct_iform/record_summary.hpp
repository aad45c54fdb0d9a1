#pragma once

#include <contourx/direct_iform.hpp>

namespace contourx::detail {

/// Of the valid rows, as (x - center) / spread.
Matrix normalised_covariance(MatrixView values, Span<double> center, Span<double> spread);

/// As DirectIform::fit, with the doubts about the tails but none about the record.
DirectIform fit_tails(const Record& record, const DirectIformOptions& options,
                      const Execution& execution);

/// Throws InputError for a fit whose parts do not match.
void check_shape(const DirectIform& fit);

std::string column_name(const std::vector<std::string>& names, std::size_t column);

}  // namespace contourx::detail

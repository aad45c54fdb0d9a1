#pragma once

#include <contourx/direct_iform.hpp>

namespace contourx::detail {

struct BlockMaxima {
  Matrix maxima;                 ///< As (direction, block), in normalised units.
  std::vector<double> coverage;  ///< Blocks of which under a quarter was observed are left out.
};

/// `fit` gives the directions, the center, the spread and the years.
BlockMaxima block_maxima(const DirectIform& fit, const Record& record, double block,
                         const Execution& execution);

/// Fills in the tails of such a fit.
void fit_block_maxima(DirectIform& fit, const Record& record, const DirectIformOptions& options,
                      const Execution& execution);

}  // namespace contourx::detail

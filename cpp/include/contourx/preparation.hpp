// A record as an engineer would prepare it for a design basis. The fits themselves never do this.
#pragma once

#include <contourx/doubts.hpp>
#include <contourx/random.hpp>

namespace contourx {

struct Preparation {
  Matrix values;  ///< The record's, with NaN for each value that was set aside.
  /// What was found. Each names the column that was changed, and its `rows` there. A stepped period
  /// was spread over its bins, and anything else was set aside.
  std::vector<Doubt> mends;
};

/// Sets aside fill values, spikes and values that cannot be real, and spreads stepped periods. Only
/// the faulty value goes, so a storm with a faulty period still counts for Hs. Each column may have
/// gaps of its own. Where over a fifth of a column is impossible, its unit or its kind is more
/// likely to be wrong, so it stays for the checks to doubt.
Preparation prepare(const Record& record, Random& random);

}  // namespace contourx

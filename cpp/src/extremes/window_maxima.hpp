// The one declustering, for callers that need a part of a series or the ties themselves.
#pragma once

#include <algorithm>
#include <contourx/views.hpp>

#include "support/numbers.hpp"

namespace contourx::detail {

/// Calls visit(i), in order, for each i in [first, last) whose value is the maximum within +-reach.
template <class Visit>
void for_each_maximum(Span<double> values, std::size_t reach, std::size_t first, std::size_t last,
                      Visit visit) {
  const double* const x = values.data();
  // The samples of a block all see each other, so only the block's maximum can be a peak.
  for (std::size_t begin = first; begin < last; begin += reach + 1) {
    const std::size_t end = std::min(last, begin + reach + 1);
    double tops[4] = {-infinity, -infinity, -infinity, -infinity};
    std::size_t at = begin;
    for (; at + 4 <= end; at += 4)
      for (std::size_t k = 0; k < 4; ++k) tops[k] = x[at + k] > tops[k] ? x[at + k] : tops[k];
    for (; at < end; ++at) tops[0] = x[at] > tops[0] ? x[at] : tops[0];
    const double top = std::max(std::max(tops[0], tops[1]), std::max(tops[2], tops[3]));
    std::size_t before = begin, after = end;  // Nothing between them is higher.
    for (std::size_t i = begin; i < end; ++i) {
      if (x[i] != top) continue;
      const std::size_t low = i - std::min(i, reach), high = std::min(values.size(), i + reach + 1);

      while (before > low && !(x[before - 1] > top)) --before;

      if (before > low) {
        i = before + reach - 1;  // None up to here is out of that value's reach.
        continue;
      }
      while (after < high && !(x[after] > top)) ++after;
      if (after < high) break;
      visit(i);
    }
  }
}

/// A maximum that follows an equal one within its reach is dropped, so a plateau has one peak.
class TieRule {
 public:
  explicit TieRule(std::size_t reach) : reach_(reach) {}
  bool keeps(std::size_t place) {
    const bool peak = place >= first_free_;
    first_free_ = place + reach_ + 1;
    return peak;
  }

 private:
  std::size_t reach_, first_free_ = 0;
};

}  // namespace contourx::detail

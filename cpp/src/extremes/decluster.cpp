#include <algorithm>
#include <cmath>
#include <contourx/decluster.hpp>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {

std::vector<std::size_t> decluster(Span<double> values, std::size_t half_window) {
  const std::size_t n = values.size(), reach = std::min(half_window, n);
  const double* infinite =
      std::find_if(values.begin(), values.end(), [](double value) { return std::isinf(value); });
  detail::require(infinite == values.end(), "value ", infinite - values.begin(),
                  " is infinite. Mark gaps with NaN.");

  std::vector<std::size_t> peaks;
  std::size_t first_free = 0;  // The first place out of reach of the previous maximum.
  // The samples of a block all see each other, so only the block's maximum can be a peak.
  for (std::size_t begin = 0; begin < n; begin += reach + 1) {
    const std::size_t end = std::min(n, begin + reach + 1);
    double top = -detail::infinity;
    for (std::size_t i = begin; i < end; ++i) top = values[i] > top ? values[i] : top;

    std::size_t from = begin, to = end;
    for (std::size_t i = begin; i-- > begin - std::min(begin, reach);) {
      if (values[i] > top) {
        from = i + reach + 1;
        break;
      }
    }
    for (std::size_t i = end; i < std::min(n, end + reach); ++i) {
      if (values[i] > top) {
        to = i - reach;
        break;
      }
    }
    for (std::size_t i = from; i < to; ++i) {
      if (values[i] != top) continue;
      if (i >= first_free) peaks.push_back(i);
      first_free = i + reach + 1;
    }
  }
  return peaks;
}

}  // namespace contourx

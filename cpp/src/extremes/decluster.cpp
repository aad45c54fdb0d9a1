#include <algorithm>
#include <cmath>
#include <contourx/decluster.hpp>

#include "extremes/window_maxima.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {

std::vector<std::size_t> decluster(Span<double> values, std::size_t half_window) {
  const detail::UsualArithmetic usual;
  const std::size_t n = values.size(), reach = std::min(half_window, n);
  const double* infinite =
      std::find_if(values.begin(), values.end(), [](double value) { return std::isinf(value); });
  detail::require(infinite == values.end(), "value ", infinite - values.begin(),
                  " is infinite. Mark gaps with NaN.");

  std::vector<std::size_t> peaks;
  detail::TieRule ties(reach);
  detail::for_each_maximum(values, reach, 0, n, [&](std::size_t i) {
    if (ties.keeps(i)) peaks.push_back(i);
  });
  return peaks;
}

}  // namespace contourx

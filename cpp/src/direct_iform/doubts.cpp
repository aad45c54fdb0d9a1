#include <algorithm>
#include <cmath>
#include <contourx/doubts.hpp>
#include <iomanip>

#include "direct_iform/record_summary.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

// How far the extreme lies from the other values, in units of their span.
double isolation(double extreme, Span<double> values) {
  double low = detail::infinity, high = -detail::infinity;
  for (const double x : values) {
    low = x < low && x != extreme ? x : low;
    high = x > high && x != extreme ? x : high;
  }
  return low <= high ? std::max(low - extreme, extreme - high) / (high - low) : 0;
}

}  // namespace

bool is_fill_value(double extreme, Span<double> values, bool is_direction) {
  const detail::UsualArithmetic usual;
  bool usual_mark = std::abs(extreme) >= 1e20;
  for (const double mark : {99.0, 99.9, 99.99, 999.0, 999.9, 9999.0, 99999.0, -9.0, -9.99, -99.0,
                            -99.9, -999.0, -999.9, -9999.0, -99999.0, -32767.0, -32768.0})
    usual_mark |= std::abs(extreme - mark) <= 1e-6 * std::abs(mark);
  // A real extreme has other values near it.
  return usual_mark && (is_direction ? std::abs(extreme) > 360 : isolation(extreme, values) > 0.1);
}

std::vector<Doubt> doubts_of(MatrixView states, const std::vector<std::string>& names) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts;
  for (std::size_t j = 0; j < states.cols; ++j) {
    const std::vector<double> values = detail::column_of(states, j);
    double low = detail::infinity, high = -detail::infinity;
    for (const double x : values) {
      low = x < low ? x : low;
      high = x > high ? x : high;
    }
    if (!(low < high)) continue;
    for (const double extreme : {high, low}) {
      const bool fill = is_fill_value(extreme, values);
      if (!fill && isolation(extreme, values) <= 1) continue;
      doubts.push_back(
          {fill ? Doubt::Kind::fill_value : Doubt::Kind::outlier, j, extreme,
           detail::message(detail::column_name(names, j), " is ", std::setprecision(6), extreme,
                           " in ", std::count(values.begin(), values.end(), extreme),
                           " rows, which ",
                           fill ? "looks like a fill value. If so,"
                                : "lies far from all its other values. If that is a fault,",
                           " set it to NaN.")});
    }
  }
  return doubts;
}

}  // namespace contourx

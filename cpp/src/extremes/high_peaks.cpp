#include "extremes/high_peaks.hpp"

#include <algorithm>
#include <cmath>

#include "extremes/window_maxima.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {
namespace {

// Neighbouring states are alike, so the box around this many rules out most directions at once.
constexpr std::size_t box_rows = 16, part_rows = 2048 * box_rows;

struct High {
  std::size_t row;
  double value;
};

std::vector<std::vector<High>> high_rows(MatrixView states, std::size_t first, std::size_t last,
                                         const Matrix& by_variable, Span<double> floors) {
  const std::size_t d = by_variable.rows, m = by_variable.cols;
  std::vector<std::vector<High>> high(m);
  std::vector<double> most(m);
  for (std::size_t begin = first; begin < last; begin += box_rows) {
    const std::size_t end = std::min(begin + box_rows, last);
    std::fill(most.begin(), most.end(), 0.0);
    for (std::size_t j = 0; j < d; ++j) {
      const double* const x = states.data + static_cast<std::ptrdiff_t>(j) * states.col_stride;
      double lows[4] = {infinity, infinity, infinity, infinity},
             tops[4] = {-infinity, -infinity, -infinity, -infinity};
      for (std::size_t k = 0; k < box_rows; ++k) {
        const double value =
            x[static_cast<std::ptrdiff_t>(std::min(begin + k, end - 1)) * states.row_stride];
        lows[k % 4] = value < lows[k % 4] ? value : lows[k % 4];
        tops[k % 4] = value > tops[k % 4] ? value : tops[k % 4];
      }
      const double low = std::min(std::min(lows[0], lows[1]), std::min(lows[2], lows[3]));
      const double top = std::max(std::max(tops[0], tops[1]), std::max(tops[2], tops[3]));
      const double* const weights = by_variable.row(j).data();
      for (std::size_t i = 0; i < m; ++i) most[i] += std::max(weights[i] * low, weights[i] * top);
    }
    for (std::size_t i = 0; i < m; ++i) {
      if (most[i] <= floors[i]) continue;
      for (std::size_t row = begin; row < end; ++row) {
        double value = 0;
        for (std::size_t j = 0; j < d; ++j) value += by_variable(j, i) * states(row, j);
        if (value > floors[i]) high[i].push_back({row, value});
      }
    }
  }
  return high;
}

// A lower value hides no peak, so the high rows alone are declustered, storm by storm.
std::vector<std::int64_t> peaks_among(const std::vector<High>& high, Span<std::int64_t> slots,
                                      std::size_t half_window) {
  std::vector<std::int64_t> rows;
  std::vector<double> storm;
  TieRule ties(half_window);
  const auto slot = [&](std::size_t k) {
    return static_cast<std::size_t>(slots[high[k].row] - slots[0]);
  };
  for (std::size_t first = 0, last = 0; first < high.size(); first = last) {
    for (++last; last < high.size() && slot(last) - slot(last - 1) <= half_window;) ++last;
    storm.assign(slot(last - 1) - slot(first) + 1, not_a_number);
    for (std::size_t k = first; k < last; ++k) storm[slot(k) - slot(first)] = high[k].value;
    std::size_t k = first;
    for_each_maximum(storm, half_window, 0, storm.size(), [&](std::size_t i) {
      while (slot(k) < slot(first) + i) ++k;
      if (ties.keeps(slot(k))) rows.push_back(static_cast<std::int64_t>(high[k].row));
    });
  }
  return rows;
}

}  // namespace

std::vector<std::vector<std::int64_t>> high_peaks(MatrixView states, Span<std::int64_t> slots,
                                                  MatrixView directions, Span<double> floors,
                                                  std::size_t half_window,
                                                  const Execution& execution) {
  const std::size_t d = states.cols, m = directions.rows;
  require(slots.size() == states.rows && directions.cols == d && floors.size() == m,
          "peaks need a slot for each state, and a floor for each direction.");
  const Matrix by_variable(
      MatrixView{directions.data, d, m, directions.col_stride, directions.row_stride});
  std::vector<std::vector<std::vector<High>>> parts((states.rows + part_rows - 1) / part_rows);
  parallel_ranges(states.rows, part_rows, execution, [&](std::size_t first, std::size_t last) {
    parts[first / part_rows] = high_rows(states, first, last, by_variable, floors);
  });
  std::vector<std::vector<std::int64_t>> peaks(m);
  parallel_for(m, parts.size() > 1 ? execution : Execution{1}, [&](std::size_t i, unsigned) {
    std::vector<High> high;
    for (const auto& part : parts) high.insert(high.end(), part[i].begin(), part[i].end());
    peaks[i] = peaks_among(high, slots, half_window);
  });
  return peaks;
}

}  // namespace contourx::detail

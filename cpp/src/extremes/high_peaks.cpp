#include "extremes/high_peaks.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "extremes/window_maxima.hpp"
#include "kernels/kernels.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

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
  std::vector<std::size_t> open(m);
  std::vector<std::array<double, box_rows>> box(d);
  for (std::size_t begin = first; begin < last; begin += box_rows) {
    const std::size_t count = std::min(box_rows, last - begin);
    std::fill(most.begin(), most.end(), 0.0);
    for (std::size_t j = 0; j < d; ++j) {
      std::array<double, box_rows>& x = box[j];
      if (count == box_rows && states.row_stride == 1)
        std::copy_n(states.data + static_cast<std::ptrdiff_t>(j) * states.col_stride + begin,
                    box_rows, x.begin());
      else
        for (std::size_t k = 0; k < box_rows; ++k) x[k] = states(begin + std::min(k, count - 1), j);
      const Extent extent = extent_of({x.data(), box_rows});
      const double low = extent.least, top = extent.largest;
      const double* const weights = by_variable.row(j).data();
      for (std::size_t i = 0; i < m; ++i) most[i] += std::max(weights[i] * low, weights[i] * top);
    }
    // Listed without a branch, which the boxes would make a poor guess of.
    std::size_t open_count = 0;
    for (std::size_t i = 0; i < m; ++i) {
      open[open_count] = i;
      open_count += !(most[i] <= floors[i]);
    }
    for (const std::size_t i : Span<std::size_t>(open.data(), open_count)) {
      const double floor = floors[i];
      std::array<double, box_rows> values{};
      for (std::size_t j = 0; j < d; ++j) {
        const double weight = by_variable(j, i);
        for (std::size_t k = 0; k < box_rows; ++k) values[k] += weight * box[j][k];
      }
      if (!kernels().any_above(values.data(), box_rows, floor)) continue;
      // Kept without a branch, which the values would make a poor guess of.
      High found[box_rows];
      std::size_t kept = 0;
      for (std::size_t k = 0; k < count; ++k) {
        found[kept] = {begin + k, values[k]};
        kept += values[k] > floor;
      }
      high[i].insert(high[i].end(), found, found + kept);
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

#include "density/projected_levels.hpp"

#include <algorithm>
#include <array>

#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {

std::vector<double> projected_levels(MatrixView states, MatrixView directions, double rank,
                                     const Execution& execution) {
  require(states.cols == directions.cols && states.row_stride == 1,
          "states must be column-major, with a column for each of the directions'.");
  require(rank >= 0.5 && rank + 1.5 < static_cast<double>(states.rows), "a rank of ", rank,
          " is not within the ", states.rows, " states. Draw more.");
  // The k-th highest projection stands at rank k - 1/2.
  const auto above = static_cast<std::size_t>(rank + 0.5);
  const double share = rank + 0.5 - static_cast<double>(above);

  std::vector<double> levels(directions.rows);
  parallel_ranges(directions.rows, 4, execution, [&](std::size_t begin, std::size_t end) {
    constexpr std::size_t block = 512;
    std::array<double, block> sums;
    std::vector<double> top(3 * above + 2 * block);
    for (std::size_t k = begin; k < end; ++k) {
      // Keep what beats the floor, and raise the floor whenever the buffer fills.
      double floor = -infinity;
      std::size_t held = 0;
      const auto raise_floor = [&] {
        std::nth_element(top.data(), top.data() + above, top.data() + held, std::greater<>());
        floor = top[above];
        held = above + 1;
      };
      for (std::size_t first = 0; first < states.rows; first += block) {
        const std::size_t count = std::min(block, states.rows - first);
        sums.fill(0);
        for (std::size_t j = 0; j < states.cols; ++j) {
          const double weight = directions(k, j);
          const double* const column =
              states.data + static_cast<std::ptrdiff_t>(j) * states.col_stride + first;
          for (std::size_t i = 0; i < count; ++i) sums[i] += weight * column[i];
        }
        for (std::size_t i = 0; i < count; ++i)
          if (sums[i] > floor) top[held++] = sums[i];
        if (held + block > top.size()) raise_floor();
      }
      raise_floor();
      levels[k] = share * floor + (1 - share) * *std::min_element(top.data(), top.data() + above);
    }
  });
  return levels;
}

}  // namespace contourx::detail

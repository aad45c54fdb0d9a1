#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>
#include <cstdint>

namespace contourx::detail {

/// For each direction, the rows at which direction . state is a peak above that direction's floor.
/// Peaks are those of `decluster`, with `half_window` in slots. The states hold no NaN.
std::vector<std::vector<std::int64_t>> high_peaks(MatrixView states, Span<std::int64_t> slots,
                                                  MatrixView directions, Span<double> floors,
                                                  std::size_t half_window,
                                                  const Execution& execution);

}  // namespace contourx::detail

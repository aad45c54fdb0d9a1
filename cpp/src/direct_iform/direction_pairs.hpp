// The order in which the peak scan takes the directions.
#pragma once

#include <contourx/views.hpp>

namespace contourx::detail {

inline constexpr std::size_t unpaired = static_cast<std::size_t>(-1);

/// Opposite directions share one projection.
struct DirectionPair {
  std::size_t direction, opposite;
};

/// The directions of a batch lie close together. They then peak in the same few chunks, so the
/// scan confirms less and reads less.
std::vector<DirectionPair> pairs_in_batches(const Matrix& directions, std::size_t batch_size);

}  // namespace contourx::detail

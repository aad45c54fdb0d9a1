// The vector kernels' entry points. kernels.cpp is compiled once for each instruction set.
// Only raw pointers cross this boundary: an inline function shared with such a build could be
// linked in its AVX form and crash an older CPU.
#pragma once

#include <cstddef>
#include <cstdint>

namespace contourx::detail {

/// A packed record is a run of chunks. Each holds this many consecutive samples of the first
/// variable, then of the second, and so on. Gaps are NaN.
constexpr std::ptrdiff_t chunk_length = 8;

/// Finding the peaks of `lanes` directions and their opposites. Lists lanes..2*lanes-1 are the
/// opposites'. The record has `far` chunks of gap before chunk 0 and after the last.
struct PeakScan {
  const void* rough;  ///< As Kernels::roughen writes it.
  const double* exact;
  std::ptrdiff_t chunks;
  std::ptrdiff_t dimensions;
  std::ptrdiff_t half_window;  ///< At least chunk_length - 1, so a chunk has at most one peak.
  std::ptrdiff_t near;         ///< Chunks on each side that every sample of a chunk sees whole.
  std::ptrdiff_t far;          ///< Chunks on each side that any of its samples sees at all.
  std::ptrdiff_t tile;         ///< Chunks that are worked on together.
  float tolerance;             ///< Rough values this far apart are in their true order.

  const double* directions;  ///< [2 * lanes][dimensions], of unit length
  void* weights;             ///< Room for [2][dimensions][lanes] floats.
  void* scratch;             ///< Room for [3][tile + 2 * far][lanes] floats.
  std::uint32_t* events;     ///< [3][tile + 1][lanes]

  /// Every peak is counted, but only those above a list's floor are sure to be listed. The floor is
  /// set so that this share of the peaks of the record's first eighth lie above it.
  double listed_share;
  float* floors;             ///< [2 * lanes]
  std::size_t* peak_counts;  ///< [2 * lanes]
  std::size_t* list_sizes;   ///< [2 * lanes]
  std::size_t capacity;
  float* peak_values;          ///< [2 * lanes][capacity], rough
  std::uint32_t* peak_chunks;  ///< [2 * lanes][capacity]
};

/// Two variables of a block, on their way to cells of a histogram.
struct RoughPair {
  const double* values[2];
  float factors[2], lows[2], scales[2];
  std::int32_t cells[2], strides[2];
  int form;  ///< Of WaveColumns. If it has one, the first variable is that of Hs.
};

/// A bound on the relative error of a state that was worked out in single precision.
constexpr float rough_error = 1.5e-6f;
constexpr std::size_t most_rough_states = 1024;  ///< In one call of rough_cells.

struct Kernels {
  const char* name;
  std::size_t lanes;
  /// A rough chunk has a 32-bit word for each of the exact one's values, and this many more.
  std::size_t rough_extra;
  /// `radius` is the length of the longest state.
  float (*rough_tolerance)(std::ptrdiff_t dimensions, double radius);
  void (*roughen)(const double* exact, std::ptrdiff_t chunks, std::ptrdiff_t dimensions,
                  double radius, void* rough);
  void (*scan_peaks)(const PeakScan& scan);
  /// Writes the exact values of at least the `wanted` highest peaks of a list, and says how many.
  /// It writes none if they reach down to the floor.
  std::size_t (*highest_peaks)(const PeakScan& scan, std::size_t list, std::size_t wanted,
                               double* out);
  /// The product of 1 + theta * z.
  double (*product)(const double* z, std::size_t count, double theta);
  /// Of the same factors f: writes their product, the sum of z / f and the sum of its squares.
  void (*product_slopes)(const double* z, std::size_t count, double theta, double* out);
  /// Turns (distance or Hs, steepness) into (Hs, period) in place.
  void (*restore_waves)(double* hs, double* period, std::size_t count, bool from_distance);
  /// Adds an axis to each value's flat cell number, and returns the largest value.
  double (*add_axis)(const double* values, std::size_t count, double low, double width,
                     std::int32_t cells, std::int32_t* places);
  /// Each state's flat cell number, from single precision, or -1 where that cannot tell. Raises
  /// the two `tops` to the variables' rough maxima. `places` needs room for most_rough_states.
  void (*rough_cells)(const RoughPair& pair, std::size_t count, std::int32_t* places, float* tops);
  /// The place of the largest value, or `count` if several share it, all are NaN, or they are too
  /// few or too many to tell quickly.
  std::size_t (*only_highest)(const double* values, std::size_t count);
  /// Writes the least and the largest value, leaving out NaN, and 1 if all are finite or else 0.
  void (*extent)(const double* values, std::size_t count, double* out);
  bool (*any_above)(const double* values, std::size_t count, double level);
};

extern const Kernels baseline_kernels, avx2_kernels, avx2_integers_kernels, avx512_kernels;

/// The kernels for this CPU, or those that CONTOURX_SIMD names.
const Kernels& kernels();

/// Those for the peak scan of a record whose longest normalised state has this length.
const Kernels& scan_kernels(std::size_t dimensions, double radius);

}  // namespace contourx::detail

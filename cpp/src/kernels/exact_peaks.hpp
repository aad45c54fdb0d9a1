// The double-precision side of the peak scan: near ties, and the values of the highest peaks.
#pragma once

#include <cmath>

#include "kernels/kernels.hpp"
#include "kernels/rough.hpp"

namespace {

using contourx::detail::PeakScan;

// A chunk's projection in double precision. It uses no fused operation, so that every
// instruction set sees the same ties.
class ExactChunk {
 public:
  ExactChunk(const PeakScan& scan, const double* direction, Index chunk) {
    const double* samples = scan.exact + chunk * scan.dimensions * chunk_length;
    for (Doubles& part : parts_) part = spread(0.0);
    for (Index j = 0; j < scan.dimensions; ++j, samples += chunk_length)
      for (Index p = 0; p < n_parts; ++p)
        parts_[p] = plus(parts_[p], times(spread(direction[j]), load(samples + p * double_lanes)));
  }
  double maximum() const {
    Doubles top = spread(-HUGE_VAL);
    for (const Doubles& part : parts_) top = higher(part, top);
    return highest(top);
  }
  unsigned samples_above(double level) const {
    unsigned bits = 0;
    for (Index p = 0; p < n_parts; ++p) bits |= above(parts_[p], spread(level)) << p * double_lanes;
    return bits;
  }
  unsigned samples_at(double level) const {
    unsigned bits = 0;
    for (Index p = 0; p < n_parts; ++p) bits |= equal(parts_[p], spread(level)) << p * double_lanes;
    return bits;
  }

 private:
  static constexpr Index n_parts = chunk_length / double_lanes;
  Doubles parts_[n_parts];
};

struct BitTables {
  signed char first[256] = {}, last[256] = {};
  std::uint64_t bytes[256] = {};  // Each bit widened to a byte.
  constexpr BitTables() {
    for (unsigned bits = 1; bits < 256; ++bits) {
      first[bits] = static_cast<signed char>(bits & 1 ? 0 : first[bits >> 1] + 1);
      last[bits] = static_cast<signed char>(bits == 1 ? 0 : last[bits >> 1] + 1);
      bytes[bits] = bytes[bits >> 1] << 8 | (bits & 1);
    }
  }
};
constexpr BitTables bit_tables;

// The samples of a chunk from `place` on.
inline unsigned samples_from(Index place) {
  place = place < 0 ? 0 : place;
  return 0xffu << (place > chunk_length ? chunk_length : place) & 0xffu;
}

// Whether a chunk holds a peak. `rough` points at its rough maximum, among its neighbours'.
// `first_free` is the first sample out of reach of the previous maximum, for the rule on ties.
bool confirm(const PeakScan& scan, const double* direction, Index chunk, const Rough* rough,
             Index& first_free) {
  const ExactChunk own(scan, direction, chunk);
  const double top = own.maximum();
  unsigned maxima = own.samples_at(top);
  const float least = static_cast<float>(*rough) - scan.tolerance;
  const auto samples_above = [&](Index offset) {
    if (least > static_cast<float>(rough[offset * rough_lanes])) return 0u;
    return ExactChunk(scan, direction, chunk + offset).samples_above(top);
  };
  for (Index distance = 1; distance <= scan.far && maxima; ++distance) {
    const Index overlap = scan.half_window - distance * chunk_length;
    if (const unsigned before = samples_above(-distance))
      maxima &= samples_from(bit_tables.last[before] + overlap + 1);
    if (const unsigned after = samples_above(distance))
      maxima &= ~samples_from(bit_tables.first[after] - overlap);
  }
  const Index start = chunk * chunk_length;
  const bool peak = (maxima != 0) & (start + bit_tables.first[maxima] >= first_free);
  first_free = maxima ? start + bit_tables.last[maxima] + scan.half_window + 1 : first_free;
  return peak;
}

// A level that at least `wanted` of the values exceed, and not many more unless they are tied.
// There must be room for one more vector after them.
float cut_off(float* values, std::size_t count, std::size_t wanted) {
  store(values + count, spread(-HUGE_VALF));
  float low = HUGE_VALF, high = -HUGE_VALF;
  Floats lows = spread(low), highs = spread(high);
  for (std::size_t i = 0; i + lanes <= count; i += lanes) {
    lows = lower(load(values + i), lows);
    highs = higher(load(values + i), highs);
  }
  float ends[2 * lanes];
  store(ends, lows);
  store(ends + lanes, highs);
  for (Index i = 0; i < lanes; ++i) {
    low = ends[i] < low ? ends[i] : low;
    high = ends[lanes + i] > high ? ends[lanes + i] : high;
  }
  float level = -HUGE_VALF;
  for (int step = 0; step < 20 && low < high; ++step) {
    const float middle = 0.5f * (low + high);
    std::size_t over = 0;
    for (std::size_t i = 0; i < count; i += lanes)
      over += count_bits(above(load(values + i), spread(middle)));
    if (over < wanted) {
      high = middle;
      continue;
    }
    level = low = middle;
    if (over <= wanted + 8) break;
  }
  return level;
}

std::size_t highest_peaks(const PeakScan& scan, std::size_t list, std::size_t wanted, double* out) {
  float* const values = scan.peak_values + list * scan.capacity;
  std::uint32_t* const chunks = scan.peak_chunks + list * scan.capacity;
  const std::size_t count = scan.list_sizes[list];
  const float least = cut_off(values, count, wanted) - scan.tolerance;
  if (least < scan.floors[list]) return 0;
  const Floats level = spread(least);

  const double* const direction = scan.directions + static_cast<Index>(list) * scan.dimensions;
  const Index stride = scan.dimensions * chunk_length;
  std::size_t found = 0;
  const std::size_t batch = static_cast<std::size_t>(scan.tile * lanes);
  for (std::size_t begin = 0; begin < count; begin += batch) {
    std::uint32_t* end = scan.events;
    for (std::size_t i = begin; i < count && i < begin + batch; i += lanes)
      end = append_lanes(end, above(load(values + i), level), static_cast<std::uint32_t>(i));
    for (const std::uint32_t* place = scan.events; place != end; ++place) {
      // The chunks are scattered over a record that is too long for the nearer caches.
      const double* const soon = scan.exact + chunks[end - place > 6 ? place[6] : *place] * stride;
      for (Index j = 0; j < scan.dimensions; ++j) prefetch(soon + j * chunk_length, 0);
      out[found++] = ExactChunk(scan, direction, chunks[*place]).maximum();
    }
  }
  return found;
}

}  // namespace

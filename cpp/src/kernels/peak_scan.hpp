// Declustering many projections at once, one direction in each vector lane.
//
// Single precision gives the maximum of each chunk. Comparing those settles most chunks: one that
// beats all within `far` holds a peak, and one that loses within `near` does not. The rest are
// settled in double precision, so the peaks are exactly those of decluster().
#pragma once

#include <cmath>

#include "kernels.hpp"
#include "simd.hpp"

namespace {

using contourx::detail::chunk_length;
using contourx::detail::PeakScan;
using Index = std::ptrdiff_t;

// The maximum of each chunk's projection, and of its opposite's.
void project_chunks(const PeakScan& scan, Index first, Index count, float* highs, float* opposite) {
  const Index dimensions = scan.dimensions;
  const float* const weights = scan.weights;
  const float* samples = scan.rough + first * dimensions * chunk_length;
  for (Index c = 0; c < count; ++c) {
    Floats sums[chunk_length];
    for (Index i = 0; i < chunk_length; ++i) sums[i] = times(load(weights), spread(samples[i]));
    samples += chunk_length;
    for (Index j = 1; j < dimensions; ++j, samples += chunk_length) {
      const Floats weight = load(weights + j * lanes);
      for (Index i = 0; i < chunk_length; ++i)
        sums[i] = times_plus(weight, spread(samples[i]), sums[i]);
    }
    Floats high = spread(-HUGE_VALF), low = spread(HUGE_VALF);
    for (Index i = 0; i < chunk_length; ++i) {
      high = higher(sums[i], high);
      low = lower(sums[i], low);
    }
    store(highs + c * lanes, high);
    store(opposite + c * lanes, minus(spread(0.0f), low));
  }
}

// out[c] = max(values[c .. c + width)) wherever that range is whole (van Herk, 1992).
void running_maxima(const float* values, Index count, Index width, float* out) {
  if (width == 0) {
    for (Index c = 0; c < count; ++c) store(out + c * lanes, spread(-HUGE_VALF));
    return;
  }
  for (Index begin = 0; begin + width <= count; begin += width) {
    Floats top = spread(-HUGE_VALF);
    for (Index c = begin + width - 1; c >= begin; --c)
      store(out + c * lanes, top = higher(load(values + c * lanes), top));
    top = spread(-HUGE_VALF);
    for (Index c = begin + 1; c < begin + width && c + width <= count; ++c) {
      top = higher(load(values + (c + width - 1) * lanes), top);
      store(out + c * lanes, higher(load(out + c * lanes), top));
    }
  }
}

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

struct BitEnds {
  signed char first[256] = {}, last[256] = {};
  constexpr BitEnds() {
    for (unsigned bits = 1; bits < 256; ++bits) {
      first[bits] = static_cast<signed char>(bits & 1 ? 0 : first[bits >> 1] + 1);
      last[bits] = static_cast<signed char>(bits == 1 ? 0 : last[bits >> 1] + 1);
    }
  }
};
constexpr BitEnds bit_ends;

// The samples of a chunk from `place` on.
inline unsigned samples_from(Index place) {
  place = place < 0 ? 0 : place;
  return 0xffu << (place > chunk_length ? chunk_length : place) & 0xffu;
}

// Whether a chunk holds a peak, given that it beats all chunks nearer than `from_distance`.
// `first_free` is the first sample out of reach of the previous maximum, for the rule on ties.
bool confirm(const PeakScan& scan, const double* direction, Index chunk, Index from_distance,
             Index& first_free) {
  const ExactChunk own(scan, direction, chunk);
  const double top = own.maximum();
  unsigned maxima = own.samples_at(top);
  for (Index distance = from_distance; distance <= scan.far; ++distance) {
    const Index overlap = scan.half_window - distance * chunk_length;
    const unsigned before = ExactChunk(scan, direction, chunk - distance).samples_above(top);
    const unsigned after = ExactChunk(scan, direction, chunk + distance).samples_above(top);
    maxima &= samples_from(bit_ends.last[before] + overlap + 1) | (0u - (before == 0));
    maxima &= ~samples_from(bit_ends.first[after] - overlap) | (0u - (after == 0));
  }
  const Index start = chunk * chunk_length;
  const bool peak = (maxima != 0) & (start + bit_ends.first[maxima] >= first_free);
  first_free = maxima ? start + bit_ends.last[maxima] + scan.half_window + 1 : first_free;
  return peak;
}

// Adds the peaks of chunks [first, first + count) to the lists from `first_list` on.
// `values` and `runs` start `far` chunks earlier.
void collect_peaks(const PeakScan& scan, Index first, Index count, const float* values, float* runs,
                   Index first_list, Index* first_free) {
  const Index near = scan.near, far = scan.far;
  running_maxima(values, count + 2 * far, near, runs);
  values += far * lanes;
  const float *const before = runs + (far - near) * lanes, *const after = runs + (far + 1) * lanes;

  std::uint32_t *const sure = scan.events, *const unsure = sure + (scan.tile + 1) * lanes;
  std::uint32_t *sure_end = sure, *unsure_end = unsure;
  const Floats tolerance = spread(scan.tolerance);
  for (Index at = 0; at < count * lanes; at += lanes) {
    const Floats value = load(values + at), inner = higher(load(before + at), load(after + at));
    Floats outer = higher(load(values + at - far * lanes), load(values + at + far * lanes));
    if (far - near > 1)
      outer = higher(outer, higher(load(values + at - (near + 1) * lanes),
                                   load(values + at + (near + 1) * lanes)));
    const unsigned possible = above(plus(value, tolerance), inner);
    const unsigned certain = above(minus(value, tolerance), higher(inner, outer));
    sure_end = append_lanes(sure_end, certain, static_cast<std::uint32_t>(at));
    unsure_end = append_lanes(unsure_end, possible & ~certain, static_cast<std::uint32_t>(at));
  }

  const double* const directions = scan.directions + first_list * scan.dimensions;
  std::uint32_t* confirmed_end = unsure;
  for (const std::uint32_t* event = unsure; event != unsure_end; ++event) {
    const std::uint32_t at = *event;
    const Index lane = at % lanes;
    const float least = values[at] - scan.tolerance;
    const bool beats_near = least > before[at] && least > after[at];
    *confirmed_end = at;
    confirmed_end += confirm(scan, directions + lane * scan.dimensions, first + at / lanes,
                             beats_near ? near + 1 : 1, first_free[lane]);
  }

  const std::size_t capacity = scan.capacity, offset = static_cast<std::size_t>(first_list);
  float* const peak_values = scan.peak_values + offset * capacity;
  std::uint32_t* const peak_chunks = scan.peak_chunks + offset * capacity;
  std::size_t* const counts = scan.peak_counts + offset;
  const auto record = [&](const std::uint32_t* event, const std::uint32_t* end) {
    for (; event != end; ++event) {
      const std::uint32_t at = *event, lane = at % lanes;
      const std::size_t place = lane * capacity + counts[lane]++;
      peak_values[place] = values[at];
      peak_chunks[place] = static_cast<std::uint32_t>(first + at / lanes);
    }
  };
  record(sure, sure_end);
  record(unsure, confirmed_end);
}

void scan_peaks(const PeakScan& scan) {
  const Index halo = 2 * scan.far * lanes, size = scan.tile * lanes + halo;
  float *const highs = scan.scratch, *const opposite = highs + size, *const runs = opposite + size;
  Index first_free[2 * lanes] = {};
  for (Index list = 0; list < 2 * lanes; ++list) scan.peak_counts[list] = 0;

  project_chunks(scan, -scan.far, 2 * scan.far, highs, opposite);
  for (Index first = 0; first < scan.chunks; first += scan.tile) {
    const Index count = scan.chunks - first < scan.tile ? scan.chunks - first : scan.tile;
    project_chunks(scan, first + scan.far, count, highs + halo, opposite + halo);
    collect_peaks(scan, first, count, highs, runs, 0, first_free);
    collect_peaks(scan, first, count, opposite, runs, lanes, first_free + lanes);
    for (Index at = 0; at < halo; at += lanes) {
      store(highs + at, load(highs + count * lanes + at));
      store(opposite + at, load(opposite + count * lanes + at));
    }
  }
}

// A level that at least `wanted` of the values exceed, and not many more unless they are tied.
// The values are padded with -infinity to whole vectors.
float cut_off(const float* values, std::size_t count, std::size_t wanted) {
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
  const std::size_t count = scan.peak_counts[list];
  store(values + count, spread(-HUGE_VALF));
  const Floats level = spread(cut_off(values, count, wanted) - scan.tolerance);

  const double* const direction = scan.directions + static_cast<Index>(list) * scan.dimensions;
  std::size_t found = 0;
  const std::size_t batch = static_cast<std::size_t>(scan.tile * lanes);
  for (std::size_t begin = 0; begin < count; begin += batch) {
    std::uint32_t* end = scan.events;
    for (std::size_t i = begin; i < count && i < begin + batch; i += lanes)
      end = append_lanes(end, above(load(values + i), level), static_cast<std::uint32_t>(i));
    for (const std::uint32_t* place = scan.events; place != end; ++place)
      out[found++] = ExactChunk(scan, direction, chunks[*place]).maximum();
  }
  return found;
}

}  // namespace

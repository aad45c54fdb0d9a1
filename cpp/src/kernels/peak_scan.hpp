// Declustering many projections at once, one direction in each vector lane.
//
// Single precision gives the maximum of each chunk. Comparing those settles most chunks: one that
// beats all within `far` holds a peak, and one that loses within `near` does not. Comparing
// single samples settles all but near ties. Those are settled in double precision, so the peaks are
// exactly those of decluster().
#pragma once

#include <cmath>

#include "exact_peaks.hpp"
#include "simd.hpp"

namespace {

inline void project(const float* samples, const float* weights, Index dimensions, Floats* sums) {
  for (Index i = 0; i < chunk_length; ++i) sums[i] = times(load(weights), spread(samples[i]));
  for (Index j = 1; j < dimensions; ++j) {
    const Floats weight = load(weights + j * lanes);
    for (Index i = 0; i < chunk_length; ++i)
      sums[i] = times_plus(weight, spread(samples[j * chunk_length + i]), sums[i]);
  }
}

// The maximum of each chunk's projection, and of its opposite's.
void project_chunks(const PeakScan& scan, Index first, Index count, float* highs, float* opposite) {
  const Index dimensions = scan.dimensions, stride = dimensions * chunk_length;
  const float* const weights = scan.weights;
  const float* samples = scan.rough + first * stride;
  for (Index c = 0; c < count; ++c, samples += stride) {
    prefetch(samples, 2048);
    prefetch(samples, 2048 + 64);
    Floats sums[chunk_length];
    project(samples, weights, dimensions, sums);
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
  if (width <= 6) {
    // The usual widths. Two overlapping triples cost less than the running maxima's short loops.
    const Index last = (width - 1) * lanes, one = width > 1 ? lanes : 0,
                two = width > 2 ? 2 * lanes : one;
    for (Index at = 0; at + last < count * lanes; at += lanes) {
      const float *const begin = values + at, *const end = begin + last;
      store(out + at, higher(higher(higher(load(begin), load(begin + one)), load(begin + two)),
                             higher(higher(load(end), load(end - one)), load(end - two))));
    }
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

// Which lanes may hold a peak in a chunk, and which surely do.
struct Verdict {
  unsigned possible, certain;
};

// Raises each sample's rival to the highest that it sees in the chunks `distance` away.
// `overlap` is half_window - distance * chunk_length. As a constant, it keeps all in registers.
template <Index overlap, Index side = -1>
inline void add_rivals(const PeakScan& scan, const float* weights, Index chunk, Floats* rivals) {
  const Index distance = (scan.half_window - overlap) / chunk_length;

  Floats sums[chunk_length], top = spread(-HUGE_VALF);
  project(scan.rough + (chunk + side * distance) * scan.dimensions * chunk_length, weights,
          scan.dimensions, sums);
  const auto mirrored = [&](Index i) { return side > 0 ? i : chunk_length - 1 - i; };
  for (Index k = 0; k < overlap; ++k) top = higher(sums[mirrored(k)], top);
  for (Index i = 0; i < chunk_length; ++i) {
    const Index reach = i + overlap;
    if (reach >= 0 && reach < chunk_length) top = higher(sums[mirrored(reach)], top);
    rivals[mirrored(i)] = higher(top, rivals[mirrored(i)]);
  }
  if constexpr (side < 0) add_rivals<overlap, 1>(scan, weights, chunk, rivals);
}

// Compares each sample of a chunk with those that it sees beyond the `near` chunks, whose maximum
// is `inner`. `rest` is half_window % chunk_length.
template <Index rest>
Verdict compare_samples(const PeakScan& scan, const float* weights, Index chunk, Floats inner) {
  Floats sums[chunk_length], rivals[chunk_length];
  for (Floats& rival : rivals) rival = inner;
  if constexpr (rest < chunk_length - 1) add_rivals<rest>(scan, weights, chunk, rivals);
  if constexpr (rest > 0) add_rivals<rest - chunk_length>(scan, weights, chunk, rivals);

  project(scan.rough + chunk * scan.dimensions * chunk_length, weights, scan.dimensions, sums);
  Floats top = spread(-HUGE_VALF), second = top;
  for (const Floats sum : sums) {
    second = higher(lower(sum, top), second);
    top = higher(sum, top);
  }
  const Floats tolerance = spread(scan.tolerance);
  Verdict verdict{0, 0};
  for (Index i = 0; i < chunk_length; ++i) {
    verdict.possible |= above(plus(sums[i], tolerance), higher(rivals[i], top));
    verdict.certain |= above(minus(sums[i], tolerance), higher(rivals[i], second));
  }
  return verdict;
}

// Adds the peaks of chunks [first, first + count) to the lists from `first_list` on.
// `values` and `runs` start `far` chunks earlier.
void collect_peaks(const PeakScan& scan, Index first, Index count, const float* values, float* runs,
                   Index first_list, Index* first_free) {
  const Index near = scan.near, far = scan.far;
  running_maxima(values, count + 2 * far, near, runs);
  values += far * lanes;
  const float *const before = runs + (far - near) * lanes, *const after = runs + (far + 1) * lanes;

  // An event is a place in `values`. An open chunk takes two entries: its place and its lanes.
  std::uint32_t *const sure = scan.events, *const unsure = sure + (scan.tile + 1) * lanes;
  std::uint32_t* const open = unsure + (scan.tile + 1) * lanes;
  std::uint32_t *sure_end = sure, *unsure_end = unsure, *open_end = open;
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
    open_end[0] = static_cast<std::uint32_t>(at);
    open_end[1] = possible & ~certain;
    open_end += possible != certain ? 2 : 0;
  }

  const std::size_t capacity = scan.capacity, offset = static_cast<std::size_t>(first_list);
  float* const peak_values = scan.peak_values + offset * capacity;
  std::uint32_t* const peak_chunks = scan.peak_chunks + offset * capacity;
  std::size_t* const counts = scan.peak_counts + offset;
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    prefetch(peak_values + lane * capacity + counts[lane], 16);
    prefetch(peak_chunks + lane * capacity + counts[lane], 16);
  }

  constexpr decltype(&compare_samples<0>) by_rest[chunk_length] = {
      compare_samples<0>, compare_samples<1>, compare_samples<2>, compare_samples<3>,
      compare_samples<4>, compare_samples<5>, compare_samples<6>, compare_samples<7>};
  const auto compare = by_rest[scan.half_window % chunk_length];
  const float* const weights = scan.weights + first_list * scan.dimensions;
  for (const std::uint32_t* entry = open; entry != open_end; entry += 2) {
    const std::uint32_t at = entry[0], undecided = entry[1];
    const Verdict verdict =
        compare(scan, weights, first + at / lanes, higher(load(before + at), load(after + at)));
    sure_end = append_lanes(sure_end, undecided & verdict.certain, at);
    unsure_end = append_lanes(unsure_end, undecided & verdict.possible & ~verdict.certain, at);
  }

  const double* const directions = scan.directions + first_list * scan.dimensions;
  for (const std::uint32_t* event = unsure; event != unsure_end; ++event) {
    const std::uint32_t at = *event;
    const Index lane = at % lanes;
    const float least = values[at] - scan.tolerance;
    const bool beats_near = least > before[at] && least > after[at];
    *sure_end = at;
    sure_end += confirm(scan, directions + lane * scan.dimensions, first + at / lanes,
                        beats_near ? near + 1 : 1, first_free[lane]);
  }

  for (const std::uint32_t* event = sure; event != sure_end; ++event) {
    const std::uint32_t at = *event, lane = at % lanes;
    const std::size_t place = lane * capacity + counts[lane]++;
    peak_values[place] = values[at];
    peak_chunks[place] = static_cast<std::uint32_t>(first + at / lanes);
  }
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

}  // namespace

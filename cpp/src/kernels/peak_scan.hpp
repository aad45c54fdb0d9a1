// Declustering many projections at once, one direction in each vector lane.
//
// Rough arithmetic gives the maximum of each chunk. Comparing those settles most chunks: one that
// beats all within `far` holds a peak, and one that loses within `near` does not. Comparing
// single samples settles all but near ties. Those are settled in double precision, so the peaks are
// exactly those of decluster().
#pragma once

#include <cmath>

#include "kernels/exact_peaks.hpp"
#include "kernels/projection.hpp"
#include "kernels/rough.hpp"
#include "kernels/window_maxima.hpp"

namespace {

// How often each lane's bit was set, in a byte each. A tile holds fewer than 256 peaks.
class LaneCounts {
 public:
  void add(unsigned bits) {
    for (std::size_t word = 0; word < words; ++word)
      bytes_[word] += bit_tables.bytes[bits >> 8 * word & 0xff];
  }
  std::size_t operator[](std::size_t lane) const { return bytes_[lane / 8] >> lane % 8 * 8 & 0xff; }

 private:
  static constexpr std::size_t words = (rough_lanes + 7) / 8;
  std::uint64_t bytes_[words] = {};
};

// Adds the peaks of chunks [first, first + count) to the lists from `first_list` on.
// `values` and `runs` start `far` chunks earlier.
template <Index fixed>
void collect_peaks(const PeakScan& scan, Index first, Index count, const Rough* values, Rough* runs,
                   Index first_list, Index* first_free) {
  const Index near = scan.near, far = scan.far;
  // An event is a place in `values`. An open chunk takes two entries: its place and its lanes.
  std::uint32_t *const sure = scan.events, *const unsure = sure + (scan.tile + 1) * rough_lanes;
  std::uint32_t *const open = unsure + (scan.tile + 1) * rough_lanes, *const hits =
                                                                          open + 2 * scan.tile;
  std::uint32_t *sure_end = sure, *unsure_end = unsure, *open_end = open;
  constexpr decltype(&find_hits<0>) by_near[] = {find_hits<0>, find_hits<0>, find_hits<2>,
                                                 find_hits<3>, find_hits<4>, find_hits<5>,
                                                 find_hits<6>};
  const std::uint32_t* const hits_end =
      by_near[near > 6 ? 0 : near](scan, values, count, runs, hits);

  values += far * rough_lanes;
  const Rough *const before = runs + (far - near) * rough_lanes, *const after =
                                                                     runs + (far + 1) * rough_lanes;
  const Roughs tolerance = spread(static_cast<Rough>(scan.tolerance)),
               floors = load_rounded_down(scan.floors + first_list);
  LaneCounts counted;
  const auto add_peaks = [&](std::uint32_t at, unsigned peaks) {
    counted.add(peaks);
    sure_end = append_rough_lanes(sure_end, peaks & above(load(values + at), floors), at);
  };
  // The highest of the chunks on one side that only some of a chunk's samples see.
  const auto beyond_near = [&](Index at, Index side) {
    const Roughs farthest = load(values + at + side * far * rough_lanes);
    return far - near > 1 ? higher(farthest, load(values + at + side * (near + 1) * rough_lanes))
                          : farthest;
  };
  for (const std::uint32_t* hit = hits; hit != hits_end; ++hit) {
    const Index at = *hit;
    const Roughs value = load(values + at), inner = higher(load(before + at), load(after + at));
    const Roughs outer = higher(beyond_near(at, -1), beyond_near(at, 1));
    const unsigned possible = above(plus(value, tolerance), inner);
    const unsigned certain = above(minus(value, tolerance), higher(inner, outer));
    add_peaks(static_cast<std::uint32_t>(at), certain);
    open_end[0] = static_cast<std::uint32_t>(at);
    open_end[1] = possible & ~certain;
    open_end += possible != certain ? 2 : 0;
  }

  constexpr decltype(&compare_samples<fixed, 0>) by_rest[chunk_length] = {
      compare_samples<fixed, 0>, compare_samples<fixed, 1>, compare_samples<fixed, 2>,
      compare_samples<fixed, 3>, compare_samples<fixed, 4>, compare_samples<fixed, 5>,
      compare_samples<fixed, 6>, compare_samples<fixed, 7>};
  const auto compare = by_rest[scan.half_window % chunk_length];
  const Rough* const weights =
      static_cast<const Rough*>(scan.weights) + first_list * scan.dimensions;
  for (const std::uint32_t* entry = open; entry != open_end; entry += 2) {
    const std::uint32_t at = entry[0], undecided = entry[1];
    const Roughs inner = higher(load(before + at), load(after + at));
    // Single samples cannot settle a near tie with a chunk that all of them see.
    const Verdict verdict = undecided & above(minus(load(values + at), tolerance), inner)
                                ? compare(scan, weights, first + at / rough_lanes, inner)
                                : Verdict{undecided, 0};
    add_peaks(at, undecided & verdict.certain);
    unsure_end =
        append_rough_lanes(unsure_end, undecided & verdict.possible & ~verdict.certain, at);
  }

  const double* const directions = scan.directions + first_list * scan.dimensions;
  for (const std::uint32_t* event = unsure; event != unsure_end; ++event) {
    const std::uint32_t at = *event;
    const Index lane = at % rough_lanes;
    const bool peak = confirm(scan, directions + lane * scan.dimensions, first + at / rough_lanes,
                              values + at, first_free[lane]);
    add_peaks(at - at % rough_lanes, unsigned{peak} << lane);
  }

  const std::size_t capacity = scan.capacity, offset = static_cast<std::size_t>(first_list);
  float* const peak_values = scan.peak_values + offset * capacity;
  std::uint32_t* const peak_chunks = scan.peak_chunks + offset * capacity;
  std::size_t* const sizes = scan.list_sizes + offset;
  for (std::size_t lane = 0; lane < rough_lanes; ++lane)
    scan.peak_counts[offset + lane] += counted[lane];
  for (const std::uint32_t* event = sure; event != sure_end; ++event) {
    const std::uint32_t at = *event, lane = at % rough_lanes;
    const std::size_t place = lane * capacity + sizes[lane]++;
    prefetch(peak_values + place, 64);
    prefetch(peak_chunks + place, 64);
    peak_values[place] = values[at];
    peak_chunks[place] = static_cast<std::uint32_t>(first + at / rough_lanes);
  }
}

void set_floors(const PeakScan& scan) {
  for (std::size_t list = 0; list < 2 * rough_lanes; ++list) {
    // The margin covers the scatter of a short list.
    const std::size_t size = scan.list_sizes[list];
    const auto wanted =
        static_cast<std::size_t>(scan.listed_share * static_cast<double>(size)) + 16;
    if (wanted < size)
      scan.floors[list] = cut_off(scan.peak_values + list * scan.capacity, size, wanted);
  }
}

template <Index fixed>
void scan_in(const PeakScan& scan) {
  const Index halo = 2 * scan.far * rough_lanes, size = scan.tile * rough_lanes + halo;
  Rough *const highs = static_cast<Rough*>(scan.scratch), *const opposite = highs + size,
               *const runs = opposite + size;
  Index first_free[2 * rough_lanes] = {};
  for (Index list = 0; list < 2 * rough_lanes; ++list) {
    scan.peak_counts[list] = scan.list_sizes[list] = 0;
    scan.floors[list] = -HUGE_VALF;
    Rough* const weights =
        static_cast<Rough*>(scan.weights) + list / rough_lanes * rough_lanes * scan.dimensions;
    for (Index j = 0; j < scan.dimensions; ++j)
      weights[j * rough_lanes + list % rough_lanes] =
          rough_weight(scan.directions[list * scan.dimensions + j]);
  }

  project_chunks<fixed>(scan, -scan.far, 2 * scan.far, highs, opposite);
  for (Index first = 0; first < scan.chunks; first += scan.tile) {
    const Index count = scan.chunks - first < scan.tile ? scan.chunks - first : scan.tile;
    project_chunks<fixed>(scan, first + scan.far, count, highs + halo, opposite + halo);
    collect_peaks<fixed>(scan, first, count, highs, runs, 0, first_free);
    collect_peaks<fixed>(scan, first, count, opposite, runs, rough_lanes, first_free + rough_lanes);
    if (first / scan.tile == scan.chunks / 8 / scan.tile) set_floors(scan);
    for (Index at = 0; at < halo; at += rough_lanes) {
      store(highs + at, load(highs + count * rough_lanes + at));
      store(opposite + at, load(opposite + count * rough_lanes + at));
    }
  }
}

void scan_peaks(const PeakScan& scan) {
  constexpr decltype(&scan_in<0>) by_dimensions[] = {scan_in<0>, scan_in<0>, scan_in<2>, scan_in<3>,
                                                     scan_in<4>};
  by_dimensions[scan.dimensions > 4 ? 0 : scan.dimensions](scan);
}

}  // namespace

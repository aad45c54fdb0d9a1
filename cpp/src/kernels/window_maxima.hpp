// Which chunks stand above their neighbours.
#pragma once

#include <cmath>

#include "kernels/exact_peaks.hpp"
#include "kernels/rough.hpp"

namespace {

// out[c] = max(values[c .. c + width)) wherever that range is whole (van Herk, 1992).
void running_maxima(const Rough* values, Index count, Index width, Rough* out) {
  if (width == 0) {
    for (Index c = 0; c < count; ++c) store(out + c * rough_lanes, spread(least_rough));
    return;
  }
  for (Index begin = 0; begin + width <= count; begin += width) {
    Roughs top = spread(least_rough);
    for (Index c = begin + width - 1; c >= begin; --c)
      store(out + c * rough_lanes, top = higher(load(values + c * rough_lanes), top));
    top = spread(least_rough);
    for (Index c = begin + 1; c < begin + width && c + width <= count; ++c) {
      top = higher(load(values + (c + width - 1) * rough_lanes), top);
      store(out + c * rough_lanes, higher(load(out + c * rough_lanes), top));
    }
  }
}

// The places of the chunks that come within the tolerance of all `near` chunks on each side, in any
// lane. Also leaves the running maxima of that width in `runs`. Both arrays start `far` chunks
// early. A `near` of 0 stands for that of the scan.
template <Index near>
std::uint32_t* find_hits(const PeakScan& scan, const Rough* values, Index count, Rough* runs,
                         std::uint32_t* hits) {
  const Roughs tolerance = spread(static_cast<Rough>(scan.tolerance));
  const Index first = scan.far * rough_lanes, last = first + count * rough_lanes;
  const Index back = (near ? near : scan.near) * rough_lanes;
  const auto test = [&](Index at, Roughs before, Roughs after) {
    *hits = static_cast<std::uint32_t>(at - first);
    hits += any_lane_above(plus(load(values + at), tolerance), higher(before, after));
  };
  if constexpr (near == 0) {
    running_maxima(values, count + 2 * scan.far, scan.near, runs);
    for (Index at = first; at < last; at += rough_lanes)
      test(at, load(runs + at - back), load(runs + at + rough_lanes));
  } else {
    // At the usual widths, the last few maxima, of pairs and of runs, stay in registers.
    Roughs newest = spread(least_rough), pairs[near - 1], earlier[near + 1];
    for (Roughs& pair : pairs) pair = newest;
    const auto advance = [&](Index at) {
      for (Index k = near - 2; k > 0; --k) pairs[k] = pairs[k - 1];
      const Roughs value = load(values + at);
      pairs[0] = higher(value, newest);
      newest = value;
      Roughs top = pairs[near - 2];
      for (Index k = 0; k < near - 2; k += 2) top = higher(pairs[k], top);
      return top;
    };
    for (Index at = first - back; at < first - rough_lanes; at += rough_lanes) advance(at);
    for (Index k = 0, at = first - back; k <= near; ++k, at += rough_lanes)
      store(runs + at, earlier[k] = advance(at + back - rough_lanes));
#ifdef __GNUC__
#pragma GCC unroll 6
#endif
    for (Index at = first; at < last; at += rough_lanes) {
      const Roughs after = advance(at + back);
      store(runs + at + rough_lanes, after);
      test(at, earlier[0], after);
      for (Index k = 0; k < near; ++k) earlier[k] = earlier[k + 1];
      earlier[near] = after;
    }
  }
  return hits;
}

}  // namespace

// Which chunks stand above their neighbours.
#pragma once

#include <cmath>

#include "kernels/exact_peaks.hpp"
#include "kernels/simd.hpp"

namespace {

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

// The places of the chunks that come within the tolerance of all `near` chunks on each side, in any
// lane. Also leaves the running maxima of that width in `runs`. Both arrays start `far` chunks
// early. A `near` of 0 stands for that of the scan.
template <Index near>
std::uint32_t* find_hits(const PeakScan& scan, const float* values, Index count, float* runs,
                         std::uint32_t* hits) {
  const Floats tolerance = spread(scan.tolerance);
  const Index first = scan.far * lanes, last = first + count * lanes;
  const Index back = (near ? near : scan.near) * lanes;
  const auto test = [&](Index at, Floats before, Floats after) {
    *hits = static_cast<std::uint32_t>(at - first);
    hits += above(plus(load(values + at), tolerance), higher(before, after)) != 0;
  };
  if constexpr (near == 0) {
    running_maxima(values, count + 2 * scan.far, scan.near, runs);
    for (Index at = first; at < last; at += lanes)
      test(at, load(runs + at - back), load(runs + at + lanes));
  } else {
    // At the usual widths, the last few maxima, of pairs and of runs, stay in registers.
    Floats newest = spread(-HUGE_VALF), pairs[near - 1], earlier[near + 1];
    for (Floats& pair : pairs) pair = newest;
    const auto advance = [&](Index at) {
      for (Index k = near - 2; k > 0; --k) pairs[k] = pairs[k - 1];
      const Floats value = load(values + at);
      pairs[0] = higher(value, newest);
      newest = value;
      Floats top = pairs[near - 2];
      for (Index k = 0; k < near - 2; k += 2) top = higher(pairs[k], top);
      return top;
    };
    for (Index at = first - back; at < first - lanes; at += lanes) advance(at);
    for (Index k = 0, at = first - back; k <= near; ++k, at += lanes)
      store(runs + at, earlier[k] = advance(at + back - lanes));
#ifdef __GNUC__
#pragma GCC unroll 6
#endif
    for (Index at = first; at < last; at += lanes) {
      const Floats after = advance(at + back);
      store(runs + at + lanes, after);
      test(at, earlier[0], after);
      for (Index k = 0; k < near; ++k) earlier[k] = earlier[k + 1];
      earlier[near] = after;
    }
  }
  return hits;
}

}  // namespace

// Single-precision projections of a chunk, one direction in each vector lane.
//
// `fixed` is the number of dimensions, or 0 to read it from the scan. As a constant, it keeps the
// weights in registers and unrolls the sum.
#pragma once

#include <cmath>

#include "kernels/exact_peaks.hpp"
#include "kernels/simd.hpp"

namespace {

template <Index fixed>
class Projector {
 public:
  Projector(const PeakScan& scan, const float* weights)
      : rough_(scan.rough), weights_(weights), dimensions_(scan.dimensions) {
    for (Index j = 0; j < fixed; ++j) held_[j] = load(weights + j * lanes);
  }

  const float* samples(Index chunk) const { return rough_ + chunk * dimensions() * chunk_length; }

  void operator()(Index chunk, Floats* sums) const {
    const float* const own = samples(chunk);
    for (Index i = 0; i < chunk_length; ++i) sums[i] = times(weight(0), spread(own[i]));
    for (Index j = 1; j < dimensions(); ++j)
      for (Index i = 0; i < chunk_length; ++i)
        sums[i] = times_plus(weight(j), spread(own[j * chunk_length + i]), sums[i]);
  }

 private:
  Index dimensions() const { return fixed ? fixed : dimensions_; }
  Floats weight(Index j) const { return fixed ? held_[j] : load(weights_ + j * lanes); }

  Floats held_[fixed ? fixed : 1] = {};
  const float *rough_, *weights_;
  Index dimensions_;
};

// The maximum of each chunk's projection, and of its opposite's.
template <Index fixed>
void project_chunks(const PeakScan& scan, Index first, Index count, float* highs, float* opposite) {
  const Projector<fixed> project(scan, scan.weights);
  for (Index c = 0; c < count; ++c) {
    prefetch(project.samples(first + c), 2048);
    prefetch(project.samples(first + c), 2048 + 64);
    Floats sums[chunk_length];
    project(first + c, sums);
    Floats high = spread(-HUGE_VALF), low = spread(HUGE_VALF);
    for (Index i = 0; i < chunk_length; ++i) {
      high = higher(sums[i], high);
      low = lower(sums[i], low);
    }
    store(highs + c * lanes, high);
    store(opposite + c * lanes, minus(spread(0.0f), low));
  }
}

// Which lanes may hold a peak in a chunk, and which surely do.
struct Verdict {
  unsigned possible, certain;
};

// Raises each sample's rival to the highest that it sees in the chunks `distance` away.
// `overlap` is half_window - distance * chunk_length. As a constant, it keeps all in registers.
template <Index overlap, Index side = -1, class Project>
inline void add_rivals(const PeakScan& scan, const Project& project, Index chunk, Floats* rivals) {
  const Index distance = (scan.half_window - overlap) / chunk_length;

  Floats sums[chunk_length], top = spread(-HUGE_VALF);
  project(chunk + side * distance, sums);
  const auto mirrored = [&](Index i) { return side > 0 ? i : chunk_length - 1 - i; };
  for (Index k = 0; k < overlap; ++k) top = higher(sums[mirrored(k)], top);
  for (Index i = 0; i < chunk_length; ++i) {
    const Index reach = i + overlap;
    if (reach >= 0 && reach < chunk_length) top = higher(sums[mirrored(reach)], top);
    rivals[mirrored(i)] = higher(top, rivals[mirrored(i)]);
  }
  if constexpr (side < 0) add_rivals<overlap, 1>(scan, project, chunk, rivals);
}

// Compares each sample of a chunk with those that it sees beyond the `near` chunks, whose maximum
// is `inner`. `rest` is half_window % chunk_length.
template <Index fixed, Index rest>
Verdict compare_samples(const PeakScan& scan, const float* weights, Index chunk, Floats inner) {
  const Projector<fixed> project(scan, weights);
  Floats sums[chunk_length], rivals[chunk_length];
  for (Floats& rival : rivals) rival = inner;
  if constexpr (rest < chunk_length - 1) add_rivals<rest>(scan, project, chunk, rivals);
  if constexpr (rest > 0) add_rivals<rest - chunk_length>(scan, project, chunk, rivals);

  project(chunk, sums);
  Floats top = spread(-HUGE_VALF), second = top;
  for (const Floats sum : sums) {
    second = higher(lower(top, sum), second);  // In this order, a gap is passed over.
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

}  // namespace

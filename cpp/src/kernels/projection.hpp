// Rough projections of a chunk, one direction in each vector lane.
//
// `fixed` is the number of dimensions, or 0 to read it from the scan. As a constant, it keeps the
// weights in registers and unrolls the sum.
#pragma once

#include <cmath>

#include "kernels/exact_peaks.hpp"
#include "kernels/rough.hpp"

namespace {

template <Index fixed>
class Projector {
 public:
  Projector(const PeakScan& scan, const Rough* weights)
      : rough_(static_cast<const RoughSample*>(scan.rough)),
        weights_(weights),
        dimensions_(scan.dimensions) {
    for (Index j = 0; j < fixed; ++j) held_[j] = load(weights + j * rough_lanes);
  }

  const RoughSample* samples(Index chunk) const {
    return rough_ + chunk * (dimensions() * chunk_length + rough_extra);
  }
  const RoughSample* extra(Index chunk) const { return samples(chunk + 1) - rough_extra; }

  void operator()(Index chunk, Roughs* sums) const {
    for_extremes(chunk, sums);
    for (Index i = 0; i < chunk_length; ++i) sums[i] = without_gap(sums[i], extra(chunk), i);
  }

  // Here a gap may repeat another sample.
  void for_extremes(Index chunk, Roughs* sums) const {
    const RoughSample* const own = samples(chunk);
    for (Index i = 0; i < chunk_length; ++i) sums[i] = times(weight(0), spread(own[i]));
    for (Index j = 1; j < dimensions(); ++j)
      for (Index i = 0; i < chunk_length; ++i)
        sums[i] = times_plus(weight(j), spread(own[j * chunk_length + i]), sums[i]);
  }

 private:
  Index dimensions() const { return fixed ? fixed : dimensions_; }
  Roughs weight(Index j) const { return fixed ? held_[j] : load(weights_ + j * rough_lanes); }

  Roughs held_[fixed ? fixed : 1] = {};
  const RoughSample* rough_;
  const Rough* weights_;
  Index dimensions_;
};

// The maximum of each chunk's projection, and of its opposite's.
template <Index fixed>
void project_chunks(const PeakScan& scan, Index first, Index count, Rough* highs, Rough* opposite) {
  const Projector<fixed> project(scan, static_cast<const Rough*>(scan.weights));
  for (Index c = 0; c < count; ++c) {
    prefetch(project.samples(first + c), 2048);
    prefetch(project.samples(first + c), 2048 + 64);
    if (rough_extra) prefetch(project.samples(first + c), 2048 + 128);
    Roughs sums[chunk_length];
    project.for_extremes(first + c, sums);
    Roughs high = spread(least_rough), low = spread(most_rough);
    for (Index i = 0; i < chunk_length; ++i) {
      high = higher(sums[i], high);
      low = lower(sums[i], low);
    }
    store(highs + c * rough_lanes, without_gap(high, project.extra(first + c), chunk_length));
    store(opposite + c * rough_lanes,
          without_gap(minus(spread(Rough{0}), low), project.extra(first + c), chunk_length));
  }
}

// Which lanes may hold a peak in a chunk, and which surely do.
struct Verdict {
  unsigned possible, certain;
};

// Raises each sample's rival to the highest that it sees in the chunks `distance` away.
// `overlap` is half_window - distance * chunk_length. As a constant, it keeps all in registers.
template <Index overlap, Index side = -1, class Project>
inline void add_rivals(const PeakScan& scan, const Project& project, Index chunk, Roughs* rivals) {
  const Index distance = (scan.half_window - overlap) / chunk_length;

  Roughs sums[chunk_length], top = spread(least_rough);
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
Verdict compare_samples(const PeakScan& scan, const Rough* weights, Index chunk, Roughs inner) {
  const Projector<fixed> project(scan, weights);
  Roughs sums[chunk_length], rivals[chunk_length];
  for (Roughs& rival : rivals) rival = inner;
  if constexpr (rest < chunk_length - 1) add_rivals<rest>(scan, project, chunk, rivals);
  if constexpr (rest > 0) add_rivals<rest - chunk_length>(scan, project, chunk, rivals);

  project(chunk, sums);
  Roughs top = spread(least_rough);
  for (const Roughs sum : sums) top = higher(sum, top);
  // There is surely a peak if every sample that may be the chunk's highest beats its rivals.
  const Roughs tolerance = spread(static_cast<Rough>(scan.tolerance));
  Marks possible{}, doubtful{};
  for (Index i = 0; i < chunk_length; ++i) {
    const Roughs most = plus(sums[i], tolerance);
    possible = either(possible, marks_above(most, higher(rivals[i], top)));
    doubtful = either(doubtful, but_not(marks_above(most, top),
                                        marks_above(minus(sums[i], tolerance), rivals[i])));
  }
  return {bits_of(possible), bits_of(but_not(possible, doubtful))};
}

}  // namespace

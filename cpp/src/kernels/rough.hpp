// The rough numbers in which the peak scan compares projections, one direction in each lane.
//
// In one AVX2 build they are 16-bit integers, which doubles the lanes. Elsewhere they are floats.
// Either way their error has a bound, so closer values can be left to double precision.
#pragma once

#include <cmath>

#include "kernels/kernels.hpp"
#include "kernels/simd.hpp"

namespace {

using contourx::detail::chunk_length;
using Index = std::ptrdiff_t;

#if defined(CONTOURX_AVX2_INTEGERS)

constexpr Index rough_lanes = 16;
using Rough = std::int16_t;
using Roughs = __m256i;
// A sample is stored twice in a word, since a word is the least that a load can broadcast.
using RoughSample = std::int32_t;

// An integer has no NaN. So a gap repeats a valid sample, which leaves its chunk's maximum as it
// is, and the variables are followed by a ceiling for each sample, and one for the whole chunk.
constexpr Index rough_extra = chunk_length + 1;
constexpr Rough least_rough = -32768, most_rough = 32767;
constexpr double rough_radius = 32000;

inline Roughs load(const Rough* p) {
  return _mm256_loadu_si256(reinterpret_cast<const Roughs*>(p));
}
inline void store(Rough* p, Roughs a) { _mm256_storeu_si256(reinterpret_cast<Roughs*>(p), a); }
inline Roughs spread(Rough a) { return _mm256_set1_epi16(a); }
inline Roughs spread(RoughSample a) { return _mm256_set1_epi32(a); }
inline Roughs plus(Roughs a, Roughs b) { return _mm256_add_epi16(a, b); }
inline Roughs minus(Roughs a, Roughs b) { return _mm256_subs_epi16(a, b); }
inline Roughs times(Roughs a, Roughs b) { return _mm256_mulhrs_epi16(a, b); }
// The empty statement stops GCC from regrouping the sums, which then spill from the registers.
inline Roughs times_plus(Roughs a, Roughs b, Roughs c) {
  c = plus(times(a, b), c);
#if defined(__GNUC__)
  __asm__ volatile("" : "+x"(c));
#endif
  return c;
}
inline Roughs higher(Roughs a, Roughs b) { return _mm256_max_epi16(a, b); }
inline Roughs lower(Roughs a, Roughs b) { return _mm256_min_epi16(a, b); }
using Marks = __m256i;
inline Marks marks_above(Roughs a, Roughs b) { return _mm256_cmpgt_epi16(a, b); }
inline Marks either(Marks a, Marks b) { return _mm256_or_si256(a, b); }
inline Marks but_not(Marks a, Marks b) { return _mm256_andnot_si256(b, a); }
inline unsigned bits_of(Marks marks) {
  return static_cast<unsigned>(_mm_movemask_epi8(
      _mm_packs_epi16(_mm256_castsi256_si128(marks), _mm256_extracti128_si256(marks, 1))));
}
inline unsigned above(Roughs a, Roughs b) { return bits_of(marks_above(a, b)); }
inline bool any_lane_above(Roughs a, Roughs b) {
  return _mm256_movemask_epi8(marks_above(a, b)) != 0;
}
inline std::uint32_t* append_rough_lanes(std::uint32_t* out, unsigned bits, std::uint32_t base) {
  return append_lanes(append_lanes(out, bits & 0xff, base), bits >> 8, base + 8);
}
inline Roughs load_rounded_down(const float* p) {
  const auto half = [&](Index at) { return _mm256_cvttps_epi32(_mm256_floor_ps(load(p + at))); };
  return _mm256_permute4x64_epi64(_mm256_packs_epi32(half(0), half(8)), 0xd8);
}

inline Roughs without_gap(Roughs a, const RoughSample* extra, Index place) {
  return lower(a, spread(extra[place]));
}

inline Rough rough_weight(double weight) {
  return static_cast<Rough>(_mm_cvtsd_si32(_mm_set_sd(weight * most_rough)));
}

// A projection is off by half a unit for each product's rounding, and by at most half the root of
// the dimensions for that of the samples, and again of the weights. Two are compared.
float rough_tolerance(Index dimensions, double) {
  const auto count = static_cast<double>(dimensions);
  return static_cast<float>(static_cast<int>(count + 2 * std::sqrt(count)) + 1);
}

void roughen(const double* exact, Index chunks, Index dimensions, double radius, void* rough) {
  const Doubles scale = spread(rough_radius / (radius > 1e-30 ? radius : 1e-30));
  const auto twice = [](Roughs a) { return _mm256_blend_epi16(a, _mm256_slli_epi32(a, 16), 0xaa); };
  const auto rounded = [&](const double* p) {
    return _mm256_set_m128i(_mm256_cvtpd_epi32(times(load(p + 4), scale)),
                            _mm256_cvtpd_epi32(times(load(p), scale)));
  };
  auto* out = static_cast<Roughs*>(rough);
  for (Index c = 0; c < chunks; ++c) {
    // NaN is converted to the least integer.
    const Roughs gaps = _mm256_cmpeq_epi32(rounded(exact), spread(RoughSample{INT32_MIN}));
    const int gap_bits = _mm256_movemask_ps(_mm256_castsi256_ps(gaps));
    RoughSample valid = 0;
    while (valid < chunk_length - 1 && gap_bits >> valid & 1) ++valid;
    const Roughs sources =
        _mm256_blendv_epi8(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), spread(valid), gaps);
    for (Index j = 0; j < dimensions; ++j, exact += chunk_length)
      _mm256_storeu_si256(out++, twice(_mm256_permutevar8x32_epi32(rounded(exact), sources)));
    const Roughs ceilings = _mm256_xor_si256(gaps, spread(most_rough));
    _mm256_storeu_si256(out++, ceilings);
    auto* const last = reinterpret_cast<RoughSample*>(out);
    *last = last[valid - chunk_length];
    out = reinterpret_cast<Roughs*>(last + 1);
  }
}

#else

constexpr Index rough_lanes = lanes, rough_extra = 0;
using Rough = float;
using Roughs = Floats;
using RoughSample = float;
constexpr Rough least_rough = -HUGE_VALF, most_rough = HUGE_VALF;

using Marks = unsigned;
inline Marks marks_above(Roughs a, Roughs b) { return above(a, b); }
inline Marks either(Marks a, Marks b) { return a | b; }
inline Marks but_not(Marks a, Marks b) { return a & ~b; }
inline unsigned bits_of(Marks marks) { return marks; }
inline bool any_lane_above(Roughs a, Roughs b) { return above(a, b) != 0; }
inline std::uint32_t* append_rough_lanes(std::uint32_t* out, unsigned bits, std::uint32_t base) {
  return append_lanes(out, bits, base);
}
inline Roughs load_rounded_down(const float* p) { return load(p); }

// A gap is NaN, and drops out by itself.
inline Roughs without_gap(Roughs a, const RoughSample*, Index) { return a; }

inline Rough rough_weight(double weight) { return static_cast<float>(weight); }

// A projection is off by at most (dimensions + 2) half-epsilons of the state's length. Two are
// compared, and the comparison rounds too.
float rough_tolerance(Index dimensions, double radius) {
  return static_cast<float>(static_cast<double>(dimensions + 4) * radius) * 0x1p-23f;
}

void roughen(const double* exact, Index chunks, Index dimensions, double, void* rough) {
  for (Index i = 0; i < chunks * dimensions * chunk_length; ++i)
    static_cast<float*>(rough)[i] = static_cast<float>(exact[i]);
}

#endif

}  // namespace

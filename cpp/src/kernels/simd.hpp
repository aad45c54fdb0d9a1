// The few vector operations that the kernels need, for the instruction set being compiled.
// higher(a, b) and lower(a, b) give b where either is NaN, which is how gaps drop out.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(CONTOURX_AVX512) || defined(CONTOURX_AVX2)
#include <immintrin.h>
#endif

namespace {

// The address is only a hint, so it may lie beyond the array.
inline void prefetch([[maybe_unused]] const void* place, [[maybe_unused]] std::uintptr_t bytes_on) {
#if defined(__GNUC__)
  __builtin_prefetch(
      reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(place) + bytes_on));
#endif
}

#if defined(CONTOURX_AVX512)

// GCC 12 can merge a comparison with its widening, spill the narrow mask and reload it wide, with
// rubbish in the upper bits. The empty statement keeps the two apart.
template <class Mask>
inline unsigned widened(Mask mask) {
#if defined(__GNUC__)
  __asm__("" : "+k"(mask));
#endif
  return mask;
}

constexpr std::ptrdiff_t lanes = 16;
using Floats = __m512;
inline Floats load(const float* p) { return _mm512_loadu_ps(p); }
inline void store(float* p, Floats a) { _mm512_storeu_ps(p, a); }
inline Floats spread(float a) { return _mm512_set1_ps(a); }
inline Floats plus(Floats a, Floats b) { return _mm512_add_ps(a, b); }
inline Floats minus(Floats a, Floats b) { return _mm512_sub_ps(a, b); }
inline Floats times(Floats a, Floats b) { return _mm512_mul_ps(a, b); }
inline Floats times_plus(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
inline Floats higher(Floats a, Floats b) { return _mm512_maskz_max_ps(0xffff, a, b); }
inline Floats lower(Floats a, Floats b) { return _mm512_maskz_min_ps(0xffff, a, b); }
inline unsigned above(Floats a, Floats b) { return widened(_mm512_cmp_ps_mask(a, b, _CMP_GT_OQ)); }
inline unsigned count_bits(unsigned bits) { return static_cast<unsigned>(_mm_popcnt_u32(bits)); }

inline std::uint32_t* append_lanes(std::uint32_t* out, unsigned bits, std::uint32_t base) {
  const __m512i order = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const __m512i places = _mm512_add_epi32(order, _mm512_set1_epi32(static_cast<int>(base)));
  _mm512_storeu_si512(out, _mm512_maskz_compress_epi32(static_cast<__mmask16>(bits), places));
  return out + count_bits(bits);
}

constexpr std::ptrdiff_t double_lanes = 8;
using Doubles = __m512d;
inline Doubles load(const double* p) { return _mm512_loadu_pd(p); }
inline void store(double* p, Doubles a) { _mm512_storeu_pd(p, a); }
inline Doubles spread(double a) { return _mm512_set1_pd(a); }
inline Doubles plus(Doubles a, Doubles b) { return _mm512_add_pd(a, b); }
inline Doubles times(Doubles a, Doubles b) { return _mm512_mul_pd(a, b); }
inline Doubles higher(Doubles a, Doubles b) { return _mm512_maskz_max_pd(0xff, a, b); }
inline unsigned above(Doubles a, Doubles b) {
  return widened(_mm512_cmp_pd_mask(a, b, _CMP_GT_OQ));
}
inline unsigned equal(Doubles a, Doubles b) {
  return widened(_mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ));
}
inline double highest(Doubles a) {
  a = higher(a, _mm512_maskz_shuffle_f64x2(0xff, a, a, 0x4e));
  a = higher(a, _mm512_maskz_shuffle_f64x2(0xff, a, a, 0xb1));
  return _mm512_cvtsd_f64(higher(a, _mm512_maskz_permute_pd(0xff, a, 0x55)));
}

#elif defined(CONTOURX_AVX2)

constexpr std::ptrdiff_t lanes = 8;
using Floats = __m256;
inline Floats load(const float* p) { return _mm256_loadu_ps(p); }
inline void store(float* p, Floats a) { _mm256_storeu_ps(p, a); }
inline Floats spread(float a) { return _mm256_set1_ps(a); }
inline Floats plus(Floats a, Floats b) { return _mm256_add_ps(a, b); }
inline Floats minus(Floats a, Floats b) { return _mm256_sub_ps(a, b); }
inline Floats times(Floats a, Floats b) { return _mm256_mul_ps(a, b); }
inline Floats times_plus(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
inline Floats higher(Floats a, Floats b) { return _mm256_max_ps(a, b); }
inline Floats lower(Floats a, Floats b) { return _mm256_min_ps(a, b); }
inline unsigned above(Floats a, Floats b) {
  return static_cast<unsigned>(_mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_GT_OQ)));
}
inline unsigned count_bits(unsigned bits) { return static_cast<unsigned>(_mm_popcnt_u32(bits)); }

struct LaneLists {
  alignas(32) std::uint32_t of[256][8] = {};
  constexpr LaneLists() {
    for (unsigned bits = 0; bits < 256; ++bits)
      for (unsigned lane = 0, used = 0; lane < 8; ++lane)
        if (bits >> lane & 1) of[bits][used++] = lane;
  }
};
constexpr LaneLists lane_lists;

inline std::uint32_t* append_lanes(std::uint32_t* out, unsigned bits, std::uint32_t base) {
  const __m256i chosen = _mm256_load_si256(reinterpret_cast<const __m256i*>(lane_lists.of[bits]));
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(out),
                      _mm256_add_epi32(chosen, _mm256_set1_epi32(static_cast<int>(base))));
  return out + count_bits(bits);
}

constexpr std::ptrdiff_t double_lanes = 4;
using Doubles = __m256d;
inline Doubles load(const double* p) { return _mm256_loadu_pd(p); }
inline void store(double* p, Doubles a) { _mm256_storeu_pd(p, a); }
inline Doubles spread(double a) { return _mm256_set1_pd(a); }
inline Doubles plus(Doubles a, Doubles b) { return _mm256_add_pd(a, b); }
inline Doubles times(Doubles a, Doubles b) { return _mm256_mul_pd(a, b); }
inline Doubles higher(Doubles a, Doubles b) { return _mm256_max_pd(a, b); }
inline unsigned above(Doubles a, Doubles b) {
  return static_cast<unsigned>(_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_GT_OQ)));
}
inline unsigned equal(Doubles a, Doubles b) {
  return static_cast<unsigned>(_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_EQ_OQ)));
}
inline double highest(Doubles a) {
  a = higher(a, _mm256_permute2f128_pd(a, a, 1));
  return _mm256_cvtsd_f64(higher(a, _mm256_permute_pd(a, 5)));
}

#else

constexpr std::ptrdiff_t lanes = 4, double_lanes = 2;

#if defined(__GNUC__)
// The compiler's own vectors become SSE2, NEON or whatever else the target has.
typedef float Floats __attribute__((vector_size(16)));
typedef double Doubles __attribute__((vector_size(16)));
#else
template <class T>
struct Pack {
  T values[16 / sizeof(T)];
  T& operator[](std::ptrdiff_t i) { return values[i]; }
  T operator[](std::ptrdiff_t i) const { return values[i]; }
};
using Floats = Pack<float>;
using Doubles = Pack<double>;
#endif

template <class V>
constexpr std::ptrdiff_t width_of = 16 / sizeof(V{}[0]);

template <class V, class Lane>
inline V each_lane(Lane lane) {
  V result{};
  for (std::ptrdiff_t i = 0; i < width_of<V>; ++i) result[i] = lane(i);
  return result;
}

inline Floats load(const float* p) { return Floats{p[0], p[1], p[2], p[3]}; }
inline Doubles load(const double* p) { return Doubles{p[0], p[1]}; }
inline Floats spread(float a) { return Floats{a, a, a, a}; }
inline Doubles spread(double a) { return Doubles{a, a}; }
template <class T, class V>
inline void store(T* p, V a) {
  for (std::ptrdiff_t i = 0; i < width_of<V>; ++i) p[i] = a[i];
}

#if defined(__GNUC__)
#define CONTOURX_LANEWISE(name, expression) \
  template <class V>                        \
  inline V name(V a, V b) {                 \
    return expression;                      \
  }
#else
#define CONTOURX_LANEWISE(name, expression)        \
  template <class V>                               \
  inline V name(V left, V right) {                 \
    return each_lane<V>([&](std::ptrdiff_t lane) { \
      const auto a = left[lane], b = right[lane];  \
      return expression;                           \
    });                                            \
  }
#endif
CONTOURX_LANEWISE(plus, a + b)
CONTOURX_LANEWISE(minus, a - b)
CONTOURX_LANEWISE(times, (a * b))
CONTOURX_LANEWISE(higher, a > b ? a : b)
CONTOURX_LANEWISE(lower, a < b ? a : b)
#undef CONTOURX_LANEWISE

inline Floats times_plus(Floats a, Floats b, Floats c) { return plus(times(a, b), c); }
template <class V>
inline unsigned above(V a, V b) {
  unsigned bits = 0;
  for (std::ptrdiff_t i = 0; i < width_of<V>; ++i) bits |= unsigned{a[i] > b[i]} << i;
  return bits;
}
inline unsigned equal(Doubles a, Doubles b) {
  return unsigned{a[0] == b[0]} | unsigned{a[1] == b[1]} << 1;
}
inline double highest(Doubles a) { return a[0] > a[1] ? a[0] : a[1]; }
inline unsigned count_bits(unsigned bits) {
  return (bits & 1) + (bits >> 1 & 1) + (bits >> 2 & 1) + (bits >> 3 & 1);
}
inline std::uint32_t* append_lanes(std::uint32_t* out, unsigned bits, std::uint32_t base) {
  for (unsigned lane = 0; lane < lanes; ++lane) {
    *out = base + lane;
    out += bits >> lane & 1;
  }
  return out;
}

#endif

}  // namespace

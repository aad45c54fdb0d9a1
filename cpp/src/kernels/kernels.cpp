// Compiled once for each instruction set. Everything but the table has internal linkage.
#include "kernels/kernels.hpp"

#include "kernels/block_states.hpp"
#include "kernels/peak_scan.hpp"
#include "kernels/simd.hpp"

namespace {

double product(const double* z, std::size_t count, double theta) {
  constexpr std::size_t step = 16, parts = step / double_lanes;
  Doubles products[parts];
  for (Doubles& part : products) part = spread(1.0);
  std::size_t i = 0;
  for (; i + step <= count; i += step)
    for (std::size_t p = 0; p < parts; ++p)
      products[p] = times(products[p],
                          plus(spread(1.0), times(spread(theta), load(z + i + p * double_lanes))));
  double rest = 1, factors[step];
  for (; i < count; ++i) rest *= 1 + theta * z[i];
  for (std::size_t p = 0; p < parts; ++p) store(factors + p * double_lanes, products[p]);
  for (std::size_t half = step / 2; half > 0; half /= 2)
    for (std::size_t k = 0; k < half; ++k) factors[k] *= factors[k + half];
  return factors[0] * rest;
}

// The product P's derivatives in theta need no division: P' / P is the sum of z / f, and P'' / P is
// its square less the sum of squares. Every instruction set keeps the same eight partial products.
void product_slopes(const double* z, std::size_t count, double theta, double* out) {
  constexpr std::size_t step = 8, parts = step / double_lanes;
  Doubles products[parts], slopes[parts], half_bends[parts];
  for (std::size_t p = 0; p < parts; ++p) {
    products[p] = spread(1.0);
    slopes[p] = half_bends[p] = spread(0.0);
  }
  const auto multiply = [&](const double* values) {
    for (std::size_t p = 0; p < parts; ++p) {
      const Doubles y = load(values + p * double_lanes),
                    factor = plus(spread(1.0), times(spread(theta), y));
      half_bends[p] = plus(times(half_bends[p], factor), times(slopes[p], y));
      slopes[p] = plus(times(slopes[p], factor), times(products[p], y));
      products[p] = times(products[p], factor);
    }
  };
  std::size_t i = 0;
  for (; i + step <= count; i += step) multiply(z + i);
  double rest[step] = {}, found[3][step];
  for (std::size_t k = 0; i + k < count; ++k) rest[k] = z[i + k];
  multiply(rest);
  for (std::size_t p = 0; p < parts; ++p) {
    store(found[0] + p * double_lanes, products[p]);
    store(found[1] + p * double_lanes, slopes[p]);
    store(found[2] + p * double_lanes, half_bends[p]);
  }
  double whole = 1, sum = 0, squares = 0;
  for (std::size_t k = 0; k < step; ++k) {
    const double inverse = 1 / found[0][k], slope = found[1][k] * inverse;
    whole *= found[0][k];
    sum += slope;
    squares += slope * slope - 2 * found[2][k] * inverse;
  }
  out[0] = whole;
  out[1] = sum;
  out[2] = squares;
}

// Calls visit(place) for vectors that cover `count` values, of which there is at least a vector.
template <class Visit>
inline void cover(std::size_t count, Visit visit) {
  for (std::size_t i = 0; i + double_lanes < count; i += double_lanes) visit(i);
  visit(count - double_lanes);
}

std::size_t only_highest(const double* values, std::size_t count) {
  if (count < double_lanes || count > 64) return count;
  Doubles tops = spread(-HUGE_VAL);
  cover(count, [&](std::size_t i) { tops = higher(load(values + i), tops); });
  tops = spread(highest(tops));
  std::uint64_t bits = 0;
  cover(count, [&](std::size_t i) { bits |= std::uint64_t{equal(load(values + i), tops)} << i; });
  if (bits == 0 || bits & (bits - 1)) return count;
  --bits;  // Now it has as many bits as the place is far.
  bits -= bits >> 1 & 0x5555555555555555;
  bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
  return static_cast<std::size_t>(
      ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

void extent(const double* values, std::size_t count, double* out) {
  constexpr std::size_t parts = 2, step = parts * double_lanes;
  Doubles tops[parts], opposites[parts], zeros[parts];
  for (std::size_t p = 0; p < parts; ++p) {
    tops[p] = opposites[p] = spread(-HUGE_VAL);
    zeros[p] = spread(0.0);
  }
  const auto take = [&](std::size_t p, Doubles x) {
    tops[p] = higher(x, tops[p]);
    opposites[p] = higher(times(x, spread(-1.0)), opposites[p]);
    zeros[p] = plus(zeros[p], times(x, spread(0.0)));
  };
  std::size_t i = 0;
  for (; i + step <= count; i += step)
    for (std::size_t p = 0; p < parts; ++p) take(p, load(values + i + p * double_lanes));
  for (; i < count; ++i) take(0, spread(values[i]));
  out[0] = -highest(higher(opposites[0], opposites[1]));
  out[1] = highest(higher(tops[0], tops[1]));
  out[2] = equal(plus(zeros[0], zeros[1]), spread(0.0)) == (1u << double_lanes) - 1;
}

bool any_above(const double* values, std::size_t count, double level) {
  unsigned bits = 0;
  if (count >= double_lanes)
    cover(count, [&](std::size_t i) { bits |= above(load(values + i), spread(level)); });
  else
    for (std::size_t i = 0; i < count; ++i) bits |= values[i] > level;
  return bits != 0;
}

}  // namespace

namespace contourx::detail {

const Kernels CONTOURX_KERNELS = {
    CONTOURX_KERNELS_NAME, rough_lanes, rough_extra,    rough_tolerance, roughen,  scan_peaks,
    highest_peaks,         product,     product_slopes, restore_waves,   add_axis, rough_cells,
    only_highest,          extent,      any_above};

}  // namespace contourx::detail

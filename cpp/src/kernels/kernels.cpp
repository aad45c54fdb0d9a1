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

}  // namespace

namespace contourx::detail {

const Kernels CONTOURX_KERNELS = {
    CONTOURX_KERNELS_NAME, lanes, scan_peaks, highest_peaks, product, restore_waves, add_axis};

}  // namespace contourx::detail

// The loops over simulated states. They are plain, for the compiler to vectorise.
#pragma once

#include <math.h>

#include "kernels/simd.hpp"

namespace {

// With k = steepness * g / (2 pi): Hs = k T^2, and distance^2 = Hs^2 + T^2 / 2.
void restore_waves(double* __restrict hs, double* __restrict period, std::size_t count,
                   bool from_distance) {
  constexpr double per_steepness = 9.81 / (2 * 3.14159265358979323846);
  if (!from_distance) {
    for (std::size_t i = 0; i < count; ++i) period[i] = sqrt(hs[i] / (per_steepness * period[i]));
    return;
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double k = per_steepness * period[i], squared = hs[i] * hs[i];
    const double period_squared = squared / (0.25 + sqrt(0.0625 + k * k * squared));
    hs[i] = k * period_squared;
    period[i] = sqrt(period_squared);
  }
}

double add_axis(const double* values, std::size_t count, double low, double width,
                std::int32_t cells, std::int32_t* places) {
  const double scale = 1 / width, last = cells - 1;
  for (std::size_t i = 0; i < count; ++i) {
    double place = (values[i] - low) * scale;
    place = place > 0 ? place : 0;
    places[i] = places[i] * cells + static_cast<std::int32_t>(place < last ? place : last);
  }
  Doubles tops = spread(-HUGE_VAL);
  std::size_t i = 0;
  for (; i + double_lanes <= count; i += double_lanes) tops = higher(load(values + i), tops);
  double top = highest(tops);
  for (; i < count; ++i) top = values[i] > top ? values[i] : top;
  return top;
}

}  // namespace

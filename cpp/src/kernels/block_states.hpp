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

template <int form>
void rough_cells_in(const contourx::detail::RoughPair pair, std::size_t count,
                    std::int32_t* __restrict places, float* __restrict first,
                    float* __restrict second) {
  constexpr auto per_steepness = static_cast<float>(9.81 / (2 * 3.14159265358979323846));
  for (std::size_t i = 0; i < count; ++i) {
    float x[2] = {first[i], second[i]};
    if (const float k = per_steepness * x[1]; form == 1) {
      const float squared = x[0] * x[0],
                  period = squared / (0.25f + sqrtf(0.0625f + k * k * squared));
      x[0] = k * period;
      x[1] = sqrtf(period);
    } else if (form == 2) {
      x[1] = sqrtf(x[0] / k);
    }
    first[i] = x[0];
    second[i] = x[1];
    std::int32_t place = 0, unsure = 0;
    for (std::size_t j = 0; j < 2; ++j) {
      const auto cells = static_cast<float>(pair.cells[j]);
      float along = (x[j] - pair.lows[j]) * pair.scales[j];
      const float slack =
          contourx::detail::rough_error * (fabsf(x[j]) + fabsf(pair.lows[j])) * pair.scales[j];
      along = along > 0.5f ? along : 0.5f;
      along = along < cells - 0.5f ? along : cells - 0.5f;
      const auto cell = static_cast<std::int32_t>(along);
      unsure |= fabsf(along - static_cast<float>(cell) - 0.5f) < 0.5f - slack ? 0 : -1;
      place += cell * pair.strides[j];
    }
    places[i] = place | unsure;
  }
}

void rough_cells(const contourx::detail::RoughPair& pair, std::size_t count, std::int32_t* places,
                 float* tops) {
  constexpr decltype(&rough_cells_in<0>) by_form[] = {rough_cells_in<0>, rough_cells_in<1>,
                                                      rough_cells_in<2>};
  // The last state is repeated up to whole vectors, since a few left over would cost as much as the
  // rest.
  const std::size_t padded = (count + lanes - 1) / lanes * lanes;
  float states[2][contourx::detail::most_rough_states + lanes];
  for (std::size_t j = 0; j < 2; ++j) {
    const float factor = pair.factors[j];
    for (std::size_t i = 0; i < count; ++i)
      states[j][i] = factor * static_cast<float>(pair.values[j][i]);
    store(states[j] + count, spread(factor * static_cast<float>(pair.values[j][count - 1])));
  }
  by_form[pair.form](pair, padded, places, states[0], states[1]);
  for (std::size_t j = 0; j < 2; ++j) {
    Floats highs = spread(tops[j]);
    for (std::size_t i = 0; i < padded; i += lanes) highs = higher(load(states[j] + i), highs);
    float ends[lanes], top = tops[j];
    store(ends, highs);
    for (const float end : ends) top = end > top ? end : top;
    tops[j] = top;
  }
}

}  // namespace

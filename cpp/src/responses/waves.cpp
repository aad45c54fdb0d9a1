#include <algorithm>
#include <cmath>
#include <contourx/spectra.hpp>
#include <contourx/waves.hpp>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

using detail::pi;

// Cubic fits to period_ratios, which a million sea states could not wait for. Those of Tz and T1
// are DNV-RP-C205's.
double share_of_peak(PeriodKind kind, double gamma) {
  constexpr double cubics[][4] = {{1, 0, 0, 0},
                                  {0.6673, 0.05037, -0.006230, 0.0003341},
                                  {0.7303, 0.04936, -0.006556, 0.0003610},
                                  {0.8248, 0.03901, -0.005639, 0.0003218}};
  const double* const c = cubics[static_cast<int>(kind)];
  return c[0] + gamma * (c[1] + gamma * (c[2] + gamma * c[3]));
}

void check(const WaveOptions& options) {
  if (options.depth > 0 && options.duration > 0 &&
      (options.gamma == 0 || (options.gamma >= 1 && options.gamma <= 7)))
    return;
  throw InputError(detail::message("the depth is ", options.depth, " m, the duration ",
                                   options.duration, " h and gamma ", options.gamma,
                                   ". The first two must be positive, and gamma from 1 to 7."));
}

}  // namespace

double usual_gamma(double hs, double peak_period) {
  const double x = peak_period / std::sqrt(hs);
  return x <= 3.6 ? 5 : x >= 5 ? 1 : std::min(std::exp(5.75 - 1.15 * x), 5.0);
}

double peak_period(double hs, double period, PeriodKind kind, double gamma) {
  if (kind == PeriodKind::peak) return period;
  if (gamma > 0) return period / share_of_peak(kind, gamma);
  // Each step at least halves the error.
  double peak = period / share_of_peak(kind, 2.5), last = 0;
  for (int step = 0; step < 30 && std::abs(peak - last) > 1e-5 * peak; ++step) {
    last = peak;
    peak = period / share_of_peak(kind, usual_gamma(hs, peak));
  }
  return peak;
}

double breaking_height(double period, double depth) {
  const double k = wave_number(2 * pi / period, depth);
  return std::min(0.142 * 2 * pi / k * std::tanh(k * depth), 0.78 * depth);
}

double LargestWave::quantile(double probability) const {
  const double one_wave = -std::expm1(std::log(probability) / waves);
  return std::min(scale * std::pow(-std::log(one_wave), 1 / shape), limit);
}

LargestWave largest_wave(double hs, double period, const WaveOptions& options) {
  check(options);
  // A contour may touch zero, where no formula has a value.
  hs = std::max(hs, 1e-100);
  const double tp = peak_period(hs, std::max(period, 0.1), options.period, options.gamma);
  const double gamma = options.gamma > 0 ? options.gamma : usual_gamma(hs, tp);
  const double tz = tp * share_of_peak(PeriodKind::zero_crossing, gamma), depth = options.depth;
  LargestWave wave{0.681 * hs, 2.126, 3600 * options.duration / tz, detail::infinity, false};
  if (std::isfinite(depth)) wave.limit = breaking_height(highest_wave_period * tp, depth);
  if (options.rayleigh) {
    wave.scale = hs / std::sqrt(options.crest ? 8.0 : 2.0);
    wave.shape = 2;
  } else if (options.crest) {
    const double t1 = tp * share_of_peak(PeriodKind::first_moment, gamma),
                 k = wave_number(2 * pi / t1, depth);
    const double steepness = wave_steepness(hs, t1), ursell = hs / (k * k * depth * depth * depth);
    wave.out_of_range = steepness > most_crest_steepness || ursell > most_ursell_number;
    const double s = std::min(steepness, most_crest_steepness),
                 u = std::min(ursell, most_ursell_number);
    wave.scale = hs * (options.long_crested ? 0.3536 + 0.2892 * s + 0.1060 * u
                                            : 0.3536 + 0.2568 * s + 0.0800 * u);
    wave.shape = options.long_crested ? 2 - 2.1597 * s + 0.0968 * u * u
                                      : 2 - 1.7912 * s - 0.5302 * u + 0.2824 * u * u;
  }
  return wave;
}

}  // namespace contourx

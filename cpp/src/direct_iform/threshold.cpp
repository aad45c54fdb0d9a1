#include "direct_iform/threshold.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {

std::vector<double> choose_threshold(std::size_t n, const HighestPeaks& highest, double exceedance,
                                     Tail& tail) {
  tail.n_peaks = n;
  if (n == 0) return {};
  double position = (1 - exceedance) * static_cast<double>(n + 1);
  // Rounding must not decide whether the peak at a whole position is an exceedance.
  if (std::abs(position - std::round(position)) < 1e-12 * position) position = std::round(position);
  position = std::clamp(position, 1.0, static_cast<double>(n));
  const auto rank = static_cast<std::size_t>(position);

  std::vector<double> peaks = highest(n - rank + 1);
  const auto lower = peaks.begin() + static_cast<std::ptrdiff_t>(peaks.size() - (n - rank + 1));
  const auto upper = rank < n ? lower + 1 : lower;
  if (upper - peaks.begin() < 32) {
    std::partial_sort(peaks.begin(), upper + 1, peaks.end());
  } else {
    std::nth_element(peaks.begin(), upper, peaks.end());
    std::iter_swap(lower, std::max_element(peaks.begin(), lower + 1));
  }
  tail.threshold = *lower + (position - static_cast<double>(rank)) * (*upper - *lower);

  // Rounded data can tie at the very top, as calms do in the direction of least wind. The
  // threshold then steps below the tie, so that the tail ends where the record does.
  const auto count_above = [&](double level) {
    return static_cast<std::size_t>(
        std::count_if(peaks.begin(), peaks.end(), [&](double peak) { return peak > level; }));
  };
  if (n - rank >= min_exceedances && count_above(tail.threshold) < min_exceedances) {
    peaks = highest(n);
    double below = -infinity;
    for (const double peak : peaks) below = peak < tail.threshold ? std::max(below, peak) : below;
    tail.threshold = std::isfinite(below) ? below : tail.threshold - 1e-10;
  }

  std::size_t kept = 0;
  for (const double peak : peaks)
    if (peak > tail.threshold) peaks[kept++] = peak - tail.threshold;
  peaks.resize(tail.n_exceedances = kept);
  return peaks;
}

std::vector<double> excesses_in(Span<double> direction, std::size_t n, const HighestPeaks& highest,
                                double exceedance, double years, Tail& tail) {
  std::vector<double> excesses = choose_threshold(n, highest, exceedance, tail);
  if (excesses.size() < min_exceedances)
    throw InputError(
        message("direction ", tuple_text(direction), " has ", excesses.size(),
                " exceedances among ", n, " peaks in ", years, " years; at least ", min_exceedances,
                " are needed. Use a longer record or raise exceedance (now ", exceedance, ")."));
  return excesses;
}

// Where peaks crowd against a floor, as calms do, the excesses are small beside the record's own
// scatter. They are then largely rounding and faults, which say little of the shape.
ShapePrior usual_prior(Span<double> excesses, Span<double> direction, const Matrix& covariance) {
  double variance = 0;
  for (std::size_t j = 0; j < direction.size(); ++j)
    variance += direction[j] * dot(covariance.row(j).data(), direction.data(), direction.size());
  const double mean =
      std::accumulate(excesses.begin(), excesses.end(), 0.0) / static_cast<double>(excesses.size());
  const double width = mean / std::sqrt(std::max(variance, 1e-300));
  constexpr double firm = 0.05, free = ShapePrior{}.deviation;
  return {0, firm + (free - firm) * std::clamp(4 * width - 1, 0.0, 1.0)};
}

}  // namespace contourx::detail

#include <algorithm>
#include <cmath>
#include <contourx/peak_models.hpp>

#include "resampling/laplace.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace contourx {

using detail::require;

Excesses Excesses::of(Span<double> peaks, double exceedance) {
  const detail::UsualArithmetic usual;
  require(exceedance > 0 && exceedance < 1, "exceedance is ", exceedance,
          "; it must lie between 0 and 1.");
  for (const double peak : peaks)
    require(std::isfinite(peak), "a peak is ", peak, "; each must be finite.");
  Excesses found{peaks.empty() ? 0
                               : detail::weibull_quantile(
                                     detail::sorted({peaks.begin(), peaks.end()}), 1 - exceedance),
                 {}};
  for (const double peak : peaks)
    if (peak > found.threshold) found.values.push_back(peak - found.threshold);
  require(found.values.size() >= detail::least_peaks, found.values.size(), " of ", peaks.size(),
          " peaks exceed the threshold; at least ", detail::least_peaks,
          " are needed. Use a longer record or raise exceedance.");
  return found;
}

PeakMargin PeakMargin::fit(Span<double> peaks, double exceedance, ShapeBounds bounds) {
  const detail::UsualArithmetic usual;
  for (const double peak : peaks)
    require(peak > 0, "a peak is ", peak, "; each must be above zero.");
  const Excesses excesses = Excesses::of(peaks, exceedance);
  const GpFit gp = fit_gp(excesses.values, bounds);
  PeakMargin margin{excesses.threshold,
                    static_cast<double>(excesses.values.size()) / static_cast<double>(peaks.size()),
                    gp.scale,
                    gp.shape,
                    {},
                    {}};
  const std::vector<double> ordered = detail::sorted({peaks.begin(), peaks.end()});
  std::vector<double> centres;
  for (std::size_t i = 0; i < ordered.size(); i += ordered.size() / 5000 + 1)
    centres.push_back(std::log(ordered[i]));
  // The kernels are drawn in, so that the density keeps the variance.
  const double share = detail::silverman(peaks.size(), 1), middle = detail::mean(centres);
  const double width = share * detail::deviation(centres) / std::hypot(1, share);
  for (double& centre : centres) centre = middle + (centre - middle) / std::hypot(1, share);
  constexpr int steps = 299;
  const double low = centres[0] - 5 * width;
  double first = 0, most = 0;
  for (int k = 0; k <= steps; ++k) {
    const double at = low + (std::log(margin.threshold) - low) * k / steps;
    double sum = 0;
    for (const double centre : centres) sum += detail::normal_cdf((at - centre) / width);
    sum /= static_cast<double>(centres.size());
    if (k == 0) first = sum;
    most = std::max(most, sum - first);
    margin.values.push_back(std::exp(at));
    margin.below.push_back(most + 1e-15 * k);
  }
  const double last = margin.below.back();
  for (double& own : margin.below) own = own * (1 - margin.exceedance) / last;
  return margin;
}

double PeakMargin::beyond(double value) const {
  return value > threshold ? exceedance / gp_events(scale, shape, value - threshold)
                           : 1 - detail::interpolate(value, values, below);
}

double PeakMargin::level(double probability) const {
  return probability < exceedance ? threshold + gp_level(scale, shape, exceedance / probability)
                                  : detail::interpolate(1 - probability, below, values);
}

double PeakMargin::score(double value) const {
  const detail::UsualArithmetic usual;
  return std::clamp(detail::laplace_level(beyond(value)), -30.0, 30.0);
}

double PeakMargin::from_score(double score) const {
  const double tail = std::exp(-std::abs(score)) / 2;
  return level(score > 0 ? tail : 1 - tail);
}

Matrix scores_of(const std::vector<PeakMargin>& margins, MatrixView peaks) {
  require(margins.size() == peaks.cols, "there are ", margins.size(), " margins for ", peaks.cols,
          " columns of peaks.");
  Matrix scores(peaks);
  for (std::size_t k = 0; k < scores.values.size(); ++k)
    scores.values[k] = margins[k % peaks.cols].score(scores.values[k]);
  return scores;
}

}  // namespace contourx

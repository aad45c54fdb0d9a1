#include <algorithm>
#include <cmath>
#include <contourx/peak_models.hpp>
#include <numeric>

#include "resampling/laplace.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

// The Hs scores of blocks with similar winds, moved along the regression line and blurred.
std::vector<double> body_scores(const Matrix& normal, const std::vector<double>& wind_scores,
                                Random& random) {
  const std::vector<double> x = detail::column_of(normal, 0);
  std::vector<double> residuals = detail::column_of(normal, 1), between(x.size() - 1);
  const double mean_x = detail::mean(x), mean_y = detail::mean(residuals),
               width = detail::silverman(x.size(), 2);
  double products = 0, squares = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    products += (x[i] - mean_x) * (residuals[i] - mean_y);
    squares += (x[i] - mean_x) * (x[i] - mean_x);
    if (i > 0) between[i - 1] = (x[i] + x[i - 1]) / 2;
  }
  const auto line = [&](double u) { return mean_y + products / squares * (u - mean_x); };
  for (std::size_t i = 0; i < x.size(); ++i) residuals[i] -= line(x[i]);
  const std::size_t n = wind_scores.size();
  const double blur = width * detail::deviation(residuals);
  const std::vector<double> noise = random.normal(2 * n);
  std::vector<double> scores(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double u = detail::laplace_to_normal(wind_scores[i]);
    const auto similar = static_cast<std::size_t>(
        std::lower_bound(between.begin(), between.end(), u + width * noise[i]) - between.begin());
    scores[i] = detail::normal_to_laplace(line(u) + (residuals[similar] + blur * noise[n + i]) /
                                                        std::hypot(1, width));
  }
  return scores;
}

}  // namespace

WindWavePeaks WindWavePeaks::fit(MatrixView peaks, std::vector<PeakMargin> margins,
                                 std::size_t wind_column, double exceedance,
                                 PiecewiseGp piecewise) {
  const detail::UsualArithmetic usual;
  detail::require(peaks.cols == 2 && wind_column < 2,
                  "the wind-wave model needs two columns: wind and Hs.");
  const Matrix scores = scores_of(margins, peaks);
  const std::vector<double> wind = detail::column_of(scores, wind_column),
                            hs = detail::column_of(scores, 1 - wind_column);
  WindWavePeaks model{
      std::move(margins), wind_column, std::move(piecewise),
      ConditionalExtremes::fit(wind, MatrixView::row_major(hs.data(), hs.size(), 1), exceedance),
      Matrix(wind.size(), 2)};
  std::vector<std::size_t> order(wind.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return wind[a] < wind[b]; });
  for (std::size_t i = 0; i < order.size(); ++i) {
    model.normal_scores(i, 0) = detail::laplace_to_normal(wind[order[i]]);
    model.normal_scores(i, 1) = detail::laplace_to_normal(hs[order[i]]);
  }
  return model;
}

DrawnPeaks WindWavePeaks::draw(std::size_t n, Random& random) const {
  const detail::UsualArithmetic usual;
  detail::require(margins.size() == 2 && wind_column < 2 && piecewise.nodes.size() >= 2 &&
                      normal_scores.rows > 1,
                  "the model of the peaks is incomplete.");
  const PeakMargin &of_wind = margins[wind_column], &of_hs = margins[1 - wind_column];
  const std::vector<double> scores = random.laplace(n), blends = random.uniform(n);
  const double start = of_wind.from_score(conditional.threshold), first = piecewise.nodes.front(),
               last = piecewise.nodes.back();
  std::vector<double> wind(n), hs(n), ceilings(n, detail::infinity);
  std::vector<std::size_t> high, lower, rest;
  for (std::size_t i = 0; i < n; ++i) {
    wind[i] = of_wind.from_score(scores[i]);
    // The last two models blend where they overlap.
    (scores[i] > conditional.threshold && wind[i] > start + blends[i] * (last - start) ? high
                                                                                       : lower)
        .push_back(i);
  }
  const auto scores_at = [&](const std::vector<std::size_t>& rows) {
    std::vector<double> own;
    for (const std::size_t i : rows) own.push_back(scores[i]);
    return own;
  };
  const Matrix given = conditional.sample(scores_at(high), random);
  for (std::size_t k = 0; k < high.size(); ++k) hs[high[k]] = of_hs.from_score(given(k, 0));
  const std::vector<double> chances = random.uniform(n);
  for (const std::size_t i : lower) {
    const bool middling = wind[i] >= first && wind[i] <= last;
    if (middling) ceilings[i] = detail::interpolate(wind[i], piecewise.nodes, piecewise.thresholds);
    if (middling && 1 - chances[i] <= piecewise.exceedance)
      hs[i] = piecewise.level(1 - chances[i], wind[i]);
    else
      rest.push_back(i);
  }
  for (int round = 0; round < 12 && !rest.empty(); ++round) {
    const std::vector<double> body = body_scores(normal_scores, scores_at(rest), random);
    for (std::size_t k = 0; k < rest.size(); ++k) hs[rest[k]] = of_hs.from_score(body[k]);
    rest.erase(std::remove_if(rest.begin(), rest.end(),
                              [&](std::size_t i) { return hs[i] <= ceilings[i]; }),
               rest.end());
  }
  for (const std::size_t i : rest) hs[i] = ceilings[i];
  DrawnPeaks drawn{Matrix(n, 2), Matrix(n, 2)};
  for (std::size_t i = 0; i < n; ++i) {
    drawn.peaks(i, wind_column) = wind[i];
    drawn.scores(i, wind_column) = scores[i];
    drawn.scores(i, 1 - wind_column) = of_hs.score(drawn.peaks(i, 1 - wind_column) = hs[i]);
  }
  return drawn;
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/peak_models.hpp>

#include "resampling/laplace.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {
namespace {

constexpr std::size_t pilot_draws = 200'000, pilot_levels = 61;

double pilot_score(std::size_t level) { return -6 + 0.2 * static_cast<double>(level); }

std::size_t add_body(const BlendedPeaks& model, std::size_t n, Random& random,
                     std::vector<double>& out) {
  const Matrix u = detail::smoothed_draws(model.normal_scores, n, random);
  const double limit = detail::laplace_to_normal(model.conditionals[0].threshold);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < n; ++i) {
    if (*std::max_element(u.row(i).begin(), u.row(i).end()) > limit) continue;
    for (const double own : u.row(i)) out.push_back(detail::normal_to_laplace(own));
    ++kept;
  }
  return kept;
}

// Draws given that one variable is large, each kept with this model's weight there.
std::size_t add_tail(const BlendedPeaks& model, std::size_t column, std::size_t n, Random& random,
                     std::vector<double>& out) {
  const ConditionalExtremes& given = model.conditionals[column];
  const std::vector<double> excesses = random.exponential(n);
  std::vector<double> own = excesses;
  for (double& x : own) x += given.threshold;
  const Matrix others = given.sample(own, random);
  const std::vector<double> chances = random.uniform(n);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < n; ++i) {
    double beyond = 0;
    for (const double other : others.row(i)) beyond += std::max(other - given.threshold, 0.0);
    if (beyond > 0 &&
        chances[i] >= (others.cols == 1 ? std::atan2(excesses[i], beyond) * 2 / detail::pi
                                        : excesses[i] / (excesses[i] + beyond)))
      continue;
    for (std::size_t j = 0; j <= others.cols; ++j)
      out.push_back(j == column ? own[i] : others(i, j - (j > column)));
    ++kept;
  }
  return kept;
}

Matrix blend(const BlendedPeaks& model, std::size_t n, Random& random) {
  const std::size_t d = model.margins.size();
  const double share = std::exp(-model.conditionals[0].threshold) / 2;
  std::vector<double> found;
  for (std::size_t count = 0; count < n;) {
    const double wanted = 1.05 * static_cast<double>(n - count) + 30;
    std::vector<std::size_t> draws;
    for (std::size_t j = 0; j <= d; ++j)
      draws.push_back(random.poisson((j < d ? share : model.body_rate) * wanted));
    for (std::size_t j = 0; j < d; ++j) count += add_tail(model, j, draws[j], random, found);
    count += add_body(model, draws[d], random, found);
  }
  const std::vector<std::size_t> order = random.permutation(found.size() / d);
  Matrix scores(n, d);
  for (std::size_t i = 0; i < n; ++i) std::copy_n(&found[order[i] * d], d, &scores(i, 0));
  return scores;
}

}  // namespace

BlendedPeaks BlendedPeaks::fit(MatrixView peaks, std::vector<PeakMargin> margins, double exceedance,
                               Random& random) {
  const detail::UsualArithmetic usual;
  const std::size_t d = peaks.cols;
  detail::require(d >= 2, "block resampling needs at least two variables.");
  const Matrix scores = scores_of(margins, peaks);
  BlendedPeaks model{std::move(margins), {}, scores, 1, Matrix(d, pilot_levels)};
  for (double& score : model.normal_scores.values) score = detail::laplace_to_normal(score);
  for (std::size_t j = 0; j < d; ++j) {
    Matrix others(scores.rows, d - 1);
    for (std::size_t i = 0; i < scores.rows; ++i)
      for (std::size_t k = 0; k + 1 < d; ++k) others(i, k) = scores(i, k + (k >= j));
    model.conditionals.push_back(
        ConditionalExtremes::fit(detail::column_of(scores, j), others, exceedance));
  }
  constexpr std::size_t trials = pilot_draws / 8;
  std::vector<double> unused;
  double in_tails = 0;
  for (std::size_t j = 0; j < d; ++j)
    in_tails += static_cast<double>(add_tail(model, j, trials, random, unused)) / trials;
  const double in_body =
      static_cast<double>(std::max<std::size_t>(add_body(model, trials, random, unused), 1)) /
      trials;
  model.body_rate = std::max(1 - exceedance * in_tails, 0.0) / in_body;
  const Matrix pilot = blend(model, pilot_draws, random);
  for (std::size_t j = 0; j < d; ++j) {
    std::vector<double> own = detail::column_of(pilot, j);
    // Only the quantiles' own places need to be in order.
    const auto rank_of = [](std::size_t level) {
      const double score = pilot_score(level);
      return (score < 0 ? std::exp(score) / 2 : 1 - std::exp(-score) / 2) * (pilot_draws - 1);
    };
    const std::function<void(std::size_t, std::size_t, std::size_t, std::size_t)> select =
        [&](std::size_t first, std::size_t last, std::size_t begin, std::size_t end) {
          if (first == last) return;
          const std::size_t level = (first + last) / 2,
                            low = static_cast<std::size_t>(rank_of(level));
          std::nth_element(own.data() + begin, own.data() + low, own.data() + end);
          const double next =
              *std::min_element(own.data() + low + 1, own.data() + std::min(end + 1, own.size()));
          model.pilot_quantiles(j, level) =
              own[low] + (rank_of(level) - static_cast<double>(low)) * (next - own[low]);
          select(first, level, begin, low);
          select(level + 1, last, low + 1, end);
        };
    select(0, pilot_levels, 0, own.size());
  }
  return model;
}

DrawnPeaks BlendedPeaks::draw(std::size_t n, Random& random) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = margins.size();
  detail::require(d >= 2 && conditionals.size() == d && normal_scores.cols == d &&
                      pilot_quantiles.rows == d && pilot_quantiles.cols == pilot_levels,
                  "the model of the peaks is incomplete.");
  DrawnPeaks drawn{Matrix(n, d), blend(*this, n, random)};
  std::vector<double> shifts(pilot_levels);
  for (std::size_t j = 0; j < d; ++j) {
    for (std::size_t level = 0; level < pilot_levels; ++level)
      shifts[level] = pilot_score(level) - pilot_quantiles(j, level);
    for (std::size_t i = 0; i < n; ++i) {
      drawn.scores(i, j) += detail::interpolate(drawn.scores(i, j), pilot_quantiles.row(j), shifts);
      drawn.peaks(i, j) = margins[j].from_score(drawn.scores(i, j));
    }
  }
  return drawn;
}

}  // namespace contourx

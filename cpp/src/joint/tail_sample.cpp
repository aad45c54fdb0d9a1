#include "joint/tail_sample.hpp"

#include <algorithm>
#include <cmath>

#include "record/wording.hpp"
#include "support/random.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx::detail {

std::size_t sample_tail(const JointDistribution& distribution, double probability, double beyond,
                        const Sampling& sampling,
                        const std::function<void(MatrixView, double)>& estimate,
                        const std::function<bool(MatrixView)>& encloses,
                        std::vector<Doubt>& doubts) {
  constexpr double most_values = 24'000'000, least_beyond = 100;
  const std::size_t d = distribution.dimensions();
  if (const MatrixView states = sampling.states; states.cols > 0) {
    const auto n = static_cast<double>(states.rows);
    require(states.cols == d && n * probability >= 1 && n * probability < n - 2 &&
                extent_of(by_columns(states)).finite,
            "the sample must be finite, with at least ", count_text(1 / probability), " states.");
    estimate(states, n * probability);
    return states.rows;
  }
  const double most = std::floor(most_values / static_cast<double>(d));
  require(static_cast<double>(sampling.samples) <= most, "n_samples is ", sampling.samples,
          "; it must be at most ", count_text(most), ".");
  const std::vector<double> shift =
      sampling.random ? sampling.random->uniform(d + 1) : fixed_uniform(d + 1);
  for (double shell = beyond_radius(d, std::max(-normal_quantile(probability) - 0.5, 0.0));;
       shell *= 6) {
    shell = std::min(shell, distribution.modelled_share());
    const double share = probability / shell;
    const double n = sampling.samples ? static_cast<double>(sampling.samples)
                                      : std::min(std::floor(beyond / share), most);
    const double rank = n * share;
    require(rank >= 1 && rank < n - 2, count_text(n), " samples leave ", digits(rank, 2),
            " beyond the contour. Use more, or a longer return period.");
    estimate(distribution.outer(shell, even_points(static_cast<std::size_t>(n), shift)), rank);
    if (shell == 1 || encloses(distribution.inner_edge(shell))) {
      if (rank < least_beyond)
        doubts.push_back(
            doubt(Doubt::Kind::few_samples, 0, rank,
                  message("only ", decimals(rank, 0), " of the ", count_text(n),
                          " samples lie beyond the contour, so it scatters between seeds."),
                  "Draw more if memory allows.", least_beyond));
      return static_cast<std::size_t>(n);
    }
    require(shell < distribution.modelled_share(),
            "this contour cuts into the body of the data, which the model does not describe. Use a "
            "longer return period, or a higher exceedance.");
  }
}

}  // namespace contourx::detail

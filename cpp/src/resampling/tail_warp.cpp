#include <algorithm>
#include <cmath>
#include <contourx/bootstrap.hpp>
#include <contourx/storms.hpp>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

void add_knots(Matrix& knots, const std::vector<double>& levels) {
  std::vector<double> row{0};
  double highest = -detail::infinity;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    highest = std::max(highest, levels[k]);
    row.push_back(highest * (1 + 1e-9 * static_cast<double>(k)));
  }
  row.push_back(100 * row.back());
  knots.cols = row.size();
  detail::add_row(knots, row);
}

Matrix mapped(MatrixView states, const WaveColumns& waves, const Matrix& source,
              const Matrix& target) {
  const detail::UsualArithmetic usual;
  const std::size_t d = states.cols, hs = waves.hs, period = waves.period;
  require(source.rows == d && target.rows == d && source.cols == target.cols && source.cols > 0 &&
              std::max(hs, period) < d,
          "the warp does not suit states of ", d, " variables.");
  Matrix moved(states);
  std::vector<double> before(d), after(d), factors(d);
  for (std::size_t i = 0; i < states.rows; ++i) {
    detail::copy_row(states, i, before.data());
    waves.rescale(before[hs], before[period]);
    for (std::size_t j = 0; j < d; ++j) {
      after[j] = detail::interpolate(before[j], source.row(j), target.row(j));
      factors[j] = before[j] > 0 ? after[j] / before[j] : 1;
    }
    if (waves.form == WaveColumns::distance_and_steepness) {
      // With T^2 = k Hs, the distance gives a quadratic for Hs.
      const double half = wave_steepness(1, 1) / after[period] / 4;
      const double rise = after[hs] * after[hs] / (half + std::hypot(half, after[hs])) /
                          (states(i, hs) * waves.metres);
      factors[hs] = rise > 0 ? rise : 1;
    }
    if (waves.form != WaveColumns::unchanged)
      factors[period] = std::sqrt(factors[hs] / factors[period]);
    for (std::size_t j = 0; j < d; ++j) moved(i, j) *= factors[j] > 0 ? factors[j] : 1;
  }
  return moved;
}

}  // namespace

Matrix StormSimulator::steady_tails(Span<std::size_t> chosen) const {
  const detail::UsualArithmetic usual;
  Matrix tails(4, storms_.peaks.cols);
  for (std::size_t j = 0; j < tails.cols; ++j) {
    std::vector<double> peaks;
    for (const std::size_t block : chosen) {
      require(block < storms_.peaks.rows, "there is no block ", block, ".");
      peaks.push_back(storms_.peaks(block, j));
    }
    const Excesses excesses = Excesses::of(peaks, margins()[j].exceedance);
    const GpFit gp = fit_gp(excesses.values, relaxed({}));
    const double share =
        static_cast<double>(excesses.values.size()) / static_cast<double>(peaks.size());
    const SteadyTail tail = steady_tail(excesses.threshold, share, gp.scale, gp.shape);
    for (std::size_t part = 0; part < 4; ++part) tails(part, j) = tail[part];
  }
  return tails;
}

TailWarp TailWarp::of(const StormSimulator& storms, MatrixView errors, double quantile,
                      double return_period) {
  const detail::UsualArithmetic usual;
  const std::vector<PeakMargin>& margins = storms.margins();
  const std::size_t d = margins.size();
  require(errors.rows > 0 && errors.cols == 4 * d, "the bootstrap's errors do not match its fit.");
  require(quantile > 0 && quantile < 1, "quantile is ", quantile, "; it must lie between 0 and 1.");
  double least_share = 1;
  for (const PeakMargin& margin : margins) least_share = std::min(least_share, margin.exceedance);
  // States come in clusters, so a contour that counts them lies within the peak of its period.
  std::vector<double> counts;
  for (const double log :
       detail::evenly(0, std::log(std::max(storms.storms().per_year() * return_period, 20.0)), 40))
    if (std::exp(log) * least_share > 1) counts.push_back(std::exp(log));

  TailWarp warp{storms.storms().waves, {}, {}};
  for (std::size_t j = 0; j < d; ++j) {
    const SteadyTail estimate = steady_tail(margins[j].threshold, margins[j].exceedance,
                                            margins[j].scale, margins[j].shape);
    std::vector<double> fitted, moved;
    for (const double count : counts) {
      std::vector<double> levels;
      for (std::size_t r = 0; r < errors.rows; ++r) {
        SteadyTail tail = estimate;
        for (std::size_t part = 0; part < 4; ++part)
          tail[part] -= resample_spread * errors(r, part * d + j);
        levels.push_back(steady_level(tail, count, relaxed({})));
      }
      fitted.push_back(steady_level(estimate, count, relaxed({})));
      moved.push_back(detail::weibull_quantile(detail::sorted(levels), quantile));
    }
    add_knots(warp.fitted, fitted);
    add_knots(warp.moved, moved);
  }
  return warp;
}

Matrix TailWarp::forward(MatrixView states) const { return mapped(states, waves, fitted, moved); }
Matrix TailWarp::inverse(MatrixView states) const { return mapped(states, waves, moved, fitted); }

}  // namespace contourx

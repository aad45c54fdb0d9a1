#include <algorithm>
#include <cmath>
#include <contourx/waves.hpp>
#include <numeric>

#include "extremes/high_peaks.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

// A state whose most probable wave is under this share of the peak's adds nothing to its storm.
constexpr double least_share = 0.7;
// So many of the largest storms tell which sea state goes with a wave.
constexpr std::size_t typical_storms = 20;

struct Storm {
  std::size_t peak;
  std::vector<LargestWave> states;
  double most_probable;

  // The number of waves that are expected above x, and its derivative in log x.
  std::pair<double, double> waves_above(double x) const {
    double count = 0, slope = 0;
    for (const LargestWave& state : states) {
      const double power = std::pow(x / state.scale, state.shape),
                   waves = state.waves * std::exp(-power);
      count += waves;
      slope -= waves * state.shape * power;
    }
    return {count, slope};
  }
};

std::vector<Storm> storms_of(const Series& series, const WaveOptions& options, double separation) {
  std::vector<LargestWave> states;
  std::vector<double> levels;
  for (std::size_t row = 0; row < series.size(); ++row) {
    LargestWave& state =
        states.emplace_back(largest_wave(series.column(0)[row], series.column(1)[row], options));
    levels.push_back(state.scale * std::pow(std::log(std::max(state.waves, 2.0)), 1 / state.shape));
    state.waves *= static_cast<double>(series.steps_seen(row));
  }
  const double upwards = 1, floor = 0;
  const auto peaks = detail::high_peaks(
      MatrixView::column_major(levels.data(), levels.size(), 1), series.slots(),
      MatrixView::row_major(&upwards, 1, 1), {&floor, 1},
      static_cast<std::size_t>(separation / series.time_step() + 1e-9), {1, {}})[0];

  std::vector<Storm> storms;
  for (std::size_t k = 0, begin = 0; k < peaks.size(); ++k) {
    const auto after = k + 1 == peaks.size() ? levels.end()
                                             : std::min_element(levels.begin() + peaks[k] + 1,
                                                                levels.begin() + peaks[k + 1]);
    // Beyond a long gap, a storm may hold a higher state than its own peak.
    const auto peak = static_cast<std::size_t>(
        std::max_element(levels.begin() + static_cast<std::ptrdiff_t>(begin), after) -
        levels.begin());
    Storm storm{peak, {}, levels[peak]};
    for (const auto end = static_cast<std::size_t>(after - levels.begin()); begin < end; ++begin)
      if (levels[begin] >= least_share * levels[peak]) storm.states.push_back(states[begin]);
    // One wave is expected above it. Newton's method, on logarithms that are nearly straight.
    for (int step = 0; step < 8; ++step) {
      const auto [count, slope] = storm.waves_above(storm.most_probable);
      const double change = -std::log(count) * count / slope;
      storm.most_probable *= std::exp(change);
      if (std::abs(change) < 1e-3) break;
    }
    storms.push_back(std::move(storm));
  }
  return storms;
}

}  // namespace

StormWaves::StormWaves(const Record& record, const WaveOptions& waves,
                       const DirectIformOptions& tail)
    : waves_(waves), options_(tail) {
  const detail::UsualArithmetic usual;
  detail::require(record.values.cols == 2 && record.time_step > 0,
                  "a record of waves needs Hs, a period and a time step.");
  detail::require(tail.tail != TailModel::block_maxima && tail.separation >= 0,
                  "storms need the likelihood or the predictive tail, and a separation.");
  const Series series(record);
  waves_.duration = series.time_step();
  std::vector<Storm> storms = storms_of(series, waves_, tail.separation);

  std::vector<std::int64_t> slots;
  std::vector<int> labels;
  for (const Storm& storm : storms) {
    ranked_.push_back(storm.most_probable);
    slots.push_back(series.slots()[storm.peak]);
    if (!record.populations.empty()) labels.push_back(series.record().populations[storm.peak]);
  }
  Record peaks{MatrixView::column_major(ranked_.data(), ranked_.size(), 1), record.time_step,
               slots};
  peaks.share = record.share;
  peaks.populations = labels;
  peaks.population_names = record.population_names;
  storms_ = Series(peaks);
  static constexpr double upwards = 1;
  options_.directions = MatrixView::row_major(&upwards, 1, 1);
  options_.separation = 0;
  options_.years = tail.years > 0 ? tail.years : series.years();
  options_.find_doubts = false;
  fit_ = DirectIform::fit(storms_->record(), options_, {1, {}});

  std::sort(ranked_.begin(), ranked_.end());
  std::sort(storms.begin(), storms.end(),
            [](const Storm& a, const Storm& b) { return a.most_probable > b.most_probable; });
  storms.resize(std::min({storms.size(), fit_.tails[0].n_exceedances, std::size_t{100}}));
  constexpr double step = 0.01;
  double below = 0;
  for (const double ratio : detail::evenly(0.8, 2, 121)) {
    double share = 0;
    for (const Storm& storm : storms)
      share += std::exp(-storm.waves_above(ratio * storm.most_probable).first) /
               static_cast<double>(storms.size());
    ratios_.push_back(ratio - step / 2);
    shares_.push_back(share - below);
    below = share;
  }
  storms.resize(std::min(storms.size(), typical_storms));
  std::vector<double> heights, periods;
  for (const Storm& storm : storms) {
    const double hs = series.column(0)[storm.peak];
    heights.push_back(hs / storm.most_probable);
    periods.push_back(series.column(1)[storm.peak] / std::sqrt(hs));
  }
  hs_per_wave_ = detail::select_quantile(heights, 0.5);
  period_per_root_hs_ = detail::select_quantile(periods, 0.5);
}

void StormWaves::bootstrap(const BootstrapOptions& options, const Execution& execution) {
  bootstrap_ = DirectIformBootstrap::of(fit_, storms_->record(), options_, options, execution);
}

double StormWaves::rate_above(double most_probable) const {
  const double level = (most_probable - fit_.center[0]) / fit_.spread[0];
  if (level >= fit_.tails[0].threshold) return fit_.rate_above(0, level);
  const auto higher =
      ranked_.end() - std::upper_bound(ranked_.begin(), ranked_.end(), most_probable);
  return static_cast<double>(higher) / fit_.years;
}

LongTermWave StormWaves::at(double return_period, double level) const {
  const detail::UsualArithmetic usual;
  detail::require(level > 0 && level < 1, "level is ", level, "; it must lie between 0 and 1.");
  const auto physical = [&](const std::vector<double>& levels) {
    return fit_.center[0] + fit_.spread[0] * levels[0];
  };
  const double most_probable = physical(fit_.return_values(return_period));
  double low = ratios_.front() * most_probable, high = ratios_.back() * most_probable;
  while (high - low > 1e-9 * high) {
    const double middle = (low + high) / 2;
    double rate = 0;
    for (std::size_t k = 0; k < ratios_.size(); ++k)
      rate += shares_[k] * rate_above(middle / ratios_[k]);
    (rate * return_period > 1 ? low : high) = middle;
  }

  const auto sea_of = [&](double wave) {
    const double hs = hs_per_wave_ * wave;
    return largest_wave(hs, period_per_root_hs_ * std::sqrt(hs), waves_);
  };
  const auto edge = [&](double quantile) {
    if (!bootstrap_) return detail::not_a_number;
    const double wave = physical(bootstrap_->levels_at(return_period, quantile, {1, {}}));
    return std::min(high * wave / most_probable, sea_of(wave).limit);
  };
  const LargestWave sea = sea_of(most_probable);
  const double hs = hs_per_wave_ * most_probable, value = std::min(high, sea.limit);
  const double tp =
      peak_period(hs, period_per_root_hs_ * std::sqrt(hs), waves_.period, waves_.gamma);
  return {value,
          std::min(edge((1 - level) / 2), value),
          std::max(edge((1 + level) / 2), value),
          hs,
          highest_wave_period * tp,
          high > sea.limit,
          sea.out_of_range};
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/fatigue.hpp>
#include <map>
#include <numeric>

#include "responses/lumps.hpp"
#include "responses/oscillators.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"
#include "support/symmetric.hpp"

namespace contourx {
namespace {

using detail::Oscillators, detail::require, detail::Rows;
using Damages = Oscillators::Damages;

double unit_of(const Series& series, std::size_t column) {
  const double unit = series.variables()[column].unit;
  require(unit > 0, "the unit of ", series.variables().name(column), " is not known. Convert it.");
  return unit;
}

std::map<double, Rows> wind_bins(const Series& series, std::size_t wind) {
  require(wind < series.variables().size(), "there is no column ", wind, " for the wind.");
  const double unit = unit_of(series, wind);
  std::map<double, Rows> bins;
  for (std::size_t row = 0; row < series.size(); ++row)
    bins[std::floor(series.column(wind)[row] * unit / wind_bin + 0.5) * wind_bin / unit].push_back(
        row);
  return bins;
}

// The bins of the wind, with the emptiest neighbours joined until cases are left for the waves.
std::vector<Rows> strata_of(const Series& series, std::optional<std::size_t> wind,
                            std::size_t cases) {
  std::vector<Rows> strata(wind ? 0 : 1, Rows(series.size()));
  if (!wind) std::iota(strata[0].begin(), strata[0].end(), 0);
  if (wind)
    for (auto& bin : wind_bins(series, *wind)) strata.push_back(std::move(bin.second));
  while (strata.size() > std::max<std::size_t>(cases / 6, 1)) {
    auto least = strata.begin();
    for (auto bin = least; bin + 1 != strata.end(); ++bin)
      if (bin[0].size() + bin[1].size() < least[0].size() + least[1].size()) least = bin;
    least->insert(least->end(), least[1].begin(), least[1].end());
    strata.erase(least + 1);
  }
  return strata;
}

struct Seas {
  std::vector<double> log_hs, log_period;  // Of metres, and of Tp in seconds.
  std::vector<double> harm;                // Each state's share of the damage, as a mean.
};

struct Case {
  double share = 0, log_hs = 0, log_period = 0, hs_variance = 0, period_variance = 0;
  Damages damages{};  // Of its states.
};

Case case_of(const Rows& rows, const Seas& seas, const Oscillators& oscillators) {
  const auto total = static_cast<double>(seas.harm.size());
  Case found{static_cast<double>(rows.size()) / total};
  double weight = 0;
  for (const std::size_t row : rows) {
    const double fourth = std::exp(4 * seas.log_hs[row]);
    weight += fourth;
    found.log_period += fourth * seas.log_period[row];
    const Damages damages = oscillators(seas.log_hs[row], seas.log_period[row]);
    for (std::size_t k = 0; k < damages.size(); ++k) found.damages[k] += damages[k] / total;
  }
  found.log_period /= weight;
  found.log_hs = std::log(weight / static_cast<double>(rows.size())) / 4;
  for (const std::size_t row : rows) {
    const double share = std::exp(4 * seas.log_hs[row]) / weight;
    found.hs_variance += share * std::pow(seas.log_hs[row] - found.log_hs, 2);
    found.period_variance += share * std::pow(seas.log_period[row] - found.log_period, 2);
  }
  return found;
}

// The least moves of Hs and the period, in units of each case's scatter, that bring the cases'
// damage to that of their states. These are damped Gauss-Newton steps.
void calibrate(const std::vector<Case*>& cases, const Oscillators& oscillators) {
  constexpr std::size_t m = Oscillators::count;
  constexpr double tolerance = 0.05, nudge = 0.02;
  Damages wanted{};
  for (const Case* one : cases)
    for (std::size_t k = 0; k < m; ++k) wanted[k] += one->damages[k];
  for (int round = 0; round < 3; ++round) {
    std::vector<double> miss(m, 1);
    Matrix normal(m, m), by_hs(cases.size(), m), by_period(cases.size(), m);
    for (std::size_t c = 0; c < cases.size(); ++c) {
      const Case& one = *cases[c];
      const Damages here = oscillators(one.log_hs, one.log_period),
                    shorter = oscillators(one.log_hs, one.log_period - nudge),
                    longer = oscillators(one.log_hs, one.log_period + nudge);
      for (std::size_t k = 0; k < m; ++k) {
        const double scale = one.share / wanted[k];
        miss[k] -= scale * here[k];
        by_hs(c, k) = scale * here[k] * Oscillators::slope(k);
        by_period(c, k) = scale * (longer[k] - shorter[k]) / (2 * nudge);
      }
      for (std::size_t k = 0; k < m; ++k)
        for (std::size_t l = 0; l < m; ++l)
          normal(k, l) += one.hs_variance * by_hs(c, k) * by_hs(c, l) +
                          one.period_variance * by_period(c, k) * by_period(c, l);
    }
    for (std::size_t k = 0; k < m; ++k) normal(k, k) += tolerance * tolerance;
    const std::vector<double> pull = detail::solve_definite(normal, miss);
    for (std::size_t c = 0; c < cases.size(); ++c) {
      const auto move = [&](double variance, const Matrix& slopes) {
        const double most = std::sqrt(variance) / 3;
        return std::clamp(variance * detail::dot(slopes.row(c).data(), pull.data(), m), -most,
                          most);
      };
      cases[c]->log_hs += move(cases[c]->hs_variance, by_hs);
      cases[c]->log_period += move(cases[c]->period_variance, by_period);
    }
  }
}

double mean_of(const Series& series, std::size_t column, const Rows& rows) {
  const Column& described = series.variables()[column];
  const bool circular = described.quantity == Quantity::direction && described.turn() > 0;
  const double radians = circular ? 2 * detail::pi / described.turn() : 0;
  double sum = 0, across = 0;
  for (const std::size_t row : rows) {
    const double value = series.column(column)[row];
    sum += circular ? std::cos(value * radians) : value;
    across += circular ? std::sin(value * radians) : 0;
  }
  return circular ? detail::modulo(std::atan2(across, sum) / radians, described.turn())
                  : sum / static_cast<double>(rows.size());
}

// Means would narrow a column's distribution. So in the order of their means, the cases take the
// means of slices of its sorted values.
void keep_distribution(Matrix& states, const std::vector<Rows>& groups, const Series& series,
                       std::size_t column) {
  const Span<double> values = series.column(column);
  const std::vector<double> sorted = detail::sorted({values.begin(), values.end()});
  Rows order(groups.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return states(a, column) < states(b, column);
  });
  const double* next = sorted.data();
  for (const std::size_t c : order) {
    states(c, column) = detail::mean({next, groups[c].size()});
    next += groups[c].size();
  }
}

std::optional<std::size_t> first_of(const Series& series, Quantity quantity) {
  for (std::size_t j = 0; j < series.variables().size(); ++j)
    if (series.variables()[j].quantity == quantity) return j;
  return std::nullopt;
}

std::vector<double> in_units(const Series& series, std::size_t column, double size) {
  std::vector<double> values(series.column(column).begin(), series.column(column).end());
  const double factor = unit_of(series, column) / size;
  for (double& value : values) value *= factor;
  return values;
}

// `seconds` turns the period into Tp.
Seas seas_of(const Series& series, std::size_t hs, std::optional<std::size_t> period,
             double seconds, const Oscillators& oscillators) {
  constexpr double calm = 1e-3, usual_period = 8;
  const std::size_t n = series.size();
  Seas seas{in_units(series, hs, 1),
            period ? in_units(series, *period, 1 / seconds) : std::vector<double>(n, usual_period),
            std::vector<double>(n)};
  Damages totals{};
  for (std::size_t row = 0; row < n; ++row) {
    seas.log_hs[row] = std::log(std::max(seas.log_hs[row], calm));
    seas.log_period[row] = std::log(seas.log_period[row]);
    const Damages damages = oscillators(seas.log_hs[row], seas.log_period[row]);
    for (std::size_t k = 0; k < damages.size(); ++k) totals[k] += damages[k];
  }
  for (double& total : totals) total = 1 / (total * Oscillators::count);
  for (std::size_t row = 0; row < n; ++row)
    seas.harm[row] = detail::dot(oscillators(seas.log_hs[row], seas.log_period[row]), totals);
  return seas;
}

// `step` is the difference that matters. A state weighs by its damage, and for the rest by its
// time.
detail::Feature feature_of(std::vector<double> values, double step, const Seas& seas,
                           double by_harm) {
  std::vector<double> weights = seas.harm;
  for (double& weight : weights)
    weight = by_harm * weight + (1 - by_harm) / static_cast<double>(weights.size());
  for (double& value : values) value /= step;
  return {std::move(values), std::move(weights)};
}

}  // namespace

NormalSeaState normal_sea_state(const Series& series, std::size_t wind) {
  const detail::UsualArithmetic usual;
  const std::map<double, Rows> bins = wind_bins(series, wind);
  const Matrix empty(bins.size(), series.variables().size());
  NormalSeaState found{{}, {}, empty, empty, empty};
  for (const auto& [speed, rows] : bins) {
    for (std::size_t j = 0, bin = found.winds.size(); j < empty.cols; ++j) {
      std::vector<double> values;
      for (const std::size_t row : rows) values.push_back(series.column(j)[row]);
      found.means(bin, j) = mean_of(series, j, rows);
      found.low(bin, j) = detail::select_quantile(values, 0.05);
      found.high(bin, j) = detail::select_quantile(values, 0.95);
    }
    found.winds.push_back(speed);
    found.shares.push_back(static_cast<double>(rows.size()) / static_cast<double>(series.size()));
  }
  return found;
}

FatigueCases fatigue_cases(const Series& series, const FatigueOptions& options) {
  const detail::UsualArithmetic usual;
  require(options.cases >= 1 && options.cases <= max_fatigue_cases, "there are ", options.cases,
          " cases; give from 1 to ", max_fatigue_cases, ".");
  const auto hs = first_of(series, Quantity::wave_height),
             period = first_of(series, Quantity::wave_period),
             wind = options.wind ? options.wind : first_of(series, Quantity::wind_speed),
             misalignment = first_of(series, Quantity::misalignment);
  require(hs.has_value(), "fatigue cases need a column of significant wave heights, such as Hs.");
  require(!period || series.least(*period) > 0, "a period is not positive. Set it to NaN.");
  const std::vector<Rows> strata = strata_of(series, wind, options.cases);
  static const Oscillators oscillators;
  const double seconds = peak_period(1, 1, options.period, 1);
  const Seas seas = seas_of(series, *hs, period, seconds, oscillators);

  std::vector<detail::Feature> features{feature_of(seas.log_hs, 0.25, seas, 0.9)};
  if (period) features.push_back(feature_of(seas.log_period, 0.15, seas, 0.9));
  if (wind) features.push_back(feature_of(in_units(series, *wind, 1), wind_bin, seas, 0.1));
  if (misalignment)
    features.push_back(feature_of(in_units(series, *misalignment, 1), 45, seas, 0.3));
  Random random(options.seed);
  std::vector<Rows> groups = detail::cut_into(options.cases, strata, features, random);
  const auto rank = [&](const Rows& rows) { return mean_of(series, wind.value_or(*hs), rows); };
  std::multimap<double, Rows> ranked;
  for (Rows& rows : groups) ranked.emplace(rank(rows), std::move(rows));
  groups.clear();
  for (auto& entry : ranked) groups.push_back(std::move(entry.second));

  std::vector<Case> cases;
  for (const Rows& rows : groups) cases.push_back(case_of(rows, seas, oscillators));
  // Each bin of the wind keeps its own damage as well as it can, and then all keep the whole.
  std::vector<Case*> all;
  for (const Rows& stratum : strata) {
    std::vector<Case*> within;
    for (std::size_t rows = 0; rows < stratum.size(); all.push_back(within.back())) {
      within.push_back(&cases[all.size()]);
      rows += groups[all.size()].size();
    }
    calibrate(within, oscillators);
  }
  calibrate(all, oscillators);

  FatigueCases found{Matrix(cases.size(), series.variables().size()), {}};
  for (std::size_t c = 0; c < cases.size(); ++c) {
    for (std::size_t j = 0; j < found.states.cols; ++j)
      found.states(c, j) = mean_of(series, j, groups[c]);
    found.states(c, *hs) = std::exp(cases[c].log_hs) / unit_of(series, *hs);
    if (period)
      found.states(c, *period) = std::exp(cases[c].log_period) / seconds / unit_of(series, *period);
    found.probabilities.push_back(cases[c].share);
  }
  for (const auto& column : {wind, misalignment})
    if (column) keep_distribution(found.states, groups, series, *column);
  return found;
}

}  // namespace contourx

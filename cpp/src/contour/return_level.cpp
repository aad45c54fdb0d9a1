#include <algorithm>
#include <contourx/return_level.hpp>

#include "direct_iform/exceedances.hpp"
#include "direct_iform/threshold.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace contourx {

ReturnLevel return_level(const ContourModel& model, double return_period) {
  const detail::UsualArithmetic usual;
  const DirectIform& fit = model.fit();
  detail::require(fit.directions.cols == 1 && fit.directions(0, 0) > 0 && fit.block_years == 0,
                  "a return level needs the upper peaks of one variable.");
  const auto physical = [&](double level) {
    double state = fit.center[0] + fit.spread[0] * level;
    model.space().inverse(&state);
    return state;
  };
  const double level = fit.return_values(return_period)[0], value = physical(level);

  // The uncertainty is that of the population which exceeds this level most often.
  const std::vector<detail::Exceedances> tails = detail::exceedances_of(fit, 0);
  std::size_t ruling = 0;
  for (std::size_t p = 1; p < tails.size(); ++p)
    if (tails[p].rate_above(level) > tails[ruling].rate_above(level)) ruling = p;
  std::vector<int> labels;  // Of the rare populations that have a tail here.
  for (const Population& other : fit.others)
    if (other.tails[0].n_exceedances > 0) labels.push_back(other.label);
  const auto is_ruling = [&](std::size_t row) {
    if (labels.empty()) return true;
    const int label = model.working().record().populations[row];
    return ruling ? label == labels[ruling - 1] : !std::count(labels.begin(), labels.end(), label);
  };

  const double threshold = tails[ruling].threshold;
  Matrix upwards(1, 1);
  upwards(0, 0) = 1;
  const Probes probe{model.space(), model.working(), fit.center,
                     fit.spread,    upwards,         model.options().separation};
  const auto peaks = probe.peaks({&threshold, 1}, {1, {}});
  std::vector<double> excesses;
  // Ties with the threshold are no exceedances, however they round.
  for (const Probes::Peak& peak : peaks[0])
    if (peak.level > threshold + 1e-12 && is_ruling(peak.row))
      excesses.push_back(peak.level - threshold);
  const ShapePrior prior =
      model.options().shape_prior.value_or(detail::usual_prior(excesses, upwards.row(0), upwards));
  const double period = labels.empty() ? return_period : 1 / tails[ruling].rate_above(level);
  const std::vector<double> shares{0.5, 0.05, 0.95};
  const std::vector<double> levels =
      level_quantiles(excesses, prior, std::max(tails[ruling].rate * period, 1.0), shares);

  const double lower = std::min(physical(threshold + levels[1]), value),
               upper = std::max(physical(threshold + levels[2]), value);
  return {value, physical(threshold + levels[0]), lower, upper,
          undetermined(model.series().variables().name(0), return_period, physical(0), value, lower,
                       upper)};
}

}  // namespace contourx

#include "direct_iform/exceedances.hpp"

#include <algorithm>
#include <cmath>

namespace contourx::detail {
namespace {

template <class Visit>
void visit_populations(const DirectIform& fit, std::size_t i, Visit visit) {
  const auto curve = [&](const Matrix& curves) {
    return curves.rows ? curves.row(i) : Span<double>();
  };
  const Tail& main = fit.tails[i];
  visit(Exceedances{main.threshold, fit.rate(i), main.gp, curve(fit.curves), main.threshold,
                    fit.rate(i)});
  for (const Population& other : fit.others)
    if (const Tail& tail = other.tails[i]; tail.n_exceedances > 0)
      visit(Exceedances{tail.threshold, static_cast<double>(tail.n_exceedances) / fit.years,
                        tail.gp, curve(other.curves), other.lowest[i],
                        static_cast<double>(tail.n_peaks) / fit.years});
}

}  // namespace

double Exceedances::rate_above(double level) const {
  const double excess = level - threshold;
  if (excess >= 0)
    return rate /
           (curve.empty() ? gp_events(gp.scale, gp.shape, excess) : curve_events(curve, excess));
  if (level <= lowest) return peak_rate;
  return rate * std::pow(peak_rate / rate, excess / (lowest - threshold));
}

double Exceedances::level_at(double return_period) const {
  const double events = std::max(rate * return_period, 1.0);
  return threshold +
         (curve.empty() ? gp_level(gp.scale, gp.shape, events) : curve_level(curve, events));
}

std::vector<Exceedances> exceedances_of(const DirectIform& fit, std::size_t direction) {
  std::vector<Exceedances> found;
  visit_populations(fit, direction, [&](const Exceedances& one) { found.push_back(one); });
  return found;
}

double rate_above(const DirectIform& fit, std::size_t direction, double level) {
  double sum = 0;
  visit_populations(fit, direction, [&](const Exceedances& one) { sum += one.rate_above(level); });
  return sum;
}

double level_at(const std::vector<Exceedances>& populations, double return_period) {
  double low = populations[0].level_at(return_period), high = low;
  if (populations.size() == 1) return low;
  for (const Exceedances& one : populations)
    high = std::max(high, one.level_at(return_period * static_cast<double>(populations.size())));
  const auto miss = [&](double level) {
    double sum = 0;
    for (const Exceedances& one : populations) sum += one.rate_above(level);
    return std::log(std::max(sum * return_period, 1e-9));
  };
  // The Illinois form of false position, on a logarithm that is nearly straight.
  double at_low = miss(low), at_high = miss(high);
  if (at_low <= 0) return low;
  for (int round = 0, side = 0; round < 100 && at_high < 0 && high - low > 1e-13; ++round) {
    const double level = low + (high - low) * at_low / (at_low - at_high), here = miss(level);
    if (std::abs(here) < 1e-11) return level;
    if (here > 0) {
      low = level;
      at_low = here;
      at_high /= side > 0 ? 2 : 1;
    } else {
      high = level;
      at_high = here;
      at_low /= side < 0 ? 2 : 1;
    }
    side = here > 0 ? 1 : -1;
  }
  return high;
}

}  // namespace contourx::detail

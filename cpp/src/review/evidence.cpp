#include "review/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::message;

// Peaks are kept where they are among the highest states: of so many hours, or else rows. That
// makes about a hundred storms in each probe.
constexpr double high_hours = 1000, high_rows = 200;
constexpr std::size_t sample_size = 2048;

std::vector<double> floors_of(const Probes& probes) {
  const Series& series = probes.working;
  const double step = series.time_step() > 0 ? series.time_step() : 1;
  const double share = std::max(high_hours / step, high_rows) / static_cast<double>(series.size());
  const MatrixView sample = detail::thinned_rows(series.record().values, sample_size);
  const std::vector<double> columns = detail::by_columns(sample);
  const auto rank = static_cast<std::size_t>((1 - std::clamp(share, 0.003, 0.3)) *
                                             static_cast<double>(sample.rows - 1));
  std::vector<double> floors, levels;
  for (std::size_t probe = 0; probe < probes.directions.rows; ++probe) {
    levels.assign(sample.rows, 0);
    for (std::size_t j = 0; j < sample.cols; ++j) {
      const double weight = probes.directions(probe, j) / probes.spread[j],
                   center = probes.center[j];
      for (std::size_t i = 0; i < sample.rows && weight != 0; ++i)
        levels[i] += (columns[j * sample.rows + i] - center) * weight;
    }
    // Few levels lie above the floor, so most are turned away by one comparison.
    const auto end = levels.begin() + static_cast<std::ptrdiff_t>(sample.rows - rank);
    std::partial_sort(levels.begin(), end, levels.end(), std::greater<>());
    floors.push_back(end[-1]);
  }
  return floors;
}

detail::Storms storms_in(const detail::EvidenceData& evidence, const Execution& execution) {
  const Series& series = evidence.series;
  const std::size_t around = series.variables().size() <= 2 ? 32 : 16;
  detail::Storms storms{Probes::of(evidence.space, evidence.working, around, sample_size), {}, {}};
  storms.probes.separation = evidence.separation;
  storms.ranked = storms.probes.peaks(floors_of(storms.probes), execution);

  // A spike, or a period that is not positive, is a fault and no storm.
  std::vector<std::size_t> spikes;
  for (const Doubt& fault : detail::faults_in(series))
    if (fault.kind == Doubt::Kind::outlier)
      spikes.insert(spikes.end(), fault.rows.begin(), fault.rows.end());
  std::sort(spikes.begin(), spikes.end());
  const std::vector<std::size_t> periods = series.variables().of(Quantity::wave_period);
  const auto faulty = [&](const Probes::Peak& peak) {
    return std::binary_search(spikes.begin(), spikes.end(), peak.row) ||
           std::any_of(periods.begin(), periods.end(),
                       [&](std::size_t j) { return series.column(j)[peak.row] <= 0; });
  };
  for (std::vector<Probes::Peak>& peaks : storms.ranked) {
    peaks.erase(std::remove_if(peaks.begin(), peaks.end(), faulty), peaks.end());
    std::stable_sort(peaks.begin(), peaks.end(),
                     [](const auto& a, const auto& b) { return a.level > b.level; });
  }
  for (std::size_t j = 0; j < series.variables().size(); ++j) {
    std::vector<double> sample = detail::thinned(series.column(j), sample_size);
    storms.bulks.push_back({detail::select_quantile(sample, 0.01),
                            detail::select_quantile(sample, 0.5),
                            detail::select_quantile(sample, 0.99)});
  }
  return storms;
}

}  // namespace

const detail::Storms& detail::EvidenceData::storms(const Execution& execution) const {
  return found.get([&] { return storms_in(*this, execution); });
}

std::string detail::title_of(const Promise& promise) {
  const std::string period =
      promise.return_period ? digits(*promise.return_period, 4) + "-year " : "";
  const std::string edge =
      promise.quantile ? " at the " + digits(*promise.quantile * 100, 6) + "% quantile" : "";
  return "the " + period + "contour" + edge;
}

std::vector<Doubt> failures(const std::vector<Check>& checks) {
  std::vector<Doubt> doubts;
  for (const Check& check : checks)
    if (check.doubt) doubts.push_back(*check.doubt);
  return doubts;
}

Evidence::Evidence(const Series& series)
    : Evidence(series, Space(series.variables().size()), series, series.years(), 48) {}

Evidence::Evidence(const Series& series, const Space& space, const Series& working, double years,
                   double separation)
    : data_(new detail::EvidenceData{series, space, working, years, separation}) {
  detail::require(working.size() == series.size() &&
                      space.dimensions() == series.variables().size() &&
                      space.dimensions() == working.variables().size(),
                  "the working series must be the same states, in the space.");
}

const Series& Evidence::series() const { return data_->series; }

std::vector<Check> Evidence::review(const Outline& outline, const Promise& promise,
                                    const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const Matrix states = detail::outer_states(outline, series().variables(), execution);
  const detail::Storms& storms = data_->storms(execution);
  const double years = data_->years;
  const bool timed = promise.return_period && years > 0;
  const double expected =
      timed ? years / *promise.return_period
            : static_cast<double>(series().size()) * promise.probability.value_or(0);
  const std::string title = detail::title_of(promise);
  std::vector<Check> checks;
  // A band's edge and an open curve make no promise about all storms.
  if (expected > 0 && !promise.quantile && promise.closed)
    detail::add_storm_checks(checks, states, storms.probes.reach(outline, execution), series(),
                             storms, expected, promise);
  detail::add_reach_checks(checks, states, series(), storms.bulks, expected > 0 ? 1 / expected : 1,
                           title);
  detail::add_physical_checks(checks, states, series().variables(), title);
  if (timed)
    checks.push_back({"return period", "", *promise.return_period, far_beyond_the_record * years,
                      message("the record has ", years, " years"),
                      far_beyond(*promise.return_period, years)});
  return checks;
}

std::optional<Check> Evidence::fit_of_tails(std::size_t exceedances, ShapeBounds bounds,
                                            const Execution& execution) const {
  const detail::UsualArithmetic usual;
  // The Cramer-von Mises distance that a true sample exceeds less than once in a hundred.
  constexpr double poor_misfit = 0.3, many = 1.0 / 3;
  constexpr std::size_t most_excesses = 300;
  const detail::Storms& storms = data_->storms(execution);
  double tried = 0, poor = 0, largest = -1;
  std::size_t worst = 0;
  for (std::size_t probe = 0; probe < storms.ranked.size(); ++probe) {
    const std::vector<Probes::Peak>& peaks = storms.ranked[probe];
    const std::size_t count = std::min({exceedances, most_excesses, peaks.size()});
    std::vector<double> excesses;
    for (std::size_t k = 0; k + 1 < count; ++k)
      excesses.push_back(peaks[k].level - peaks[count - 1].level);
    // Calms are left out: rounding spoils any fit there.
    if (excesses.size() < 10 || detail::mean(excesses) <= 0.25) continue;
    const double misfit = gp_misfit(excesses, fit_gp(excesses, bounds));
    ++tried;
    poor += misfit > poor_misfit;
    if (misfit > largest) {
      largest = misfit;
      worst = probe;
    }
  }
  if (tried == 0) return std::nullopt;
  Check check{"fit of the tails", storms.probes.towards(worst, series().variables()), poor / tried,
              many, "the share of the directions that fit poorly"};
  if (check.found > many)
    check.doubt = detail::doubt(Doubt::Kind::poor_fit, 0, check.found,
                                message("the tail fits poorly in ", detail::percent(check.found),
                                        " of the directions, and worst towards ", check.variable,
                                        ". The peaks may be stepped, or of several kinds."),
                                "Try a lower exceedance.", many);
  return check;
}

}  // namespace contourx

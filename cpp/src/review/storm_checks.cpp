// Whether the record's own storms exceed a contour too often, or too far.
#include <algorithm>
#include <cmath>

#include "record/calendar.hpp"
#include "record/wording.hpp"
#include "review/evidence.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx::detail {
namespace {

// How seldom a right contour fails, in one probe.
constexpr double chance = 1e-3;
// In standard deviations. Less than the first is rounding, and less than the second matters little.
constexpr double rounding = 0.05, material = 2;
// A tail's scale comes from the peaks of these ranks, so that the doubtful ones have no say.
constexpr std::size_t first_rank = 3, end_rank = 40;

// A Poisson quantile, and at least half again as many as expected, since years differ.
double most_storms(double expected) {
  if (expected > 100) return 1.5 * expected;
  double count = 0;
  for (double term = std::exp(-expected), sum = term; sum < 1 - chance; sum += term)
    term *= expected / ++count;
  return std::max(count, 1.5 * expected);
}

struct Side {
  double count = 0, overshoot = 0, allowed = material;
  std::size_t farthest = 0;  // The row of the highest storm.
};

Side side_of(const std::vector<Probes::Peak>& ranked, double reach, double expected,
             const Series& series, const std::vector<Limit>& limits) {
  Side side;
  std::vector<double> levels;
  for (const Probes::Peak& peak : ranked) {
    const auto broken = [&](const Limit& limit) {
      return limit.excess(series.column(limit.column)[peak.row],
                          series.column(limit.period.value_or(limit.column))[peak.row]) > 0;
    };
    if (std::any_of(limits.begin(), limits.end(), broken)) continue;
    if (levels.empty()) side.farthest = peak.row;
    levels.push_back(peak.level);
    side.count += peak.level > reach + rounding;
  }
  if (levels.empty()) return side;
  side.overshoot = std::max(levels[0] - reach, 0.0);
  const std::size_t end = std::min(levels.size(), end_rank);
  const double scale = end > first_rank + 5
                           ? mean({&levels[first_rank], end - first_rank}) - levels[end - 1]
                           : infinity;
  // Even an exponential tail would seldom put a storm this far out.
  side.allowed = std::max(scale * std::log(std::max(expected / chance, 1.01)), material);
  return side;
}

std::string shortfall_text(const Matrix& states, const Series& series) {
  std::vector<std::string> parts;
  for (std::size_t j = 0; j < states.cols; ++j)
    if (const double top = extent_of(column_of(states, j)).largest; top < series.largest(j))
      parts.push_back(message(series.variables().name(j), " = ", top, " under an observed ",
                              series.largest(j)));
  return parts.empty() ? "" : " The contour stops at " + joined(parts, ", and ") + ".";
}

}  // namespace

void add_storm_checks(std::vector<Check>& checks, const Matrix& states, Span<double> reach,
                      const Series& series, const Storms& storms, double expected,
                      const Promise& promise) {
  for (const Limit& limit : promise.limits)
    require(std::max(limit.column, limit.period.value_or(0)) < states.cols,
            "a limit names a column that is not there.");
  std::vector<Side> sides;
  std::size_t busiest = 0, farthest = 0;
  for (std::size_t probe = 0; probe < reach.size(); ++probe) {
    const Side& side = sides.emplace_back(
        side_of(storms.ranked[probe], reach[probe], expected, series, promise.limits));
    if (side.count > sides[busiest].count) busiest = probe;
    if (side.overshoot / side.allowed > sides[farthest].overshoot / sides[farthest].allowed)
      farthest = probe;
  }
  const auto storm_text = [&](const Side& side) {
    return state_text(series, side.farthest) + " at " + time_text(series.record(), side.farthest);
  };
  const std::size_t main = series.variables().main();
  const auto is_calm = [&](const Side& side) {
    return series.variables()[main].never_negative() &&
           series.column(main)[side.farthest] < storms.bulks[main].median;
  };
  const auto noun = [&](const Side& side) { return is_calm(side) ? "mild sea state" : "storm"; };
  const auto fail = [&](Doubt::Kind kind, const Side& side, const std::string& finding,
                        const char* more) {
    Check& check = checks.back();
    check.doubt = doubt(
        kind, main, check.found,
        finding + (promise.limits.empty() ? shortfall_text(states, series) : ""),
        message("The model's tail is too light there, so allow a heavier one.", more), check.limit);
    if (is_calm(side)) check.doubt->hint = "calm";
    check.doubt->rows = {series.source_row(side.farthest)};
  };

  const Side &many = sides[busiest], &far = sides[farthest];
  const std::string expectation = "where " + digits(expected, 2) + " are expected";
  std::string towards = storms.probes.towards(busiest, series.variables());
  checks.push_back({"storms beyond", towards, many.count, most_storms(expected),
                    "the most in one direction, " + expectation});
  if (many.count > checks.back().limit)
    fail(Doubt::Kind::storms_beyond, many,
         message(decimals(many.count, 0), " ", noun(many), "s exceed ", title_of(promise),
                 " towards ", towards, ", ", expectation, ". The farthest has ", storm_text(many),
                 "."),
         "");
  towards = far.overshoot > 0 ? storms.probes.towards(farthest, series.variables()) : "";
  checks.push_back({"farthest storm", towards, far.overshoot, far.allowed,
                    "standard deviations beyond the contour"});
  if (far.overshoot > far.allowed)
    fail(Doubt::Kind::farthest_storm, far,
         message("a ", noun(far), " with ", storm_text(far), " lies far beyond ", title_of(promise),
                 ", towards ", towards, "."),
         " If that is a fault, drop it.");
}

}  // namespace contourx::detail

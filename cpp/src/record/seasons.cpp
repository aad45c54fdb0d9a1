// Whether a record covers the year evenly.
#include <algorithm>
#include <cmath>
#include <contourx/doubts.hpp>
#include <numeric>

#include "record/calendar.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::message, detail::month_days, detail::percent;
using ByMonth = std::array<double, 12>;
using Months = std::array<bool, 12>;

// Coverage, as a share of the mean: of one month, and of three in a row.
constexpr double missing_month = 0.1, thin_month = 0.6, thin_season = 0.72, full_season = 1.32;
// A filtered record has so many gaps a year, each under so many hours, for this share of its time.
constexpr double filter_gaps = 6, longest_weather = 60 * 24, filter_share = 0.15;

double sum_of(const ByMonth& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

// Runs of the marked months, around the year's end too.
std::string months_text(const Months& marked, bool has_calendar) {
  static constexpr const char* names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                          "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  const char* const dash = "\xe2\x80\x93";
  const auto days_before = [](std::size_t month) {
    return std::lround(std::accumulate(month_days.data(), month_days.data() + month, 0.0));
  };
  std::vector<std::string> runs;
  for (std::size_t first = 0; first < 12; ++first) {
    if (!marked[first] || marked[(first + 11) % 12]) continue;
    std::size_t last = first;
    while (marked[(last + 1) % 12]) last = (last + 1) % 12;
    runs.push_back(!has_calendar   ? message(days_before(first) + 1, dash, days_before(last + 1))
                   : first == last ? names[first]
                                   : message(names[first], dash, names[last]));
  }
  const std::string text = detail::joined(runs, ", ");
  return has_calendar ? text : "days " + text + " of each year, counted from the first row";
}

// From how often each month is stormy. A missing month is taken to be like its neighbours.
std::string bias_text(const Series& series, const std::vector<std::size_t>& months,
                      const ByMonth& coverage) {
  const std::size_t column = series.variables().main();
  const std::vector<double> values = detail::thinned(series.column(column));
  std::vector<double> scratch = values;
  const double high = detail::select_quantile(scratch, 0.95);
  ByMonth stormy{}, rows{};
  for (std::size_t k = 0; k < values.size(); ++k) {
    stormy[months[k]] += values[k] > high;
    ++rows[months[k]];
  }
  std::vector<double> seen, shares;
  for (std::size_t month = 0; month < 36; ++month) {
    if (coverage[month % 12] <= missing_month) continue;
    seen.push_back(static_cast<double>(month) - 12);
    shares.push_back(stormy[month % 12] / rows[month % 12]);
  }
  ByMonth share{}, weighted{};
  for (std::size_t month = 0; month < 12; ++month) {
    share[month] = detail::interpolate(static_cast<double>(month), seen, shares);
    weighted[month] = share[month] * coverage[month];
  }
  const double counted = sum_of(weighted) / sum_of(coverage) / std::max(sum_of(share) / 12, 1e-9);
  const std::string name = series.variables().name(column);
  if (seen.size() == 36 && std::abs(counted - 1) < 0.03)
    return "High " + name + " is about as common then as at other times, so the bias is small.";
  if (seen.size() == 36)
    return message("That is a ", counted < 1 ? "stormy" : "calm", " time for ", name,
                   ", so return values are too ", counted < 1 ? "low." : "high.");
  if (counted < 1)
    return "The months beside it are stormy for " + name +
           ", so return values are probably too low.";
  return "If that time has storms of its own, such as hurricanes, return values are too low, "
         "perhaps"
         " by far. If it is as calm as the months beside it, those of " +
         name + " are somewhat too high.";
}

std::optional<Doubt> season_doubt(const Series& series) {
  std::vector<std::size_t> months;
  ByMonth coverage{};
  for (std::size_t row = 0, stride = detail::thinning(series.size()); row < series.size();
       row += stride) {
    months.push_back(detail::date_of(series.record(), row).month);
    coverage[months.back()] += static_cast<double>(series.steps_seen(row));
  }
  for (std::size_t month = 0; month < 12; ++month) coverage[month] /= month_days[month];
  const double mean = sum_of(coverage) / 12;
  for (double& share : coverage) share /= mean;

  const auto [least, most] = std::minmax_element(coverage.begin(), coverage.end());
  bool even = *least >= thin_month;
  for (std::size_t month = 0; month < 12; ++month) {
    const double season =
        (coverage[(month + 11) % 12] + coverage[month] + coverage[(month + 1) % 12]) / 3;
    even &= thin_season <= season && season <= full_season;
  }
  if (even) return std::nullopt;
  const double border = *least < thin_month ? thin_month : (*least + *most) / 2;
  Months thin{};
  std::vector<double> low, usual;
  for (std::size_t month = 0; month < 12; ++month) {
    thin[month] = coverage[month] < border;
    (thin[month] ? low : usual).push_back(coverage[month]);
  }
  const double share = detail::mean(low) / detail::mean(usual);
  return detail::doubt(
      Doubt::Kind::missing_season, series.variables().main(), share,
      message("the record is seasonally lopsided: it has ",
              share == 0 ? "nothing" : "only " + percent(share) + " of its usual coverage", " in ",
              months_text(thin, series.record().start.has_value()), ". ",
              bias_text(series, months, coverage)),
      "Use whole years, or fill that time from a hindcast.");
}

// Outages are few and long, or short. A filter on the weather leaves many gaps of days.
std::optional<Doubt> filter_doubt(const Series& series, double span) {
  const double share = static_cast<double>(series.size()) / span, hours = span * series.time_step();
  if (share > 1 - filter_share) return std::nullopt;
  const Span<std::int64_t> slots = series.slots();
  double gaps = 0, lost = 0;
  for (std::size_t row = 1; row < slots.size(); ++row) {
    const double gap = static_cast<double>(slots[row] - slots[row - 1] - 1) * series.time_step();
    if (gap < short_gap || gap >= longest_weather) continue;
    ++gaps;
    lost += gap;
  }
  if (gaps < std::max(20.0, filter_gaps * hours / hours_per_year) || lost < filter_share * hours)
    return std::nullopt;
  return detail::doubt(Doubt::Kind::filtered, 0, share,
                       message("the record looks filtered: it has ", detail::count_text(gaps),
                               " gaps of days or weeks, and rows in only ", percent(share),
                               " of its span. A year then means a year spent in those rows, which "
                               "overstates return values."),
                       "Give the whole record's length as its years, and the rows' share of it.");
}

}  // namespace

std::vector<Doubt> time_doubts(const Series& series) {
  const detail::UsualArithmetic usual;
  if (series.time_step() == 0) return {};
  const Span<std::int64_t> slots = series.slots();
  const auto n = static_cast<double>(series.size());
  const auto span = static_cast<double>(slots[slots.size() - 1] - slots[0] + 1);
  std::vector<Doubt> doubts;
  std::optional<Doubt> uneven = filter_doubt(series, span);
  if (!uneven && series.time_step() <= 10 * 24) uneven = season_doubt(series);
  if (uneven) doubts.push_back(*uneven);

  const double year = hours_per_year / series.time_step();
  if (!series.record().start || span - 1 - n <= year) return doubts;
  for (std::size_t first = 0, end = 1; end <= slots.size() && doubts.size() < 5; ++end) {
    if (end < slots.size() && static_cast<double>(slots[end] - slots[end - 1]) <= year) continue;
    if (const auto count = static_cast<double>(end - first); count <= std::min(24.0, n / 100))
      doubts.push_back(
          detail::doubt(Doubt::Kind::stray_times, 0, count,
                        message(count, " row(s) at ", detail::time_text(series.record(), first),
                                " lie more than a year from all others."),
                        "Check for a mistyped year."));
    first = end;
  }
  return doubts;
}

}  // namespace contourx

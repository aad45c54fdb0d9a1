// Sen's slope and the Mann-Kendall test of a record's years.
#include <algorithm>
#include <cmath>
#include <contourx/doubts.hpp>
#include <numeric>

#include "record/calendar.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

constexpr double whole_year = 0.8;
constexpr std::size_t fewest_years = 8, most_exact_years = 33;

struct Year {
  double number;
  std::size_t first, end;
};

std::vector<Year> whole_years(const Series& series) {
  std::vector<Year> years;
  for (std::size_t first = 0, end = 0; first < series.size(); first = end) {
    const std::int64_t year = detail::date_of(series.record(), first).year;
    std::int64_t steps = 0;
    for (; end < series.size() && detail::date_of(series.record(), end).year == year; ++end)
      steps += series.steps_seen(end);
    if (static_cast<double>(steps) * series.time_step() >= whole_year * hours_per_year)
      years.push_back({static_cast<double>(year), first, end});
  }
  return years;
}

// The chance that n values in random order have at most so many falling pairs.
double chance_of_falls(std::size_t n, std::size_t falls) {
  std::vector<double> chances(falls + 1);
  chances[0] = 1;
  for (std::size_t count = 2; count <= n; ++count) {
    // The next value adds from 0 to count - 1 falls, all equally likely.
    std::partial_sum(chances.begin(), chances.end(), chances.begin());
    for (std::size_t k = falls + 1; k-- > 0;)
      chances[k] =
          (chances[k] - (k >= count ? chances[k - count] : 0)) / static_cast<double>(count);
  }
  return std::accumulate(chances.begin(), chances.end(), 0.0);
}

// Two-sided. It is exact for a few years without ties, and otherwise from the normal limit.
double mann_kendall(const std::vector<double>& values, Span<double> slopes) {
  const auto count = [&](auto holds) {
    return static_cast<std::size_t>(std::count_if(slopes.begin(), slopes.end(), holds));
  };
  const std::size_t rises = count([](double x) { return x > 0; }),
                    falls = count([](double x) { return x < 0; });
  const std::size_t fewer = std::min(rises, falls);
  if (rises + falls == slopes.size() && (values.size() <= most_exact_years || fewer <= 1))
    return std::min(1.0, 2 * chance_of_falls(values.size(), fewer));
  const auto n = static_cast<double>(values.size());
  double variance = n * (n - 1) * (2 * n + 5) / 18;
  for (const double value : values) {
    const auto tied = static_cast<double>(std::count(values.begin(), values.end(), value));
    variance -= (tied - 1) * (2 * tied + 5) / 18;
  }
  if (rises + falls == 0) return detail::not_a_number;
  return 2 *
         detail::normal_cdf(-static_cast<double>(rises + falls - 2 * fewer) / std::sqrt(variance));
}

}  // namespace

std::vector<Drift> drifts_of(const Series& series) {
  const detail::UsualArithmetic usual;
  const std::vector<Year> years = whole_years(series);
  std::vector<Drift> drifts;
  for (std::size_t j = 0; j < series.variables().size() && years.size() >= fewest_years; ++j) {
    if (series.variables()[j].turn() > 0) continue;
    for (const bool of_maxima : {false, true}) {
      std::vector<double> values, slopes;
      for (const Year& year : years) {
        const Span<double> rows(series.column(j).data() + year.first, year.end - year.first);
        values.push_back(of_maxima ? detail::extent_of(rows).largest : detail::mean(rows));
      }
      for (std::size_t a = 0; a < years.size(); ++a)
        for (std::size_t b = 0; b < a; ++b)
          slopes.push_back((values[a] - values[b]) / (years[a].number - years[b].number));
      const double chance = mann_kendall(values, slopes);
      drifts.push_back({j, of_maxima, years.size(), 10 * detail::select_quantile(slopes, 0.5),
                        detail::mean(values), chance});
    }
  }
  return drifts;
}

}  // namespace contourx

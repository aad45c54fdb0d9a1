#include <algorithm>
#include <cmath>
#include <contourx/doubts.hpp>
#include <iterator>

#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::count_text, detail::digits, detail::doubt, detail::message;
using Kind = Doubt::Kind;

// How far the extreme lies from the other values, in units of their span.
double isolation(double extreme, Span<double> values) {
  double low = detail::infinity, high = -detail::infinity;
  for (const double x : values) {
    low = x < low && x != extreme ? x : low;
    high = x > high && x != extreme ? x : high;
  }
  return low <= high ? std::max(low - extreme, extreme - high) / (high - low) : 0;
}

// A mark of the provider's own. In one or two rows it would be a spike.
bool is_repeated_mark(double extreme, Span<double> values) {
  if (isolation(extreme, detail::thinned(values, 512)) <= 1) return false;
  if (std::count(values.begin(), values.end(), extreme) <= 2) return false;
  const double apart = isolation(extreme, values);
  return apart > 1 && apart < detail::infinity;
}

void add_column_doubts(const Series& series, std::size_t j, std::vector<Doubt>& doubts) {
  const Column& column = series.variables()[j];
  const Span<double> values = series.column(j);
  const std::string name = series.variables().quoted(j);
  const double least = series.least(j), largest = series.largest(j);
  const auto rows_where = [&](auto holds) {
    return count_text(static_cast<double>(std::count_if(values.begin(), values.end(), holds)));
  };
  bool least_is_fill = false;
  for (const double extreme : {largest, least}) {
    if (is_fill_value(extreme, values, column.is_angle()) ||
        (extreme != 0 && is_repeated_mark(extreme, values))) {
      least_is_fill = extreme == least;
      doubts.push_back(doubt(Kind::fill_value, j, extreme,
                             message(name, " is ", digits(extreme, 6), " in ",
                                     rows_where([&](double x) { return x == extreme; }),
                                     " rows, which looks like a fill value."),
                             "If so, set it to NaN."));
    }
    if (least == largest) break;
  }
  if (column.never_negative() && least < 0 && !least_is_fill)
    doubts.push_back(
        doubt(Kind::negative, j, least,
              message(name, " is negative in ", rows_where([](double x) { return x < 0; }),
                      " rows, down to ", digits(least, 6), "."),
              "Set those values to NaN."));
  if (!column.is(Quantity::wave_period)) return;
  if (least == 0)
    doubts.push_back(doubt(Kind::zero_period, j, 0,
                           message(name, " is 0 in ", rows_where([](double x) { return x == 0; }),
                                   " rows, which no wave period is."),
                           "Set those rows to NaN."));
  if (const std::size_t steps = detail::coarse_steps(values))
    doubts.push_back(doubt(
        Kind::stepped, j, static_cast<double>(steps),
        message(name, " takes only about ", steps, " distinct values, which distorts its tails."),
        "Spread them with spread_over_bins."));
}

std::vector<Doubt> doubts_of_rows(const Series& series) {
  std::vector<Doubt> doubts = value_doubts(series);
  const std::size_t of_values = doubts.size();
  for (Doubt fault : detail::faults_in(series)) {
    const auto same_value = [&](const Doubt& other) {
      return other.column == fault.column && other.value == fault.value;
    };
    // In an undescribed column, a fill value is all that there is to say of that value.
    if (fault.columns.empty() && std::any_of(doubts.data(), doubts.data() + of_values, same_value))
      continue;
    for (std::size_t& row : fault.rows) row = series.source_row(row);
    doubts.push_back(std::move(fault));
  }
  return doubts;
}

}  // namespace

const char* name_of(Kind kind) {
  static constexpr const char* names[] = {
      "fill_value",  "outlier",     "capped",        "far_beyond",     "negative",   "zero_period",
      "stepped",     "too_steep",   "wrong_unit",    "missing_season", "filtered",   "stray_times",
      "hollow",      "poor_fit",    "spread_steps",  "rescaled_far",   "few_states", "few_samples",
      "unsettled",   "beyond_grid", "storms_beyond", "farthest_storm", "reach",      "below_range",
      "above_range", "breaking",    "undetermined",  "bridged",        "mixed",      "few_storms"};
  static_assert(std::size(names) == doubt_kinds);
  const auto place = static_cast<std::size_t>(kind);
  return place < doubt_kinds ? names[place] : "";
}

std::optional<Doubt> far_beyond(double return_period, double years) {
  const detail::UsualArithmetic usual;
  if (!(return_period > far_beyond_the_record * years)) return std::nullopt;
  return doubt(Kind::far_beyond, 0, return_period,
               message("a return period of ", digits(return_period, 6), " years is ",
                       detail::decimals(return_period / years, 0), " times the record's ", years,
                       " years, so the result is very uncertain."),
               "Use a longer record, and compare methods or bootstrap to see how uncertain.",
               far_beyond_the_record * years);
}

std::optional<Doubt> undetermined(const std::string& name, double return_period, double median,
                                  double value, double lower, double upper) {
  const detail::UsualArithmetic usual;
  // Decades of ordinary storms give a quarter to a half at 100 years.
  const double widest = 0.6 * (value - median);
  if (!(upper - lower > widest)) return std::nullopt;
  return doubt(
      Kind::undetermined, 0, upper - lower,
      message("the record does not determine the ", digits(return_period, 6), "-year ", name,
              ": it is ", value, ", but may lie anywhere from ", lower, " to ", upper, "."),
      "Use a longer record, such as a hindcast.", widest);
}

bool is_fill_value(double extreme, Span<double> values, bool is_direction) {
  const detail::UsualArithmetic usual;
  bool usual_mark = std::abs(extreme) >= 1e20;
  for (const double mark : {99.0, 99.9, 99.99, 999.0, 999.9, 9999.0, 99999.0, -9.0, -9.99, -99.0,
                            -99.9, -999.0, -999.9, -9999.0, -99999.0, -32767.0, -32768.0})
    usual_mark |= std::abs(extreme - mark) <= 1e-6 * std::abs(mark);
  // A real extreme has other values near it.
  return usual_mark && (is_direction ? std::abs(extreme) > 360 : isolation(extreme, values) > 0.1);
}

std::vector<Doubt> value_doubts(const Series& series) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts;
  for (std::size_t j = 0; j < series.variables().size(); ++j) add_column_doubts(series, j, doubts);
  return doubts;
}

const std::vector<Doubt>& record_doubts(const Series& series) {
  const detail::UsualArithmetic usual;
  return series.data().doubts.get([&] {
    if (series.record().share < 1) return value_doubts(series);
    std::vector<Doubt> doubts = doubts_of_rows(series);
    detail::append(doubts, time_doubts(series));
    return doubts;
  });
}

std::vector<Doubt> doubts_of(MatrixView states, const std::vector<std::string>& names) {
  const detail::UsualArithmetic usual;
  const Variables variables(states.cols, names);
  std::vector<Doubt> doubts;
  for (std::size_t j = 0; j < states.cols; ++j) {
    std::vector<double> values = detail::column_of(states, j);
    std::replace_if(
        values.begin(), values.end(), [](double x) { return std::isinf(x); }, detail::not_a_number);
    if (std::all_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) continue;
    const Record alone{
        MatrixView::column_major(values.data(), values.size(), 1), 1, {}, {variables.name(j)}};
    for (Doubt& found : doubts_of_rows(alone)) {
      found.column = j;
      doubts.push_back(std::move(found));
    }
  }
  return doubts;
}

}  // namespace contourx

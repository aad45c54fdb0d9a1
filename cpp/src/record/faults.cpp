// Single rows that no sea can have produced: lone spikes, and seas too steep to stand.
#include <algorithm>
#include <cmath>
#include <contourx/doubts.hpp>
#include <numeric>

#include "record/calendar.hpp"
#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::message;
using Rows = std::vector<std::size_t>;

constexpr double least_height = 0.5;  // Metres. Below it, rounding decides the steepness.
// The logarithm of how far a storm's Hs can stand above a neighbour: a start, and more each hour.
// That is 1.7 times after one hour and 5 times after six. Hurricanes at buoys stay well within it.
constexpr double first_rise = 0.3, rise_per_hour = 0.23;
constexpr double roughness = 7;  // Nor is anything a spike within so many of the usual steps.
constexpr std::size_t most_named = 3;

// How sure the rule must be: a factor on the rise, and on the highest of all other values.
struct Caution {
  double margin, clearance;
};
constexpr Caution for_heights{1, 0};
constexpr Caution for_periods{1, 1.25};  // Swell makes a period leap, but not past all others.
constexpr Caution for_wind{1.7, 1.25};   // A squall can do both.
constexpr Caution for_other_columns{1.7, 2};

void sort_worst_first(Rows& rows, Span<double> values) {
  std::stable_sort(rows.begin(), rows.end(),
                   [&](std::size_t a, std::size_t b) { return values[a] > values[b]; });
}

// The one spike rule. Only the highest values are looked at, since only they can move a contour.
class SpikeRule {
 public:
  SpikeRule(Span<double> values, Span<std::int64_t> slots, double time_step)
      : values_(values), slots_(slots), time_step_(time_step) {}

  Rows spikes(Caution caution) {
    const std::size_t n = values_.size();
    if (n < 10) return {};
    std::vector<double> sample = detail::thinned(values_, 2048);
    level_ =
        detail::ranked(sample, sample.size() - std::max<std::size_t>(sample.size() / 50, 9) - 1);
    const double floor = std::max(level_, 0.0), leap = std::exp(first_rise + rise_per_hour);
    Rows high, leaps;
    for (std::size_t row = 0; row < n; ++row)
      if (values_[row] > floor) high.push_back(row);
    for (const std::size_t row : high)
      if (values_[row] > leap * std::min(values_[row - (row > 0)], values_[row + (row + 1 < n)]))
        leaps.push_back(row);
    if (leaps.empty()) return {};
    measure_usual_steps(high);

    Rows found;
    for (std::size_t k = 0; k < leaps.size(); ++k) {
      const std::size_t row = leaps[k];
      if (standing(row, row) > caution.margin) found.push_back(row);
      if (k + 1 < leaps.size() && leaps[k + 1] == row + 1 &&
          standing(row, row + 1) > 2 * caution.margin)
        found.insert(found.end(), {row, row + 1});
    }
    found.erase(std::unique(found.begin(), found.end()), found.end());
    double rest = level_;
    for (const std::size_t row : high)
      if (!std::binary_search(found.begin(), found.end(), row)) rest = std::max(rest, values_[row]);
    const auto unclear = [&](std::size_t row) { return values_[row] <= caution.clearance * rest; };
    found.erase(std::remove_if(found.begin(), found.end(), unclear), found.end());
    sort_worst_first(found, values_);
    return found;
  }

 private:
  struct Rise {
    double above;  // As a logarithm.
    double hours;  // To the neighbour. Infinite past the record's ends.
  };

  Rise rise(double peak, std::size_t row, bool after) const {
    const bool inside = after ? row + 1 < values_.size() : row > 0;
    const std::size_t other = !inside ? row : after ? row + 1 : row - 1;
    return {std::log(peak / std::max(values_[other], 0.05 * level_ + 1e-30)),
            inside ? static_cast<double>(std::abs(slots_[row] - slots_[other])) * time_step_
                   : detail::infinity};
  }

  void measure_usual_steps(const Rows& high) {
    std::vector<double> steps, hours;
    for (std::size_t k = 0; k < high.size(); k += detail::thinning(high.size(), 256)) {
      const Rise before = rise(values_[high[k]], high[k], false);
      steps.push_back(std::abs(before.above));
      hours.push_back(before.hours);
    }
    const double share = steps.size() > 40 ? 0.5 : 0.3;
    usual_ = detail::ranked(
        steps, static_cast<std::size_t>(static_cast<double>(steps.size() - 1) * share));
    near_ = std::max(3.0, 2 * detail::ranked(hours, (hours.size() - 1) / 2)) * (1 + 1e-9);
  }

  // How many times as far as a storm can, these rows stand above their neighbours.
  double standing(std::size_t first, std::size_t last) const {
    const double peak = std::min(values_[first], values_[last]);
    const Rise before = rise(peak, first, false), after = rise(peak, last, true);
    const auto ratio = [&](const Rise& side) {
      return side.above / std::max(first_rise + rise_per_hour * std::clamp(side.hours, 1.0, 1e6),
                                   roughness * usual_);
    };
    // Beside a gap there is one witness only, so it must be twice as sure.
    const double alone = before.hours > near_  ? ratio(after)
                         : after.hours > near_ ? ratio(before)
                                               : 0;
    return std::max(std::min(ratio(before), ratio(after)), alone / 2);
  }

  Span<double> values_;
  Span<std::int64_t> slots_;
  double time_step_, level_ = 0, usual_ = 0, near_ = 0;
};

std::string times_text(const Record& record, const Rows& rows) {
  std::vector<std::string> named;
  for (std::size_t k = 0; k < std::min(rows.size(), most_named); ++k)
    named.push_back(detail::time_text(record, rows[k]));
  const std::string text = detail::joined(named, ", ");
  if (rows.size() <= most_named) return text;
  return message(text, " and ", detail::count_text(static_cast<double>(rows.size() - most_named)),
                 " more times");
}

Doubt fault(Doubt::Kind kind, std::size_t column, double value, const std::string& finding,
            Rows rows, Rows columns) {
  Doubt found = detail::doubt(kind, column, value, finding, "If that is a fault, set it to NaN.");
  found.rows = std::move(rows);
  found.columns = std::move(columns);
  return found;
}

Doubt spike(const Record& record, const Variables& variables, std::size_t column, Rows rows,
            Rows columns) {
  const double value = record.values(rows[0], column);
  const std::string finding =
      message(variables.quoted(column), " has a lone spike, of up to ", detail::digits(value, 4),
              ", at ", times_text(record, rows), ".");
  return fault(Doubt::Kind::outlier, column, value, finding, std::move(rows), std::move(columns));
}

std::optional<Caution> caution_for(const Column& column) {
  if (column.is(Quantity::wave_height)) return for_heights;
  if (column.is(Quantity::wind_speed)) return for_wind;
  if (column.quantity == Quantity::wave_period) return for_periods;
  return std::nullopt;
}

std::optional<Doubt> steep_seas(const Record& record, const Variables& variables,
                                Variables::Waves waves, Rows spiked) {
  const double metres = variables[waves.hs].unit, seconds = variables[waves.period].unit;
  const double limit = steepest_sea / wave_steepness(metres, seconds);
  const MatrixView values = record.values;
  std::sort(spiked.begin(), spiked.end());
  Rows rows;
  double steepest = 0;
  bool negative = false;
  for (std::size_t row = 0; row < values.rows; ++row) {
    const double hs = values(row, waves.hs), period = values(row, waves.period);
    negative |= period < 0;
    if (!(hs > period * period * limit && hs * metres >= least_height && period > 0)) continue;
    if (std::binary_search(spiked.begin(), spiked.end(), row)) continue;
    rows.push_back(row);
    steepest = std::max(steepest, wave_steepness(hs * metres, period * seconds));
  }
  const double share = static_cast<double>(rows.size()) / static_cast<double>(values.rows);
  const bool no_period_after_all = !variables[waves.period].certain && (share > 0.02 || negative);
  if (rows.empty() || no_period_after_all) return std::nullopt;
  const std::string text =
      message(variables.quoted(waves.hs), " and ", variables.quoted(waves.period),
              " give a steepness of up to ", detail::digits(steepest, 2), ", where no sea exceeds ",
              steepest_sea);
  if (share > 0.1 && rows.size() > 10)
    return detail::doubt(Doubt::Kind::wrong_unit, waves.hs, steepest,
                         message(text, ", in ", detail::percent(share), " of the rows."),
                         "Check that they are a height and a period, and state their units.");
  sort_worst_first(rows, detail::column_of(values, waves.hs));
  return fault(Doubt::Kind::too_steep, waves.hs, steepest,
               message(text, ", at ", times_text(record, rows), "."), rows,
               {waves.hs, waves.period});
}

template <class SpikesIn>
std::vector<Doubt> described_faults(const Record& record, const Variables& variables,
                                    SpikesIn spikes_in) {
  std::vector<Doubt> faults;
  std::vector<Rows> spiked(variables.size());
  for (std::size_t j = 0; j < variables.size() && record.time_step > 0; ++j) {
    if (const auto caution = caution_for(variables[j])) spiked[j] = spikes_in(j, *caution);
    if (!spiked[j].empty()) faults.push_back(spike(record, variables, j, spiked[j], {j}));
  }
  const Rows heights = variables.of(Quantity::wave_height);
  for (std::size_t j = 0; j < variables.size() && heights.size() == 1; ++j)
    if (variables[j].quantity == Quantity::wave_period)
      if (auto steep = steep_seas(record, variables, {heights[0], j}, spiked[heights[0]]))
        faults.push_back(std::move(*steep));
  return faults;
}

// Such a column has no known zero, so each end is measured from the other.
Rows gross_spikes(const Series& series, std::size_t column, bool upwards) {
  const Span<double> values = series.column(column);
  std::vector<double> sample = detail::thinned(values, 512);
  const double low = detail::select_quantile(sample, 0.01),
               high = detail::select_quantile(sample, 0.99);
  const double beyond = upwards ? series.largest(column) - high : low - series.least(column);
  if (low == high || beyond <= high - low) return {};
  std::vector<double> heights(values.size());
  for (std::size_t row = 0; row < values.size(); ++row)
    heights[row] =
        upwards ? values[row] - series.least(column) : series.largest(column) - values[row];
  return SpikeRule(heights, series.slots(), series.time_step()).spikes(for_other_columns);
}

}  // namespace

std::vector<Doubt> faults_of(const Record& record) {
  const detail::UsualArithmetic usual;
  detail::require(record.slots.empty() || record.slots.size() == record.values.rows,
                  "the record needs a slot for each row, or none.");
  const Variables variables(record.values.cols, record.names, record.columns);
  return described_faults(record, variables, [&](std::size_t column, Caution caution) {
    Rows known;
    std::vector<double> values;
    std::vector<std::int64_t> slots;
    for (std::size_t row = 0; row < record.values.rows; ++row) {
      if (!std::isfinite(record.values(row, column))) continue;
      known.push_back(row);
      values.push_back(record.values(row, column));
      slots.push_back(record.slots.empty() ? static_cast<std::int64_t>(row) : record.slots[row]);
    }
    Rows rows = SpikeRule(values, slots, record.time_step).spikes(caution);
    for (std::size_t& row : rows) row = known[row];
    return rows;
  });
}

const std::vector<Doubt>& detail::faults_in(const Series& series) {
  return series.data().faults.get([&] {
    const Variables& variables = series.variables();
    std::vector<Doubt> faults =
        described_faults(series.record(), variables, [&](std::size_t column, Caution caution) {
          return SpikeRule(series.column(column), series.slots(), series.time_step())
              .spikes(caution);
        });
    for (std::size_t j = 0; j < variables.size() && series.time_step() > 0; ++j) {
      if (caution_for(variables[j]) || variables[j].is_angle()) continue;
      for (const bool upwards : {true, false})
        if (Rows rows = gross_spikes(series, j, upwards); !rows.empty())
          faults.push_back(spike(series.record(), variables, j, std::move(rows), {}));
    }
    return faults;
  });
}

}  // namespace contourx

#include <algorithm>
#include <cmath>
#include <contourx/record.hpp>

#include "record/series_data.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

struct Storage {
  std::vector<double> values;
  std::vector<std::int64_t> slots;
  std::shared_ptr<const void> other = {};
  std::vector<int> populations = {};
};

// The record's description, with the stored values and, if there are any, the stored slots.
Record holding(Record record, std::size_t columns, Storage storage) {
  const auto kept = std::make_shared<const Storage>(std::move(storage));
  record.values =
      MatrixView::column_major(kept->values.data(), kept->values.size() / columns, columns);
  if (!kept->slots.empty()) record.slots = kept->slots;
  if (!kept->populations.empty()) record.populations = kept->populations;
  record.owner = kept;
  return record;
}

Span<double> column_in(const Record& record, std::size_t column) {
  return {record.values.data + static_cast<std::ptrdiff_t>(column) * record.values.col_stride,
          record.values.rows};
}

std::int64_t steps_seen(std::int64_t steps, double time_step) {
  return static_cast<double>(steps - 1) * time_step < short_gap * (1 - 1e-9) ? steps : 1;
}

void check(const Record& record) {
  const std::size_t rows = record.values.rows;
  require(rows <= max_rows, "the record has ", rows, " rows; the limit is ", max_rows, ".");
  require(record.slots.empty() || record.slots.size() == rows, "the record has ", rows,
          " rows but ", record.slots.size(), " slots. Give one slot for each row.");
  require(record.populations.empty() || record.populations.size() == rows, "the record has ", rows,
          " rows but ", record.populations.size(),
          " labels of populations. Give one for each row.");
  require(record.time_step >= 0 && record.time_step < detail::infinity, "time_step is ",
          record.time_step, " hours; it must be positive.");
  require(record.share > 0 && record.share <= 1 + 1e-12 && record.years >= 0 &&
              std::isfinite(record.years + record.start.value_or(0)),
          "the record's share must lie in (0, 1], and its years and start must be finite.");
  const auto late =
      std::adjacent_find(record.slots.begin(), record.slots.end(), std::greater_equal<>());
  require(late == record.slots.end(), "row ", late - record.slots.begin() + 1,
          " is not later than the one before it. Sort the record and drop repeated times.");
  constexpr std::int64_t farthest = std::int64_t{1} << 61;
  require(
      record.slots.empty() || (record.slots[0] > -farthest && record.slots[rows - 1] < farthest),
      "a slot is beyond 2^61. Count the time steps from the record's start.");
}

Record valid_rows(const Record& record, const Variables& variables,
                  std::vector<std::size_t>& rows) {
  const MatrixView values = record.values;
  Storage storage;
  for (std::size_t row = 0; row < values.rows; ++row) {
    bool valid = true;
    for (std::size_t j = 0; j < values.cols; ++j) {
      if (std::isinf(values(row, j)))
        throw InputError(detail::message(variables.quoted(j), " is infinite in row ", row,
                                         ". Mark missing values with NaN."));
      valid &= !std::isnan(values(row, j));
    }
    if (!valid) continue;
    rows.push_back(row);
    if (!record.populations.empty()) storage.populations.push_back(record.populations[row]);
    storage.slots.push_back(record.slots.empty() ? static_cast<std::int64_t>(row)
                                                 : record.slots[row]);
  }
  require(!rows.empty() && values.cols > 0, "the record has no rows",
          values.rows ? " without a missing value" : "",
          ". Check the file and the columns chosen.");
  storage.values.reserve(rows.size() * values.cols);
  for (std::size_t j = 0; j < values.cols; ++j)
    for (const std::size_t row : rows) storage.values.push_back(values(row, j));
  if (rows.size() == values.rows) rows = {};
  return holding(record, values.cols, std::move(storage));
}

}  // namespace

double Column::ceiling() const {
  if (is(Quantity::wave_height) || is(Quantity::wave_period)) return 35 / unit;
  return is(Quantity::wind_speed) ? 120 / unit : detail::infinity;
}

Variables::Variables(std::size_t count, std::vector<std::string> names, std::vector<Column> columns)
    : names_(std::move(names)), columns_(std::move(columns)) {
  const detail::UsualArithmetic usual;
  require(count <= 1'000'000, "there are ", count,
          " columns. A row is a state, so transpose them.");
  require(columns_.empty() || columns_.size() == count, "there are ", columns_.size(),
          " descriptions for ", count, " columns. Give one for each, or none.");
  columns_.resize(count);
  for (std::size_t j = 0; j < count; ++j)
    if (columns_[j].unit <= 0 || std::isinf(columns_[j].unit))
      throw InputError(detail::message("the unit of ", quoted(j), " is ", columns_[j].unit,
                                       ". Give its size in metres, seconds, m/s or degrees."));
}

std::string Variables::name(std::size_t column) const {
  return column < names_.size() ? names_[column] : "column " + std::to_string(column);
}

std::string Variables::quoted(std::size_t column) const {
  return column < names_.size() ? "'" + names_[column] + "'" : name(column);
}

std::vector<std::size_t> Variables::of(Quantity quantity) const {
  std::vector<std::size_t> found;
  for (std::size_t j = 0; j < size(); ++j)
    if (columns_[j].is(quantity)) found.push_back(j);
  return found;
}

std::size_t Variables::main() const {
  for (const Quantity quantity : {Quantity::wave_height, Quantity::wind_speed})
    if (const auto found = of(quantity); !found.empty()) return found.front();
  return 0;
}

std::optional<Variables::Waves> Variables::waves() const {
  const auto heights = of(Quantity::wave_height), periods = of(Quantity::wave_period);
  if (heights.size() != 1 || periods.size() != 1) return std::nullopt;
  return Waves{heights[0], periods[0]};
}

double Turn::wrapped(double angle) const {
  const detail::UsualArithmetic usual;
  if (!std::isfinite(angle) || std::abs(angle - middle) <= size / 2 * (1 + 1e-12)) return angle;
  return detail::modulo(angle - middle + size / 2, size) + middle - size / 2;
}

Turn detail::turn_of(std::size_t column, double size, double least, double largest) {
  return {column, size, std::nearbyint((least + largest) / 2 / (size / 4)) * size / 4};
}

double wave_steepness(double hs, double period) {
  return 2 * detail::pi * hs / (detail::gravity * (period * period));
}

double observed_years(const Record& record) {
  const detail::UsualArithmetic usual;
  const std::size_t rows = record.values.rows;
  require(record.slots.empty() || record.slots.size() == rows, "the record has ", rows,
          " rows, but ", record.slots.size(), " slots.");
  if (record.values.cols == 0 && !record.slots.empty() &&
      record.slots[rows - 1] - record.slots[0] + 1 == static_cast<std::int64_t>(rows))
    return static_cast<double>(rows) * record.time_step / hours_per_year;
  std::int64_t steps = 0, previous = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    if (!detail::is_valid(record.values, row)) continue;
    const auto slot = record.slots.empty() ? static_cast<std::int64_t>(row) : record.slots[row];
    steps += steps > 0 ? steps_seen(slot - previous, record.time_step) : 1;
    previous = slot;
  }
  return static_cast<double>(steps) * record.time_step / hours_per_year;
}

detail::SeriesData::SeriesData(const Record& source)
    : record(source), variables(source.values.cols, source.names, source.columns) {
  check(source);
  const auto measure = [&] {
    least.clear();
    largest.clear();
    for (std::size_t j = 0; j < variables.size(); ++j) {
      const Extent extent = extent_of(column_in(record, j));
      if (!extent.finite) return false;
      least.push_back(extent.least);
      largest.push_back(extent.largest);
    }
    return true;
  };
  const bool usable = source.owner && !source.slots.empty() && source.values.cols > 0 &&
                      (source.values.row_stride == 1 || source.values.rows == 1);
  if (!usable || !measure()) {
    record = valid_rows(source, variables, source_rows);
    measure();
  }
  record.columns = variables.columns();
  if (record.time_step > 0)
    years = record.years > 0
                ? record.years
                : observed_years({{nullptr, record.values.rows}, record.time_step, record.slots});
}

Series::Series(const Record& record) {
  const detail::UsualArithmetic usual;
  data_ = std::make_shared<detail::SeriesData>(record);
}

const Record& Series::record() const { return data_->record; }
const Variables& Series::variables() const { return data_->variables; }
Span<double> Series::column(std::size_t column) const { return column_in(record(), column); }
double Series::least(std::size_t column) const { return data_->least.at(column); }
double Series::largest(std::size_t column) const { return data_->largest.at(column); }
double Series::years() const { return data_->years; }

std::size_t Series::source_row(std::size_t row) const {
  return data_->source_rows.empty() ? row : data_->source_rows.at(row);
}

std::int64_t Series::steps_seen(std::size_t row) const {
  return row + 1 < size() ? contourx::steps_seen(slots()[row + 1] - slots()[row], time_step()) : 1;
}

Series Series::without_short_gaps() const {
  const detail::UsualArithmetic usual;
  if (record().share < 1 || time_step() == 0) return *this;
  std::size_t total = 0;
  for (std::size_t row = 0; row < size(); ++row) total += static_cast<std::size_t>(steps_seen(row));
  if (total == size()) return *this;
  require(total <= max_rows, "the record spans ", total, " time steps. Check time_step.");
  Storage filled{std::vector<double>(total * variables().size()), {}};
  for (std::size_t row = 0; row < size(); ++row)
    for (std::int64_t k = 0, steps = steps_seen(row); k < steps; ++k) {
      for (std::size_t j = 0; j < variables().size(); ++j) {
        const Span<double> x = column(j);
        const double slope = k ? (x[row + 1] - x[row]) / static_cast<double>(steps) : 0;
        filled.values[j * total + filled.slots.size()] = slope * static_cast<double>(k) + x[row];
      }
      filled.slots.push_back(slots()[row] + k);
      if (!record().populations.empty()) filled.populations.push_back(record().populations[row]);
    }
  return holding(record(), variables().size(), std::move(filled));
}

Series Series::with_values(std::vector<double> columns, const Variables& variables) const {
  require(!columns.empty() && columns.size() == size() * variables.size(),
          "each variable needs a value for each of the ", size(), " rows.");
  Record other = holding(record(), variables.size(), {std::move(columns), {}, record().owner});
  other.names = variables.names();
  other.columns = variables.columns();
  return other;
}

}  // namespace contourx

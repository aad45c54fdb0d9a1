#include <algorithm>
#include <cmath>
#include <contourx/preparation.hpp>

#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::message;
using Kind = Doubt::Kind;

constexpr double most_faulty = 0.2;

template <class Holds>
std::vector<std::size_t> rows_where(const Matrix& values, std::size_t column, Holds holds) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < values.rows; ++row)
    if (holds(values(row, column))) rows.push_back(row);
  return rows;
}

std::vector<std::size_t> known_rows(const Matrix& values, std::size_t column) {
  return rows_where(values, column, [](double x) { return !std::isnan(x); });
}

void set_aside(Preparation& prepared, Doubt mend) {
  for (const std::size_t row : mend.rows) prepared.values(row, mend.column) = detail::not_a_number;
  prepared.mends.push_back(std::move(mend));
}

// One fill value can hide another.
void drop_fill_values(Preparation& prepared, const Variables& variables, std::size_t j) {
  while (!known_rows(prepared.values, j).empty()) {
    const std::vector<double> values = detail::column_of(prepared.values, j);
    const std::vector<Doubt> doubts =
        value_doubts(Record{MatrixView::column_major(values.data(), values.size(), 1),
                            0,
                            {},
                            {variables.name(j)},
                            {variables[j]}});
    if (doubts.empty() || doubts[0].kind != Kind::fill_value) return;
    Doubt fill = doubts[0];
    fill.column = j;
    fill.rows = rows_where(prepared.values, j, [&](double x) { return x == fill.value; });
    set_aside(prepared, std::move(fill));
  }
}

void drop_impossible(Preparation& prepared, const Variables& variables, std::size_t j) {
  const Column& column = variables[j];
  const auto known = static_cast<double>(known_rows(prepared.values, j).size());
  const auto drop = [&](Kind kind, const std::string& what, auto holds) {
    std::vector<std::size_t> rows = rows_where(prepared.values, j, holds);
    const auto count = static_cast<double>(rows.size());
    if (rows.empty() || (count > most_faulty * known && kind != Kind::zero_period)) return;
    Doubt mend = detail::doubt(kind, j, prepared.values(rows[0], j),
                               message(variables.quoted(j), " is ", what, " in ",
                                       detail::count_text(count), " rows, which cannot be real."),
                               "Set those values to NaN.");
    mend.rows = std::move(rows);
    set_aside(prepared, std::move(mend));
  };
  if (column.never_negative()) drop(Kind::negative, "negative", [](double x) { return x < 0; });
  // A guessed period that is never negative is taken to be one.
  if (column.quantity == Quantity::wave_period &&
      (column.certain || rows_where(prepared.values, j, [](double x) { return x < 0; }).empty()))
    drop(Kind::zero_period, "0", [](double x) { return x == 0; });
  const double ceiling = column.turn() > 0 ? 1.002 * column.turn() : column.ceiling();
  drop(Kind::above_range, message("above ", ceiling), [&](double x) { return x > ceiling; });
}

void spread_steps(Preparation& prepared, const Variables& variables, std::size_t j,
                  Random& random) {
  std::vector<std::size_t> rows = rows_where(prepared.values, j, [](double x) { return x > 0; });
  std::vector<double> values;
  for (const std::size_t row : rows) values.push_back(prepared.values(row, j));
  const std::size_t steps = detail::coarse_steps(values);
  if (steps == 0) return;
  values = spread_over_bins(values, random.uniform(values.size()));
  for (std::size_t k = 0; k < rows.size(); ++k) prepared.values(rows[k], j) = values[k];
  prepared.mends.push_back(
      detail::doubt(Kind::stepped, j, static_cast<double>(steps),
                    message(variables.quoted(j), " takes only about ", steps, " distinct values."),
                    "Spread them over their bins."));
  prepared.mends.back().rows = std::move(rows);
}

}  // namespace

Preparation prepare(const Record& record, Random& random) {
  const detail::UsualArithmetic usual;
  const Variables variables(record.values.cols, record.names, record.columns);
  Preparation prepared{Matrix(record.values), {}};
  for (std::size_t j = 0; j < variables.size(); ++j) {
    drop_fill_values(prepared, variables, j);
    drop_impossible(prepared, variables, j);
    if (variables[j].quantity == Quantity::wave_period)
      spread_steps(prepared, variables, j, random);
  }
  Record mended = record;
  mended.values = prepared.values;
  for (Doubt& fault : faults_of(mended)) {
    if (fault.columns.empty()) continue;
    // Of a sea that is too steep, it is the period that goes: a faulty Hs shows as a spike.
    fault.column = fault.columns.back();
    set_aside(prepared, std::move(fault));
  }
  return prepared;
}

}  // namespace contourx

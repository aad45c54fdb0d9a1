#pragma once

#include <contourx/doubts.hpp>

#include "support/lazy.hpp"

namespace contourx::detail {

struct SeriesData {
  explicit SeriesData(const Record& source);

  Record record;
  Variables variables;
  std::vector<std::size_t> source_rows;  // Empty if no row was left out.
  std::vector<double> least, largest;
  double years = 0;
  Lazy<std::vector<Doubt>> faults, doubts;
};

/// As faults_of, and gross spikes in the other columns too. Rows are the series' own.
const std::vector<Doubt>& faults_in(const Series& series);

/// The number of distinct values, if they are few and more than 4% apart. Otherwise 0.
std::size_t coarse_steps(Span<double> values);

/// The series with each stepped column spread over its bins, and a doubt for each such column.
Series without_steps(const Series& series, std::vector<Doubt>& doubts);

/// The convention of directions that have this range.
Turn turn_of(std::size_t column, double size, double least, double largest);

}  // namespace contourx::detail

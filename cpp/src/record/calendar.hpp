// The dates of a record's rows.
#pragma once

#include <array>
#include <contourx/record.hpp>

namespace contourx::detail {

inline constexpr std::array<double, 12> month_days{31, 28.25, 31, 30, 31, 30,
                                                   31, 31,    30, 31, 30, 31};

struct Date {
  std::int64_t year = 0;
  std::size_t month = 0;  ///< From 0.
  std::int64_t day = 1, second = 0;
};

/// Without a calendar, only the year and month are given, as if the record began with a year.
Date date_of(const Record& record, std::size_t row);

/// Such as "1998-08-27 03:00:00", or without a calendar "row 5000".
std::string time_text(const Record& record, std::size_t row);

}  // namespace contourx::detail

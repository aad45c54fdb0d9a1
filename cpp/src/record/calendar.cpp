#include "record/calendar.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "support/message.hpp"

namespace contourx::detail {
namespace {

std::int64_t slot_of(const Record& record, std::size_t row) {
  return record.slots.empty() ? static_cast<std::int64_t>(row) : record.slots[row];
}

std::int64_t floor_quotient(std::int64_t a, std::int64_t b) { return a / b - (a % b < 0); }

// Years are counted from March, so that a leap day ends its year. They repeat after 400.
Date civil(std::int64_t seconds) {
  const std::int64_t days = floor_quotient(seconds, 86400), since_year_0 = days + 719468;
  const std::int64_t era = floor_quotient(since_year_0, 146097),
                     of_era = since_year_0 - era * 146097;
  const std::int64_t year = (of_era - of_era / 1460 + of_era / 36524 - of_era / 146096) / 365;
  const std::int64_t of_year = of_era - (365 * year + year / 4 - year / 100);
  const std::int64_t from_march = (5 * of_year + 2) / 153;
  return {400 * era + year + (from_march >= 10), static_cast<std::size_t>((from_march + 2) % 12),
          of_year - (153 * from_march + 2) / 5 + 1, seconds - 86400 * days};
}

}  // namespace

Date date_of(const Record& record, std::size_t row) {
  constexpr double farthest = 1e17;  // Keeps the arithmetic of whole seconds in range.
  const double hours =
      std::clamp(static_cast<double>(slot_of(record, row)) * record.time_step, -farthest, farthest);
  if (record.start)
    return civil(std::llround(std::clamp(hours * 3600 + *record.start, -farthest, farthest)));
  const double year = std::floor(hours / hours_per_year);
  Date date{static_cast<std::int64_t>(year)};
  for (double days = (hours - year * hours_per_year) / 24;
       date.month < 11 && days >= month_days[date.month];)
    days -= month_days[date.month++];
  return date;
}

std::string time_text(const Record& record, std::size_t row) {
  if (!record.start || record.time_step == 0) return message("row ", slot_of(record, row));
  const Date date = date_of(record, row);
  const auto two = [](auto value) { return message(std::setfill('0'), std::setw(2), value); };
  return message(date.year, '-', two(date.month + 1), '-', two(date.day), ' ',
                 two(date.second / 3600), ':', two(date.second / 60 % 60), ':',
                 two(date.second % 60));
}

}  // namespace contourx::detail

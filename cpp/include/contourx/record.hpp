// A time series of sea states, and what its columns are. The checks of a record and of a contour,
// and the physical floors, all follow from this description and never from a column's name.
#pragma once

#include <contourx/views.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace contourx {

inline constexpr double hours_per_year = 365.25 * 24;

enum class Quantity {
  unknown,       ///< Only fill values and gross spikes are looked for.
  wave_height,   ///< The significant wave height.
  wave_period,   ///< Of any kind, such as Tp or Tz.
  wind_speed,    ///< Not a component of the wind, which is `unknown`.
  direction,     ///< Of wind, waves or current.
  misalignment,  ///< The angle between two directions.
  turbulence,    ///< The wind speed's standard deviation.
  steepness,
};

struct Column {
  Quantity quantity = Quantity::unknown;
  /// The unit's size in metres, seconds, m/s or degrees, such as 0.3048 for feet. NaN is a unit of
  /// unknown size, which turns off the checks that need it.
  double unit = 1;
  std::string symbol = {};  ///< The unit as it is written, such as "ft".
  /// False for a guess, as that a column called T is a period. A guess sets no floor or limit.
  bool certain = true;

  bool is(Quantity wanted) const { return certain && quantity == wanted; }
  bool is_angle() const {
    return quantity == Quantity::direction || quantity == Quantity::misalignment;
  }
  bool never_negative() const { return certain && quantity != Quantity::unknown && !is_angle(); }
  /// Well above anything that has been measured, in the column's unit. It may be infinite or NaN.
  double ceiling() const;
  /// A whole turn in the column's unit, or 0 if it is no angle of known unit.
  double turn() const { return is_angle() && unit > 0 ? 360 / unit : 0; }
};

/// States on a regular time grid, one in each row. A row with NaN is a gap.
struct Record {
  MatrixView values;
  double time_step = 1;  ///< Hours. 0 is for states whose times are unknown.
  /// Each row's place on the grid, strictly ascending. Empty if the rows are consecutive.
  Span<std::int64_t> slots = {};
  /// For messages. Empty numbers the columns.
  std::vector<std::string> names = {};
  /// One for each column, or none if nothing is known of them.
  std::vector<Column> columns = {};
  /// The time of slot 0, in seconds since 1970. With it, messages name dates and months.
  std::optional<double> start = {};
  /// For a subset such as a sector: its share of the whole record's rows. Its gaps are then meant.
  double share = 1;
  /// The length in which return periods are counted. 0 takes observed_years.
  double years = 0;
  /// Keeps the values, slots and labels alive and unchanged, so that a Series need not copy them.
  std::shared_ptr<const void> owner = {};
  /// A label for each row, from 0, or none. Direct-IFORM fits each population's storms apart, and a
  /// storm belongs to the population of its peak. Other methods take no notice.
  Span<int> populations = {};
  std::vector<std::string> population_names = {};  ///< By label, for messages.
};

inline constexpr int max_populations = 8;

/// Hours. A gap shorter than this seldom hides a storm, so it counts as observed time.
inline constexpr double short_gap = 12;

/// The most rows that a record may have.
inline constexpr std::size_t max_rows = 2'000'000'000;

/// The time in which a storm would have been seen: the valid rows, and the short gaps between them.
double observed_years(const Record& record);

/// The names and descriptions of some columns.
class Variables {
 public:
  /// Each list is empty, or has `count` entries. Throws InputError otherwise, and for a unit that
  /// is not positive.
  explicit Variables(std::size_t count, std::vector<std::string> names = {},
                     std::vector<Column> columns = {});

  std::size_t size() const { return columns_.size(); }
  const Column& operator[](std::size_t column) const { return columns_[column]; }
  const std::vector<Column>& columns() const { return columns_; }
  const std::vector<std::string>& names() const { return names_; }  ///< As they were given.
  std::string name(std::size_t column) const;                       ///< Or else "column 0".
  std::string quoted(std::size_t column) const;

  std::vector<std::size_t> of(Quantity quantity) const;
  /// The variable that makes a storm severe: Hs, or else the wind, or else the first.
  std::size_t main() const;

  struct Waves {
    std::size_t hs, period;
  };
  /// If there is just one of each.
  std::optional<Waves> waves() const;

 private:
  std::vector<std::string> names_;
  std::vector<Column> columns_;
};

/// The convention in which a column's directions are given, such as 0 to 360 degrees.
struct Turn {
  std::size_t column = 0;
  double size = 360, middle = 180;

  /// The same direction within half a turn of the middle. One that is already there does not move.
  double wrapped(double angle) const;
};

namespace detail {
struct SeriesData;
}

/// A record's rows without NaN, held column by column. Immutable, cheap to copy, and safe to use
/// from several threads.
class Series {
 public:
  /// Throws InputError for no valid row, an infinite value, or slots that do not rise.
  Series(const Record& record);

  const Record& record() const;
  const Variables& variables() const;
  std::size_t size() const { return record().values.rows; }
  Span<double> column(std::size_t column) const;
  Span<std::int64_t> slots() const { return record().slots; }
  double time_step() const { return record().time_step; }
  double least(std::size_t column) const;
  double largest(std::size_t column) const;
  /// The length in which return periods are counted, or 0 if the times are unknown.
  double years() const;
  /// The row of the record that this was made from.
  std::size_t source_row(std::size_t row) const;

  /// A row's own time step, and those of any short gap after it.
  std::int64_t steps_seen(std::size_t row) const;
  /// The series with its short gaps filled by linear interpolation, so that storms keep their
  /// length. A subset stays as it is.
  Series without_short_gaps() const;
  /// Other values at the same times, given column after column.
  Series with_values(std::vector<double> columns, const Variables& variables) const;

  const detail::SeriesData& data() const { return *data_; }

 private:
  std::shared_ptr<const detail::SeriesData> data_;
};

/// The deep-water steepness 2 pi Hs / (g T^2), for metres and seconds.
double wave_steepness(double hs, double period);

}  // namespace contourx

// What deserves doubt in a record or a result, as values. Nothing is printed or thrown.
#pragma once

#include <contourx/views.hpp>
#include <string>

namespace contourx {

struct Doubt {
  enum class Kind {
    fill_value,  ///< A column's extreme is a usual mark for missing data, far from its other
                 ///< values.
    outlier,     ///< A column's extreme lies farther from the others than they span.
    capped,      ///< The shape's upper bound holds in most directions, so levels may be too low.
    far_beyond,  ///< The return period is far beyond the record's length.
  };
  Kind kind;
  std::size_t column = 0;
  double value = 0;
  std::string message;  ///< With the remedy.
};

/// A return period of more than so many times the record's length is doubted.
inline constexpr double far_beyond_the_record = 10;

/// Whether a column's least or largest value looks like a fill value. NaN is passed over.
bool is_fill_value(double extreme, Span<double> values, bool is_direction = false);

/// Of the columns' values. Empty `names` number the columns.
std::vector<Doubt> doubts_of(MatrixView states, const std::vector<std::string>& names = {});

}  // namespace contourx

// What deserves doubt in a record or a result, as values. Nothing is printed or thrown.
#pragma once

#include <contourx/record.hpp>

namespace contourx {

struct Doubt {
  enum class Kind {
    fill_value,  ///< A column's extreme is a mark for missing data, far from its other values.
    outlier,     ///< A spike: one or two rows stand far above the rows before and after them.
    capped,      ///< The peaks clearly ask for a shape above its bound, so levels are too low.
    far_beyond,  ///< The return period is far beyond the record's length.

    // Of a record.
    negative,        ///< A quantity that cannot be negative is.
    zero_period,     ///< A wave period is 0.
    stepped,         ///< A period takes only a few values.
    too_steep,       ///< Some seas are steeper than any sea can be.
    wrong_unit,      ///< The values do not suit the column's unit.
    missing_season,  ///< The record covers the year unevenly.
    filtered,        ///< The record's gaps look like a selection by the weather.
    stray_times,     ///< A few rows lie more than a year from all others.

    // Of a fit.
    hollow,        ///< The states fill little of their convex hull in this space.
    poor_fit,      ///< The tail fits poorly in many directions.
    spread_steps,  ///< SPAR spread a stepped column over its bins.
    rescaled_far,  ///< Resampled blocks were stretched far.
    few_states,    ///< A histogram has too few states, or too few cells, to reach so far.
    few_samples,   ///< Few samples lie beyond the contour, so it scatters between seeds.
    unsettled,     ///< A density's level did not settle, or the density is not normalised.
    beyond_grid,   ///< The contour leaves the caller's own grid.

    // Of a contour's review.
    storms_beyond,   ///< Too many of the record's storms exceed the contour.
    farthest_storm,  ///< One storm lies far beyond it.
    reach,           ///< It reaches far beyond the record.
    below_range,     ///< It reaches negative values of a quantity that has none.
    above_range,     ///< It reaches values beyond anything that has been measured.
    breaking,        ///< It holds seas that are steeper than a breaking wave.

    // Of design conditions.
    undetermined,  ///< A return value's interval is too wide to design to.
    bridged,       ///< A convex contour spans the hollow between swell and storm.

    // Of populations.
    mixed,       ///< The largest storms stand apart, as if they were of another population.
    few_storms,  ///< In a subset, a population has too few storms for a tail of its own.
  };
  Kind kind;
  std::size_t column = 0;
  double value = 0;
  std::string message;  ///< The finding, and then the remedy.

  std::string finding = {};  ///< For callers that word a remedy of their own.
  double limit = 0;          ///< What the value was set against, where there is such a figure.
  std::string hint = {};  ///< For `hollow`, the name of a better formula, whose share is `limit`.
                          ///< For states beyond a contour, "calm" if they are milder than usual.
  /// For a fault: its rows of the record, worst first, and the columns to set to NaN there.
  std::vector<std::size_t> rows = {}, columns = {};
};

/// As it is spelled above, such as "fill_value".
const char* name_of(Doubt::Kind kind);
inline constexpr std::size_t doubt_kinds = static_cast<std::size_t>(Doubt::Kind::few_storms) + 1;

/// A return period of more than so many times the record's length is doubted.
inline constexpr double far_beyond_the_record = 10;
std::optional<Doubt> far_beyond(double return_period, double years);

/// The doubt that a return value's 90% interval is too wide, beside its height above the median.
std::optional<Doubt> undetermined(const std::string& name, double return_period, double median,
                                  double value, double lower, double upper);

/// Whether a column's least or largest value looks like a fill value. NaN is passed over.
bool is_fill_value(double extreme, Span<double> values, bool is_direction = false);

/// Everything that looks wrong in a record: its value_doubts and, unless it is a subset, its faults
/// and its time_doubts. A series is judged once, however many models are fitted to it.
const std::vector<Doubt>& record_doubts(const Series& series);

/// Sound records reach about 0.09 in significant steepness, and a single wave breaks at 1/7.
inline constexpr double steepest_sea = 0.12;

/// Fill values, negative values, and periods that are zero or take only a few steps.
std::vector<Doubt> value_doubts(const Series& series);

/// Spikes, and seas too steep to stand, in the described columns. Here each column may have gaps of
/// its own, and slots may repeat.
std::vector<Doubt> faults_of(const Record& record);

/// Missing seasons, gaps that look like a filter, and stray times.
std::vector<Doubt> time_doubts(const Series& series);

/// The fill values and spikes of hourly columns of which nothing is known. Empty `names` number the
/// columns.
std::vector<Doubt> doubts_of(MatrixView states, const std::vector<std::string>& names = {});

/// The trend of a column's yearly means or maxima. Every method assumes that there is none.
struct Drift {
  std::size_t column = 0;
  bool of_maxima = false;
  std::size_t years = 0;
  double per_decade = 0;  ///< The slope of Sen (1968).
  double mean = 0;        ///< Of the yearly values.
  double p_value = 1;     ///< Of the Mann-Kendall test.
};

/// Over the calendar years that are nearly whole, if there are at least eight. Angles are left out.
std::vector<Drift> drifts_of(const Series& series);

/// Spreads values that take only a few steps evenly over each step's bin, on a logarithmic scale.
/// Bins part halfway between neighbouring values, and are no wider than the steps nearby, so that
/// one that never occurs stays empty. `shares` say how far through its bin each value goes.
/// Throws InputError for a value that is not positive, or fewer than two different ones.
std::vector<double> spread_over_bins(Span<double> values, Span<double> shares);

}  // namespace contourx

// Changes of variables in which a cloud of states is more nearly convex. Each block turns one or
// two physical columns into as many working ones, in the same places.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/record.hpp>
#include <optional>

namespace contourx {

enum class Formula {
  linear,      ///< x.
  sqrt,        ///< sqrt(x).
  components,  ///< A magnitude m and a direction a give m cos a and m sin a.
  wind_wave,   ///< Hs and a misalignment a give sqrt(Hs) cos a and sqrt(Hs) sin a.
  steepness,   ///< Hs and a period T give Hs and 2 pi Hs / (g T^2).
  product,     ///< Hs and a period T give Hs and Hs T.
  wind_curve,  ///< A wind speed U and Hs give U and (sqrt(Hs) - median(U)) / spread(U).
};

/// Such as "sqrt" or "wind-wave".
const char* name_of(Formula formula);

/// How the square root of Hs follows the wind, at even steps of the wind from 0. Hs grows as the
/// wind squared, so in the plain variables a convex contour bridges the hollow between swell and
/// storm. Beyond the last step the median goes straight on, and the spread stays.
struct WindCurve {
  double step = 0;
  std::vector<double> medians, spreads;

  /// Rows with NaN are passed over. Throws InputError for too few states, or a negative wind.
  static WindCurve fit(Span<double> winds, Span<double> heights);
  double median_at(double wind) const;
  double spread_at(double wind) const;
};

struct SpaceBlock {
  Formula formula = Formula::linear;
  std::size_t first = 0,
              second = 0;  ///< Its columns. A formula of one variable ignores the second.
  double scale = 1;    ///< Turns a direction into degrees, or corrects a steepness for its units.
  double seam = -180;  ///< The lowest direction that is given back, in degrees.
  bool mirrored =
      false;  ///< The direction is folded to 0-180, and the sea is its own mirror image.
  std::optional<double> floors[2] = {};  ///< Working values below these have no inverse.
  WindCurve curve = {};                  ///< For Formula::wind_curve.

  std::size_t size() const {
    return formula == Formula::linear || formula == Formula::sqrt ? 1 : 2;
  }
  bool polar() const { return formula == Formula::components || formula == Formula::wind_wave; }
  /// In place. A state with no value in the other variables gives NaN.
  void forward(double& a, double& b) const;
  void inverse(double& a, double& b) const;
  /// With the seam, the floors and any fold that these states show. Only a misalignment is
  /// mirrored, which wind_wave always is. Throws InputError for a direction beyond 360 degrees.
  SpaceBlock adapted_to(MatrixView states, bool misalignment = false) const;
  /// The same, and with the scale and the misalignment that the series' columns state.
  SpaceBlock adapted_to_series(const Series& series) const;
};

/// Your own change of some columns. Each function takes and gives a row for each state.
struct CustomBlock {
  std::vector<std::size_t> columns;
  std::vector<std::string> names;  ///< Of the working variables.
  std::function<Matrix(MatrixView)> forward, inverse;
};

class Space {
 public:
  /// Columns in no block stay as they are. Throws InputError for one that is used twice.
  explicit Space(std::size_t dimensions, const std::vector<SpaceBlock>& blocks = {},
                 std::vector<CustomBlock> custom = {});
  /// Each block needs only its formula and columns. The rest follows from the series.
  static Space adapted_to(const Series& series, std::vector<SpaceBlock> blocks);

  std::size_t dimensions() const { return block_of_.size(); }
  const std::vector<SpaceBlock>& blocks() const { return blocks_; }
  /// It is a linear block for a column that is custom.
  const SpaceBlock& block_of(std::size_t column) const;
  bool is_custom(std::size_t column) const;
  /// The columns that change together with this one, itself among them.
  std::vector<std::size_t> partners(std::size_t column) const;
  bool is_linear(std::size_t column) const;
  bool is_linear() const;
  /// The working column that a folded misalignment never makes negative.
  std::optional<std::size_t> transverse() const;

  /// The names of the working variables, such as "sqrt(Hs)". A changed one has no description.
  Variables working_variables(const Variables& physical) const;
  /// The series in the working variables. Throws InputError for a state that has no value there.
  Series working_series(const Series& series, const Execution& execution = {}) const;

  Matrix forward(MatrixView states, const Execution& execution = {}) const;
  Matrix inverse(MatrixView working, const Execution& execution = {}) const;
  /// One state, in place.
  void forward(double* state) const;
  void inverse(double* state) const;
  /// Writes the result column after column.
  void convert(MatrixView states, bool forwards, double* columns,
               const Execution& execution = {}) const;

 private:
  void convert_custom(double* columns, std::size_t rows, bool forwards) const;

  std::vector<SpaceBlock> blocks_;
  std::vector<CustomBlock> custom_;
  std::vector<std::size_t> block_of_;
};

/// Half-spaces normal . x <= offset, in the working variables' own units.
struct Planes {
  Matrix normals;
  std::vector<double> offsets;

  void add(Span<double> normal, double offset);
};

/// Physical ends for one column, or for the steepness of Hs and a period. An end may be infinite.
struct Limit {
  std::size_t column = 0;
  double low = 0, high = 0;
  std::optional<std::size_t> period = {};  ///< With it, `high` is the greatest steepness.
  double turn = 0;  ///< For a sector of directions: a whole turn, in their unit.

  /// Positive where the limit is broken. `other` is the period, if there is one.
  double excess(double value, double other = 0) const;
  /// Nothing where the limit is not convex in this space.
  std::optional<Planes> planes(const Space& space) const;
};

}  // namespace contourx

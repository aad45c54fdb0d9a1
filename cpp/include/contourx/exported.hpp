// A contour that Python exported with contourx.export.
//
// The file is UTF-8 text, of words and numbers in this order. Normalised coordinates are
// (x - center) / spread, where x holds the variables of the space.
//
// - `contourx-export 2`: The format's version. Version 1, which lacks `units`, `turns` and
//   `doubts`, is still read.
// - `variables D`: Then D lines, each with a name.
// - `units`: Then D lines, each with a unit or empty.
// - `turns K`: Then K directions: the column from 0, the size of a whole turn, and the middle of
//   the contour's own turn. A state's direction is moved to within half a turn of that.
// - `doubts K`: Then K lines, each with a kind, a column, a value and the message.
// - `blocks K`: Then K changes of variables: the formula, its two columns from 0, its scale for
//   units, its lowest direction, and 1 if that is folded. `wind-curve` adds `knots N`, its step, N
//   medians and N spreads.
// - `center`, `spread`: D numbers each.
// - `contours C`: Then C contours. The first is the one asked for, and any others have rising
//   return periods.
// - `years T planes N`: A contour as N rows of a normal and an offset. A state is inside if normal
//   · normalised state ≤ offset in every row.
// - `years T edges N`: A contour as N edges x₀ y₀ x₁ y₁ of its rings, in normalised coordinates.
// - `tails N knots K years Y block B`: N rows of a direction, its exceedances in Y years,
//   threshold, scale and shape, and the K values of a predictive tail's curve. B is a block's
//   years, or 0.
// - `end`: The last word.
#pragma once

#include <contourx/contour.hpp>
#include <contourx/direct_iform.hpp>
#include <iosfwd>

namespace contourx {

/// Immutable, and safe to use from several threads. States are in the variables' own units,
/// and a direction may be given in any turn.
class ExportedContour {
 public:
  /// Throws InputError, naming the cause, for a file that is missing, damaged or of a later format.
  static ExportedContour read(const std::string& path);
  explicit ExportedContour(std::istream& text);

  const std::vector<std::string>& names() const { return names_; }
  /// As they were written, such as "m". One that is not known is empty, as all are in format 1.
  const std::vector<std::string>& units() const { return units_; }
  /// Those that Python warned of, about the record, the fit and this contour.
  const std::vector<Doubt>& doubts() const { return doubts_; }
  double return_period() const { return outlines_.front().return_period; }
  /// The contour with its design conditions, if it is convex in its space.
  std::optional<Contour> convex() const;

  bool contains(Span<double> state) const;
  /// In years. It is 0 for a state too common to rate, and infinite beyond the file's reach.
  /// Throws InputError if the file holds one contour only.
  double return_period_of(Span<double> state) const;

 private:
  struct Outline {
    double return_period;
    std::optional<Polytope> body;
    Matrix edges;  // Of rings, in normalised units.
  };
  double excess(const Outline& outline, const double* working) const;
  void check(Span<double> state) const;

  std::vector<std::string> names_, units_;
  std::vector<Turn> turns_;
  std::vector<Doubt> doubts_;
  Space space_{0};
  std::vector<Outline> outlines_;
  DirectIform tails_;
};

}  // namespace contourx

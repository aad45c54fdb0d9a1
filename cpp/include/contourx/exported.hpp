// A contour that Python exported with contourx.export. docs/embedding.md describes the file.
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

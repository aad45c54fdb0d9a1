// A convex body held as its half-spaces, normal . (x - center) / spread <= offset.
// A center and spread near the body's own keep the arithmetic accurate in any units.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>
#include <memory>

namespace contourx {

namespace detail {
class PlaneIndex;
}

struct Ball {
  std::vector<double> center;
  double radius = 0;
};

/// Immutable, cheap to copy, and safe to use from several threads.
/// Only vertices() grows steeply with the dimension.
class Polytope {
 public:
  /// One row of `normals` for each offset. Both are rescaled so that normals have unit length.
  /// Throws InputError for a zero normal or a value that is not finite.
  /// An empty center is the origin, and an empty spread is all ones.
  Polytope(MatrixView normals, Span<double> offsets, std::vector<double> center = {},
           std::vector<double> spread = {});

  std::size_t dimensions() const;
  const Matrix& normals() const;
  const std::vector<double>& offsets() const;
  const std::vector<double>& center() const { return center_; }
  const std::vector<double>& spread() const { return spread_; }

  /// The most by which a plane is exceeded, in spreads: negative inside. NaN gives NaN.
  double excess(Span<double> point) const;
  std::vector<double> excess(MatrixView points, const Execution& execution = {}) const;

  /// Whether the point is inside, or on the boundary to within rounding.
  bool contains(Span<double> point) const;
  std::vector<char> contains(MatrixView points, const Execution& execution = {}) const;

  /// A point of the body with the largest direction . x, by linear programming.
  /// Throws InputError if the body is empty or has no end that way.
  std::vector<double> farthest(Span<double> direction) const;
  Matrix farthest(MatrixView directions, const Execution& execution = {}) const;

  /// Whether the normals enclose a region, whatever the offsets.
  bool bounded() const;

  /// The largest ball inside a bounded body. The radius is in spreads, and negative if the body is
  /// empty.
  Ball inscribed_ball() const;

  /// The corners; in two dimensions, anticlockwise. This is the Voronoi cell of Hafver et al.
  /// (2022), built with exact predicates and then verified against the planes.
  /// Throws InputError if the body is unbounded, empty or has too many corners to hold, and
  /// FitError if verification fails.
  Matrix vertices(const Execution& execution = {}) const;

 private:
  double excess_above(Span<double> point, double floor) const;
  void denormalise(double* point) const;

  std::shared_ptr<const detail::PlaneIndex> planes_;
  std::vector<double> center_, spread_;
};

}  // namespace contourx

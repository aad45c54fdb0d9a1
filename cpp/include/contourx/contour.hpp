// A contour that is convex in a space, seen in the physical variables; and its design conditions.
#pragma once

#include <contourx/sections.hpp>

namespace contourx {

/// Immutable, and safe to use from several threads.
class Contour {
 public:
  /// The body is in the space's working variables, and is taken as it is. `turns` are for the
  /// directions that the space leaves as they are, so that a state may give them in any turn.
  Contour(Polytope body, Space space, std::vector<Turn> turns = {});

  /// The body, cut where the space has no inverse. A severe state is seldom aligned exactly, so the
  /// planes that face a mirrored fold would cut off aligned seas. They are left out.
  static Contour enclosing(const Polytope& body, const Space& space, std::vector<Turn> turns = {});

  const Polytope& body() const { return body_; }
  const Space& space() const { return space_; }

  /// Throws InputError if the limit is not convex in this space, or leaves nothing.
  Contour limited(const Limit& limit) const;

  bool contains(Span<double> state) const;
  /// The body's corners, as physical states.
  Matrix vertices(const Execution& execution = {}) const;

  /// Whether `upper` can be found. It cannot for a direction, nor where a magnitude is given
  /// without its direction, since that slice is not convex.
  bool has_upper(std::size_t variable, const std::vector<std::size_t>& given) const;
  /// A variable's largest value where others are fixed, or NaN if the contour has no such state.
  double upper(std::size_t variable, const Fixed& fixed = {}) const;
  /// The same for each row of values of the `given` columns.
  std::vector<double> upper(std::size_t variable, const std::vector<std::size_t>& given,
                            MatrixView values, const Execution& execution = {}) const;

  /// The state on the contour with the largest response.
  std::vector<double> worst_state(const std::function<double(const double* state)>& response,
                                  const Execution& execution = {}) const;

 private:
  Polytope body_;
  Space space_;
  std::vector<Turn> turns_;
};

/// The body, cut at the space's floors, with every plane that it had.
Polytope within_floors(const Polytope& body, const Space& space);

}  // namespace contourx

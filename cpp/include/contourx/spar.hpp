// The SPAR model of two variables (Mackay, Murphy-Barltrop and Jonathan, 2024). In centred, scaled
// polar coordinates, the radius has a generalised Pareto tail at every angle. Its threshold, scale
// and shape are cyclic cubic splines. Angles are in radians, from column 0 towards column 1.
#pragma once

#include <array>
#include <contourx/gp.hpp>
#include <limits>
#include <memory>
#include <optional>

namespace contourx {

using Pair = std::array<double, 2>;

struct PolarFrame {
  Pair center{}, spread{1, 1};
  bool l1 = false;  ///< Whether the radius is |x| + |y|, and not the hypotenuse.

  /// The angle and the radius.
  Pair polar(Pair state) const;
  Pair state(double angle, double radius) const;
};

struct SparOptions {
  double exceedance = 0.3;  ///< The share of the states beyond the threshold at each angle.
  double bandwidth = 0.02;  ///< Of the angle's von Mises kernel, in radians squared.
  std::array<std::size_t, 3> knots{35, 35,
                                   12};  ///< Of the threshold, scale and shape. 1 is a constant.
  /// On the roughness of the same three. By default they follow the record's size.
  std::optional<std::array<double, 3>> penalties = {};
  ShapeBounds shape_bounds;         ///< The shape also stays above -0.95.
  std::optional<Pair> origin = {};  ///< By default, the mean.
  bool l1 = false;
  /// The least value of each variable. A tail that meets one is cut off there, and rescaled.
  Pair floors{-std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
  // For SparModel, which knows what the columns are.
  std::array<bool, 2> unbounded = {};  ///< No floor, even where the column would get one at zero.
  bool median_origin = false;          ///< Without an origin, the median in place of the mean.
};

struct SparCurves {
  std::array<std::vector<double>, 3> splines;  ///< Of the log threshold, log scale and shape.
  std::vector<double> angle_density;           ///< At 1,440 equal steps from angle 0.
};

/// The tail along one ray.
struct RadialTail {
  double threshold, scale, shape;
  double room;  ///< The radius at which the ray meets a floor, or a vast one.
};

struct Spar {
  double exceedance = 0, bandwidth = 0;
  std::array<double, 3> penalties{};
  ShapeBounds shape_bounds;
  Pair floors{};
  PolarFrame frame;
  std::array<std::vector<double>, 3> knots;
  SparCurves curves;

  /// Of the states as they are; SparModel adds the floors and the doubts of a record.
  /// Rows with NaN are passed over. Throws InputError for too few rows, or an origin that the
  /// states do not surround, and FitError if the fit does not converge.
  static Spar fit(MatrixView states, const SparOptions& options = {});

  std::vector<RadialTail> tails(Span<double> angles) const;
  /// The radius that the states on that ray exceed with a probability of at most `exceedance`.
  double radius(const RadialTail& tail, double probability) const;
  /// States at even angles, on the contour that has the probability outside it in all.
  Matrix contour(double probability, std::size_t points = 720) const;
};

/// A fit's states in polar form, to be fitted again under any weights, as a bootstrap needs.
/// Safe to use from several threads.
class SparRefitter {
 public:
  SparRefitter(const Spar& fit, MatrixView states);
  /// With a weight for each row that has no NaN.
  SparCurves refit(Span<double> weights) const;

 private:
  friend struct Spar;
  struct Estimator;
  std::shared_ptr<const Estimator> estimator_;
};

}  // namespace contourx

// SPAR of a record: with its physical floors, its doubts and its bootstrap, and as a joint
// distribution of the states beyond its threshold. Python's SPAR holds one of these.
#pragma once

#include <contourx/bootstrap.hpp>
#include <contourx/joint_distribution.hpp>
#include <contourx/review.hpp>
#include <contourx/spar.hpp>

namespace contourx {

/// The states within a radius that depends on the angle.
struct RadialRegion {
  PolarFrame frame;
  std::vector<double> radii;  ///< At equal steps from angle 0.

  /// The radius less the region's: negative inside.
  std::vector<double> level(MatrixView states) const;
};

/// Immutable, and safe to use from several threads. Angles are in radians.
class SparModel : public JointDistribution {
 public:
  /// A column with no floor in the options gets zero, if it is described as a quantity that cannot
  /// be negative, or if it never is. A column that takes only a few steps is first spread over its
  /// bins, or the tail would leap from one angle to the next. Throws as Spar::fit does, and
  /// InputError for a direction.
  explicit SparModel(const Series& series, const SparOptions& options = {});
  /// From the fit that this series once gave.
  static SparModel restored(const Series& series, Spar fit);

  const Spar& fit() const { return fit_; }
  const Series& series() const { return evidence_.series(); }  ///< With any steps spread.
  const Evidence& evidence() const { return evidence_; }
  const std::vector<Doubt>& fit_doubts() const { return doubts_; }  ///< Of the record and the fit.

  /// States at even angles, on the contour outside which one falls once in the return period.
  Matrix contour(double return_period) const;
  /// Of the record, the fit and this contour.
  std::vector<Doubt> doubts(double return_period) const;

  /// The radius that the states at an angle exceed with a probability, for each pair of them.
  std::vector<double> radii(Span<double> angles, Span<double> probabilities) const;
  /// The angles at which a contour is drawn.
  static std::vector<double> contour_angles();
  /// The region of these radii at those angles. Where it nearly reaches a floor it is put on it, so
  /// that calms which were recorded as 0 lie inside.
  RadialRegion region(std::vector<double> radii) const;
  Matrix boundary(const RadialRegion& region) const;

  double angle_density(double angle) const;
  /// Of a state within a box, whose rows are its lower and upper ends. Throws InputError unless the
  /// box lies wholly beyond the threshold.
  double probability(MatrixView box) const;

  /// Refits to records of resampled blocks. Quantiles of the refits as they come lie too low, so
  /// they give only the spread and the bias, and are placed around the corrected fit.
  std::vector<SparCurves> bootstrap(const BootstrapOptions& options = {200, 0, 96},
                                    const Execution& execution = {}) const;
  /// The same model with one replicate's curves.
  SparModel with_curves(SparCurves curves) const;

  std::size_t dimensions() const override { return 2; }
  std::vector<double> density(MatrixView states) const override;  ///< 0 within the threshold.
  Matrix from_normal(MatrixView normal) const override;  ///< Throws, since it needs the body.
  Matrix draw(MatrixView normal) const override;
  std::vector<Doubt> doubts_at(double probability) const override;
  double modelled_share() const override { return fit_.exceedance; }
  std::vector<char> in_body(MatrixView states) const override;
  void check_density(double density) const override;
  Matrix outer(double probability, MatrixView uniform) const override;
  Matrix inner_edge(double probability) const override;

 private:
  SparModel(const Series& series, Spar fit, std::vector<Doubt> doubts);
  static SparModel fitted(const Series& series, SparOptions options);
  Matrix states_at(Span<double> angles, Span<double> radii) const;
  double density_at(double angle, double radius, const RadialTail& tail) const;

  Spar fit_;
  Evidence evidence_;
  std::vector<Doubt> doubts_;
};

}  // namespace contourx

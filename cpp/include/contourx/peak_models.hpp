// Joint models of the peaks of a record's blocks (Mackay and Jonathan, 2020). Dependence is
// modelled on standard Laplace margins, where a value is called its score.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/gp.hpp>
#include <contourx/random.hpp>
#include <optional>

namespace contourx {

struct Excesses {
  double threshold = 0;
  std::vector<double> values;

  /// Over the quantile with this share above it. Throws InputError if they are fewer than 10.
  static Excesses of(Span<double> peaks, double exceedance);
};

/// A kernel density of the logarithm below the threshold, and a generalised Pareto tail above.
struct PeakMargin {
  double threshold = 0, exceedance = 0, scale = 0, shape = 0;
  std::vector<double> values, below;  ///< The body's distribution function, at rising values.

  /// Throws InputError for a peak at or below zero.
  static PeakMargin fit(Span<double> peaks, double exceedance = 0.3,
                        ShapeBounds bounds = {-0.5, 0});

  double beyond(double value) const;       ///< The probability of exceeding it.
  double level(double probability) const;  ///< The inverse of beyond.
  double score(double value) const;        ///< Beyond an end point it is 30 or -30.
  double from_score(double score) const;
};

/// Each column's scores.
Matrix scores_of(const std::vector<PeakMargin>& margins, MatrixView peaks);

/// y = alpha x + x^beta z, for scores x above the threshold (Heffernan and Tawn, 2004).
struct ConditionalExtremes {
  std::vector<double> alpha, beta;  ///< One for each y.
  double threshold = 0;
  Matrix residuals;  ///< Each row's z stay together.

  /// Maximum likelihood as if z were normal. Rows that are not finite are passed over.
  static ConditionalExtremes fit(Span<double> x, MatrixView y, double exceedance = 0.35);
  /// A row of y for each x, with residuals from their kernel density.
  Matrix sample(Span<double> x, Random& random) const;
};

struct PiecewiseOptions {
  std::size_t nodes = 6;
  std::optional<std::pair<double, double>> limits =
      {};  ///< By default, the 3% and 97% quantiles of x.
  double exceedance = 0.3;
  /// On the scale's roughness. The one that predicts best in repeated cross-validation is used.
  std::vector<double> penalties = {1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100, 1000};
  std::size_t folds = 10, repeats = 10;
  ShapeBounds shape_bounds{-0.5, 0};
};

/// A GP tail of y whose threshold and scale are linear in x between equally spaced nodes.
struct PiecewiseGp {
  std::vector<double> nodes, thresholds, scales;
  double shape = 0, exceedance = 0, penalty = 0;
  Matrix scores;  ///< The held-out negative log-likelihood, as (repeat, penalty).
  std::vector<double> penalties = {};  ///< Those that were tried.

  static PiecewiseGp fit(Span<double> x, Span<double> y, const PiecewiseOptions& options,
                         Random& random, const Execution& execution = {});
  /// The y that is exceeded with this probability at x.
  double level(double probability, double x) const;
};

struct DrawnPeaks {
  Matrix peaks, scores;
};

/// A kernel density where no variable is large, and a conditional model for each that is. Where
/// several are large their models are blended: by the angle for two variables (eq. 5), and by each
/// one's share of the excess for more. That bends the margins a little, so they are mapped back.
struct BlendedPeaks {
  std::vector<PeakMargin> margins;
  std::vector<ConditionalExtremes> conditionals;
  Matrix normal_scores;
  double body_rate = 1;
  Matrix pilot_quantiles;  ///< Of the blend's margins, as (variable, level).

  static BlendedPeaks fit(MatrixView peaks, std::vector<PeakMargin> margins, double exceedance,
                          Random& random);
  DrawnPeaks draw(std::size_t n, Random& random) const;
};

/// Peak Hs given peak wind (section 4). A kernel density gives the body, the piecewise-linear model
/// the upper tail at middling winds, and the conditional model everything at high winds.
struct WindWavePeaks {
  std::vector<PeakMargin> margins;
  std::size_t wind_column = 0;
  PiecewiseGp piecewise;
  ConditionalExtremes conditional;
  Matrix normal_scores;  ///< Wind and Hs, in order of wind.

  static WindWavePeaks fit(MatrixView peaks, std::vector<PeakMargin> margins,
                           std::size_t wind_column, double exceedance, PiecewiseGp piecewise);
  DrawnPeaks draw(std::size_t n, Random& random) const;
};

}  // namespace contourx

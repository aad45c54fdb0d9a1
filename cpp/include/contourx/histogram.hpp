// A joint distribution that is uniform within each cell of a grid. Each variable is conditional on
// those before it.
#pragma once

#include <contourx/joint_distribution.hpp>

namespace contourx {

namespace detail {
struct HistogramData;
}

/// Immutable, cheap to copy, and safe to use from several threads.
class Histogram : public JointDistribution {
 public:
  /// `counts` is row-major. Whole numbers are a sample, whose size limits how rare a contour can
  /// be, and any others are exact probabilities. Throws InputError for a negative count, or edges
  /// that do not rise.
  Histogram(std::vector<double> counts, Axes edges);
  /// Any distribution's density on a fine grid, which gives it a Rosenblatt transformation and
  /// margins. It needs only the distribution's density and box.
  static Histogram of(const JointDistribution& distribution);

  const std::vector<double>& counts() const;
  const Axes& edges() const;
  /// The size of the sample, or nothing for exact probabilities.
  std::optional<double> states() const;
  Histogram marginal(std::size_t column) const;

  std::size_t dimensions() const override { return edges().size(); }
  std::vector<double> density(MatrixView states) const override;
  Matrix from_normal(MatrixView normal) const override;
  Matrix to_normal(MatrixView states) const;
  std::vector<Doubt> doubts_at(double probability) const override;

  /// The first variable's probability below a value, or above it. Both keep their digits.
  double share(double value, bool above) const;
  /// The inverse of share.
  double quantile(double probability, bool above) const;

  /// The density as a continuous function, for lines of equal density. A sample's counts are
  /// blurred over about a cell, since single counts would scatter the line.
  std::vector<double> smooth_density(MatrixView states) const;
  /// With room for the blur at each end.
  Axes smooth_edges() const;

 private:
  std::shared_ptr<const detail::HistogramData> data_;
};

/// The usual number of cells along each axis of a histogram.
std::size_t usual_cells(std::size_t dimensions);
inline constexpr std::size_t max_histogram_cells = 50'000'000;

}  // namespace contourx

// Any joint distribution of sea states. Implement three members, and every contour of
// model_contours.hpp can be drawn. Python's models implement this too.
#pragma once

#include <contourx/density_grid.hpp>
#include <contourx/doubts.hpp>

namespace contourx {

/// The values along each axis of a grid.
using Axes = std::vector<std::vector<double>>;

/// Its members take batches, with a point in each row, and are called from the calling thread only.
class JointDistribution {
 public:
  virtual ~JointDistribution() = default;

  virtual std::size_t dimensions() const = 0;
  virtual std::vector<double> density(MatrixView states) const = 0;
  /// The inverse Rosenblatt transformation: the states at points of standard normal space.
  virtual Matrix from_normal(MatrixView normal) const = 0;

  // The rest follows from those. Override a member only where you know better.

  /// The column that the Rosenblatt transformation starts from.
  virtual std::size_t first() const { return 0; }
  /// The density on a grid. A chain of conditional distributions can give far fewer values.
  virtual DensitySlab density_on(const Axes& axes) const;
  /// Any map from standard normal points to states with this distribution.
  virtual Matrix draw(MatrixView normal) const { return from_normal(normal); }
  /// Two rows of lower and upper ends, which leave less than this probability outside.
  virtual Matrix box(double probability) const;
  /// What to doubt of a contour with this probability. It throws InputError if there is none.
  virtual std::vector<Doubt> doubts_at(double) const { return {}; }

  // For a model of the tails alone, such as SPAR.

  virtual double modelled_share() const { return 1; }
  /// Whether each state lies where the model says nothing.
  virtual std::vector<char> in_body(MatrixView states) const {
    return std::vector<char>(states.rows);
  }
  /// Throws InputError if a line of this density would cross that body.
  virtual void check_density(double) const {}
  /// States of an outer shell that holds this probability, from dimensions() + 1 uniform columns.
  /// The first is the share of the shell that lies farther out, so 1 is its inner edge.
  virtual Matrix outer(double probability, MatrixView uniform) const;
  virtual Matrix inner_edge(double probability) const;
};

/// n states that are spread evenly by probability.
Matrix typical_states(const JointDistribution& distribution, std::size_t n = 2000);

struct WeightedStates {
  Matrix states;
  std::vector<double> weights;  ///< Probabilities.
};

/// For integrals that reach far into the tails. The states take even steps in the logarithm of the
/// probability beyond them, down to `least`.
WeightedStates weighted_states(const JointDistribution& distribution, double least, std::size_t n);

/// For the mean of a function of standard normal variables, tails included.
WeightedStates normal_quadrature(std::size_t dimensions);

/// JointDistribution::box from the density alone. Each side of `bulk` is widened until its outer
/// eighth is negligible, so `bulk` must overlap every separate region of probability. Throws
/// FitError if the tails are too heavy.
Matrix box_around(const JointDistribution& distribution, MatrixView bulk, double probability);

}  // namespace contourx

// The contours of any joint distribution. `probability` is that of one sea state, as
// exceedance_probability gives it. review.hpp sets the result against physics and a record.
// Each function throws InputError for a probability that the distribution cannot reach.
#pragma once

#include <array>
#include <contourx/contour.hpp>
#include <contourx/joint_distribution.hpp>
#include <contourx/random.hpp>

namespace contourx {

/// For a return period in years and states of so many hours. `share` is that of a subset's time.
double exceedance_probability(double return_period, double state_duration, double share = 1);

/// Intervals' ends in one dimension, anticlockwise rings in two, surfaces in three, and points
/// beyond.
struct Boundary {
  Matrix vertices;
  std::vector<std::size_t> sizes = {};  ///< Each separate part's number of vertices, largest first.
  std::vector<std::int32_t> triangles = {};  ///< Triples of vertices, for a traced surface.
  bool closed = true;                        ///< False for a curve with two ends.
};

struct ModelContour {
  Boundary boundary;
  std::vector<Doubt> doubts = {};
  double beta = 0;                      ///< For a sphere of normal space, its radius.
  std::array<double, 2> angles = {};    ///< For an arc of one, its ends in radians.
  double density = 0;                   ///< For a line of constant density.
  std::vector<std::size_t> cells = {};  ///< Of the grid on which that was traced.
  std::size_t samples = 0;              ///< For a contour that was estimated from a sample.
};

/// IFORM (Winterstein et al., 1993): the probability lies beyond each tangent plane of a sphere in
/// normal space. 0 points takes 1,440 in two dimensions, 5,000 in three, and otherwise 20,000.
ModelContour iform(const JointDistribution& distribution, double probability,
                   std::size_t points = 0);

/// ISORM (Chai and Leira, 2018): the probability lies anywhere outside that sphere.
ModelContour isorm(const JointDistribution& distribution, double probability,
                   std::size_t points = 0);

/// The upper arc over a range of the first of two variables, with the whole probability beyond it
/// (Dimitrov, 2020). The range is given in standard normal values.
ModelContour inverse_directional_simulation(const JointDistribution& distribution,
                                            double probability, std::array<double, 2> normal_range,
                                            std::size_t points = 361);

/// Only an outer shell is sampled, where all the exceedances lie. It starts half a standard
/// deviation inside IFORM's sphere, and is deepened until the result encloses its inner edge.
struct Sampling {
  std::size_t samples = 0;   ///< 0 takes enough to put some hundreds beyond the contour.
  MatrixView states = {};    ///< Your own sample of whole states, in place of the shell.
  Random* random = nullptr;  ///< It shifts the shell's even points. Null is as Python's seed 0.
};

struct DirectSamplingOptions {
  Sampling sampling = {};
  /// Of the lattice of directions. Two variables get four times as many, evenly spaced. 0 is usual.
  std::size_t resolution = 0;
  MatrixView directions = {};  ///< Your own, in the working variables' units.
  /// In which the contour is convex. Adapt it to typical_states.
  std::optional<Space> space = {};
};

struct SampledContour {
  Polytope body;  ///< In the working variables.
  Space space;
  std::size_t samples;
  std::vector<Doubt> doubts;

  Contour contour() const { return Contour::enclosing(body, space); }
};

/// The convex contour with the probability beyond each of its planes (Huseby et al., 2013).
SampledContour direct_sampling(const JointDistribution& distribution, double probability,
                               const DirectSamplingOptions& options = {},
                               const Execution& execution = {});

/// The side of two variables' joint exceedance that is meant (Haselsteiner, 2022, appendix A.1).
struct JointExceedance {
  bool both = true;                   ///< AND, or else OR.
  std::array<double, 2> signs{1, 1};  ///< -1 for a variable that is exceeded in its lower tail.

  /// Positive beyond a contour's vertices.
  std::vector<double> level(MatrixView vertices, MatrixView states) const;
};

/// The open curve of states whose joint exceedance has the probability.
ModelContour exceedance_curve(const JointDistribution& distribution, double probability,
                              const JointExceedance& exceedance = {},
                              const Sampling& sampling = {});

/// States that cannot cause failure. They join the region, and do not count as exceedances.
struct MildRegion {
  std::vector<Limit> ranges = {};  ///< A mild state is within all of them.
  std::function<std::vector<char>(MatrixView states)> test = {};
};

/// One axis of your own grid. What is left out is chosen as usual.
struct GridChoice {
  std::optional<double> lower = {}, upper = {}, cell_size = {};
  std::optional<std::size_t> cells = {};
};

struct DensityOptions {
  /// One for each variable. Without them the limits come from the distribution, and the cells are
  /// refined until the contour's density settles.
  std::vector<GridChoice> grid = {};
  MildRegion mild = {};
};

/// The smallest region with the probability outside it (Haselsteiner et al., 2017).
ModelContour highest_density(const JointDistribution& distribution, double probability,
                             const DensityOptions& options = {}, const Execution& execution = {});

/// NORSOK's contour: the line of constant density through the first variable's return value and the
/// other variables' means there.
ModelContour constant_density(const JointDistribution& distribution, double probability,
                              const Execution& execution = {});

/// The line on which the density has this value.
ModelContour isodensity(const JointDistribution& distribution, double density,
                        const Execution& execution = {});

/// log(density / the distribution's), which is negative inside such a line, and for a mild state.
std::vector<double> density_level(const JointDistribution& distribution, double density,
                                  const MildRegion& mild, MatrixView states);

/// One side of a line of constant density, with the whole probability beyond it (Haselsteiner,
/// 2022, equations A.14 to A.19): the highest or lowest value of one of two variables that reaches
/// it.
ModelContour one_sided_density(const JointDistribution& distribution, double probability,
                               std::size_t column, bool upper = true);

}  // namespace contourx

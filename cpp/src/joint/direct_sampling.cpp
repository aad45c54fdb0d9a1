#include <algorithm>
#include <contourx/model_contours.hpp>

#include "density/projected_levels.hpp"
#include "joint/tail_sample.hpp"
#include "joint/target.hpp"
#include "support/floating_point.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

Matrix directions_of(const DirectSamplingOptions& options, const std::vector<double>& spread) {
  const std::size_t d = spread.size();
  if (options.directions.rows > 0) {
    require(options.directions.cols == d, "directions have ", options.directions.cols,
            " columns, but the model has ", d, ".");
    Matrix scaled(options.directions);
    for (std::size_t k = 0; k < scaled.values.size(); ++k) scaled.values[k] *= spread[k % d];
    return unit_directions(scaled);
  }
  const std::size_t usual = d == 2 ? 45 : d == 3 ? 12 : d == 4 ? 7 : 4;
  const std::size_t resolution = options.resolution ? options.resolution : usual;
  require(resolution <= 100'000, "resolution is ", resolution, "; it must be at most 100,000.");
  return d == 2 ? detail::circle_directions(4 * resolution) : lattice_directions(d, resolution);
}

}  // namespace

SampledContour direct_sampling(const JointDistribution& distribution, double probability,
                               const DirectSamplingOptions& options, const Execution& execution) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts = detail::first_doubts(distribution, probability);
  const std::size_t d = distribution.dimensions();
  const Space space = options.space.value_or(Space(d));
  const Matrix typical = space.forward(typical_states(distribution), execution);
  std::vector<double> center, spread;
  for (std::size_t j = 0; j < d; ++j) {
    const std::vector<double> values = detail::column_of(typical, j);
    center.push_back(detail::mean(values));
    spread.push_back(detail::deviation(values));
  }
  const Matrix normals = directions_of(options, spread);

  std::optional<Polytope> body;
  const auto estimate = [&](MatrixView states, double rank) {
    std::vector<double> scaled(states.rows * d);
    space.convert(states, true, scaled.data(), execution);
    for (std::size_t j = 0; j < d; ++j)
      for (std::size_t k = j * states.rows; k < (j + 1) * states.rows; ++k)
        scaled[k] = (scaled[k] - center[j]) / spread[j];
    require(detail::extent_of(scaled).finite,
            "the model gives states that have no value in this space. Use another.");
    const MatrixView view = MatrixView::column_major(scaled.data(), states.rows, d);
    body =
        Polytope(normals, detail::projected_levels(view, normals, rank, execution), center, spread);
  };
  const auto encloses = [&](MatrixView edge) {
    const std::vector<char> inside = body->contains(space.forward(edge, execution), execution);
    return std::count(inside.begin(), inside.end(), 0) == 0;
  };
  const std::size_t samples = detail::sample_tail(distribution, probability, d == 2 ? 600 : 300,
                                                  options.sampling, estimate, encloses, doubts);
  require(body->bounded(), "the directions do not enclose a region. Add some, to point every way.");
  return {*body, space, samples, doubts};
}

}  // namespace contourx

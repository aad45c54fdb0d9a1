// Contours that are spheres in standard normal space.
#include <algorithm>
#include <cmath>
#include <contourx/model_contours.hpp>

#include "joint/grids.hpp"
#include "joint/target.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/sphere.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

constexpr std::size_t most_points = 50'000'000;

Boundary image_of(const JointDistribution& distribution, Matrix points, double radius) {
  for (double& x : points.values) x *= radius;
  Matrix states = detail::checked(distribution.from_normal(points), points.rows, points.cols);
  require(detail::extent_of(states.values).finite,
          "the model has no finite state at this probability. Check its tails.");
  if (states.cols == 1) std::sort(states.values.begin(), states.values.end());
  return {std::move(states), {points.rows}};
}

Boundary sphere(const JointDistribution& distribution, double radius, std::size_t points) {
  const std::size_t d = distribution.dimensions();
  if (points == 0) points = d == 2 ? 1440 : d == 3 ? 5000 : 20'000;
  require(points > d && points <= most_points, "a contour needs from ", d + 1, " to ", most_points,
          " points, not ", points, ".");
  return image_of(distribution, detail::sphere_points(points, d), radius);
}

}  // namespace

double exceedance_probability(double return_period, double state_duration, double share) {
  const detail::UsualArithmetic usual;
  require(return_period > 0 && return_period < detail::infinity, "the return period is ",
          return_period, " years; it must be positive and finite.");
  require(state_duration > 0,
          "this model does not know how long a state lasts. Give the time step.");
  const double probability = state_duration / hours_per_year / share / return_period;
  require(probability > 0 && probability < 0.5, "a return period of ",
          detail::digits(return_period, 6), " years is no longer than two states of ",
          detail::digits(state_duration, 6), " h",
          share == 1 ? ". Give it in years." : " in this subset. Widen the subset.");
  return probability;
}

ModelContour iform(const JointDistribution& distribution, double probability, std::size_t points) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts = detail::first_doubts(distribution, probability);
  require(probability < 0.5, "the probability is ", detail::digits(probability, 6),
          "; IFORM needs less than 0.5.");
  const double beta = -detail::normal_quantile(probability);
  return {sphere(distribution, beta, points), std::move(doubts), beta};
}

ModelContour isorm(const JointDistribution& distribution, double probability, std::size_t points) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts = detail::first_doubts(distribution, probability);
  const double beta = detail::radius_beyond(distribution.dimensions(), probability);
  return {sphere(distribution, beta, points), std::move(doubts), beta};
}

ModelContour inverse_directional_simulation(const JointDistribution& distribution,
                                            double probability, std::array<double, 2> normal_range,
                                            std::size_t points) {
  const detail::UsualArithmetic usual;
  std::vector<Doubt> doubts = detail::first_doubts(distribution, probability);
  require(distribution.dimensions() == 2, "a sector needs a model of two variables, not ",
          distribution.dimensions(), ".");
  require(points >= 2 && points <= most_points, "an arc needs from 2 to ", most_points,
          " points, not ", points, ".");
  const auto angles = [&](double beta) {
    return std::array{std::acos(std::clamp(normal_range[1] / beta, -1.0, 1.0)),
                      std::acos(std::clamp(normal_range[0] / beta, -1.0, 1.0))};
  };
  const auto too_likely = [&](double beta) {
    return (angles(beta)[1] - angles(beta)[0]) / (2 * detail::pi) * std::exp(-beta * beta / 2) >
           probability;
  };
  double high = detail::radius_beyond(2, probability);
  const std::vector<double> radii = detail::evenly(high, 0.01, 400);
  const auto reached = std::find_if(radii.begin(), radii.end(), too_likely);
  require(reached != radii.end(),
          "the sector holds too little probability for this contour. Widen it.");
  for (double low = *reached; high - low > 1e-13;)
    (too_likely((low + high) / 2) ? low : high) = (low + high) / 2;
  const auto [start, end] = angles(high);
  const std::size_t first = distribution.first() != 0;
  Matrix arc(0, 2);
  for (const double angle : detail::evenly(start, end, points)) {
    double point[2];
    point[first] = std::cos(angle);
    point[1 - first] = std::sin(angle);
    detail::add_row(arc, {point, 2});
  }
  ModelContour contour{image_of(distribution, arc, high), std::move(doubts), high, {start, end}};
  contour.boundary.closed = false;
  return contour;
}

}  // namespace contourx

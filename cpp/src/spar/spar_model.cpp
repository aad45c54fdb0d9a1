#include <algorithm>
#include <cmath>
#include <contourx/model_contours.hpp>
#include <contourx/spar_model.hpp>

#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::pi, detail::require;

constexpr std::size_t angle_cells = 1440, contour_points = 720;
constexpr double on_the_floor = 0.995;
constexpr const char* body = "the body of the data, which SPAR does not model";

// Linear between values that stand at equal steps around the circle.
double around_circle(const std::vector<double>& values, double angle) {
  const double place =
      detail::modulo(angle, 2 * pi) / (2 * pi) * static_cast<double>(values.size());
  if (std::isnan(place)) return place;
  const auto k = static_cast<std::size_t>(place);
  const double from = values[k % values.size()], to = values[(k + 1) % values.size()];
  return from + (place - static_cast<double>(k)) * (to - from);
}

std::vector<double> whole_circle() { return detail::evenly(0, 2 * pi, angle_cells + 1); }

// The share that would lie beyond a radius if there were no floor.
double beyond(const RadialTail& tail, double radius) {
  return 1 / gp_events(tail.scale, tail.shape, std::clamp(radius - tail.threshold, 0.0, 1e100));
}

bool within_threshold(const RadialTail& tail, double radius) {
  return radius < tail.threshold * (1 - 1e-12);
}

struct Rays {
  Rays(const Spar& fit, MatrixView states) {
    require(states.cols == 2, "SPAR's states have two columns, not ", states.cols, ".");
    for (std::size_t i = 0; i < states.rows; ++i) {
      const auto [angle, radius] = fit.frame.polar({states(i, 0), states(i, 1)});
      angles.push_back(angle);
      radii.push_back(radius);
    }
    tails = fit.tails(angles);
  }
  std::vector<double> angles, radii;
  std::vector<RadialTail> tails;
};

void check_column(const Series& series, std::size_t j) {
  const Column& column = series.variables()[j];
  const std::string name = series.variables().quoted(j);
  const double span = series.largest(j) - series.least(j);
  // What only seems to be an angle must also go far round the circle.
  require(!column.is_angle() || !(column.certain || span > 90 || (span > 6 && span <= 2 * pi)),
          name,
          " is a direction, and SPAR would take it for a length with two ends. Fit the components, "
          "magnitude * cos(direction) and"
          " magnitude * sin(direction), or use Direct-IFORM with space='components'. If it is no "
          "direction, rename it.");
  require(span > 0, "column ", name, " is constant at ", detail::digits(series.least(j), 6),
          ". Leave it out.");
}

double floor_of(const Series& series, std::size_t j, double center, const SparOptions& options) {
  const double given = options.floors[j], least = series.least(j);
  if (given == -detail::infinity) {
    const bool at_zero = (series.variables()[j].never_negative() || least >= 0) && center > 0;
    return at_zero && !options.unbounded[j] ? 0 : given;
  }
  require(given < center && given <= std::max(least, 0.0), "the floor of ",
          series.variables().quoted(j), " is ", detail::digits(given, 6),
          ", but the record goes down to ", detail::digits(least, 4),
          ". Lower the floor, or set the values under it to NaN.");
  return given;
}

}  // namespace

std::vector<double> RadialRegion::level(MatrixView states) const {
  const detail::UsualArithmetic usual;
  require(states.cols == 2 && !radii.empty(), "a radial region has radii, and two variables.");
  std::vector<double> levels(states.rows);
  for (std::size_t i = 0; i < states.rows; ++i) {
    const auto [angle, radius] = frame.polar({states(i, 0), states(i, 1)});
    levels[i] = radius - around_circle(radii, angle);
  }
  return levels;
}

SparModel::SparModel(const Series& series, Spar fit, std::vector<Doubt> doubts)
    : fit_(std::move(fit)), evidence_(series), doubts_(std::move(doubts)) {
  require(series.variables().size() == 2 && !fit_.curves.angle_density.empty(),
          "a SPAR model needs two variables, and the density of their angle.");
}

SparModel::SparModel(const Series& series, const SparOptions& options)
    : SparModel(fitted(series, options)) {}

SparModel SparModel::restored(const Series& series, Spar fit) {
  return {series, std::move(fit), record_doubts(series)};
}

SparModel SparModel::fitted(const Series& series, SparOptions options) {
  const detail::UsualArithmetic usual;
  require(series.variables().size() == 2, "SPAR takes two columns, not ", series.variables().size(),
          ". Choose two.");
  for (std::size_t j = 0; j < 2; ++j) check_column(series, j);
  std::vector<Doubt> doubts;
  const Series smooth = detail::without_steps(series, doubts);
  for (const Doubt& doubt : record_doubts(series))
    if (doubt.kind != Doubt::Kind::stepped) doubts.push_back(doubt);
  Pair origin = options.origin.value_or(Pair{});
  for (std::size_t j = 0; j < 2; ++j) {
    if (!options.origin && options.median_origin) {
      std::vector<double> values(smooth.column(j).begin(), smooth.column(j).end());
      origin[j] = detail::select_quantile(values, 0.5);
    } else if (!options.origin) {
      origin[j] = detail::mean(smooth.column(j));
    }
    options.floors[j] = floor_of(smooth, j, origin[j], options);
  }
  options.origin = origin;
  return {smooth, Spar::fit(smooth.record().values, options), std::move(doubts)};
}

SparModel SparModel::with_curves(SparCurves curves) const {
  require(!curves.angle_density.empty(), "a SPAR model needs the density of its angle.");
  SparModel other = *this;
  other.fit_.curves = std::move(curves);
  return other;
}

std::vector<double> SparModel::contour_angles() {
  std::vector<double> angles = detail::evenly(0, 2 * pi, contour_points + 1);
  angles.pop_back();
  return angles;
}

std::vector<double> SparModel::radii(Span<double> angles, Span<double> probabilities) const {
  const detail::UsualArithmetic usual;
  require(probabilities.size() == angles.size() || probabilities.size() == 1,
          "give one probability, or one for each angle.");
  const std::vector<RadialTail> tails = fit_.tails(angles);
  std::vector<double> found(tails.size());
  for (std::size_t i = 0; i < tails.size(); ++i) {
    const double probability = probabilities[probabilities.size() == 1 ? 0 : i];
    doubts_at(probability);
    found[i] = fit_.radius(tails[i], probability);
  }
  return found;
}

RadialRegion SparModel::region(std::vector<double> radii) const {
  const detail::UsualArithmetic usual;
  require(radii.size() == contour_points, "a contour needs ", contour_points, " radii.");
  const std::vector<RadialTail> tails = fit_.tails(contour_angles());
  for (std::size_t i = 0; i < radii.size(); ++i)
    if (radii[i] > on_the_floor * tails[i].room) radii[i] = tails[i].room;
  return {fit_.frame, std::move(radii)};
}

Matrix SparModel::states_at(Span<double> angles, Span<double> radii) const {
  Matrix states(angles.size(), 2);
  for (std::size_t i = 0; i < states.rows; ++i) {
    const Pair state = fit_.frame.state(angles[i], radii[i]);
    // Rounding must not take a state past a floor.
    for (std::size_t j = 0; j < 2; ++j) states(i, j) = std::max(state[j], fit_.floors[j]);
  }
  return states;
}

Matrix SparModel::boundary(const RadialRegion& region) const {
  const detail::UsualArithmetic usual;
  require(region.radii.size() == contour_points, "a contour needs ", contour_points, " radii.");
  return states_at(contour_angles(), region.radii);
}

Matrix SparModel::contour(double return_period) const {
  const double probability =
      exceedance_probability(return_period, series().time_step(), series().record().share);
  return boundary(region(radii(contour_angles(), {&probability, 1})));
}

std::vector<Doubt> SparModel::doubts(double return_period) const {
  const Matrix ring = contour(return_period);
  std::vector<Doubt> found = doubts_;
  detail::append(found, failures(evidence_.review(MatrixView(ring), {return_period})));
  return found;
}

double SparModel::angle_density(double angle) const {
  const detail::UsualArithmetic usual;
  return around_circle(fit_.curves.angle_density, angle);
}

double SparModel::density_at(double angle, double radius, const RadialTail& tail) const {
  if (within_threshold(tail, radius) || radius > tail.room * (1 + 1e-12)) return 0;
  const double radial =
      std::pow(beyond(tail, radius), 1 + tail.shape) / tail.scale / (1 - beyond(tail, tail.room));
  // In the data's units, for each unit of radius and of angle.
  const double area = std::max(radius, 1e-300) * fit_.frame.spread[0] * fit_.frame.spread[1] /
                      (fit_.frame.l1 ? 1 + std::abs(std::sin(2 * angle)) : 1);
  return radial * fit_.exceedance * angle_density(angle) / area;
}

std::vector<double> SparModel::density(MatrixView states) const {
  const detail::UsualArithmetic usual;
  const Rays rays(fit_, states);
  std::vector<double> values(states.rows);
  for (std::size_t i = 0; i < states.rows; ++i)
    values[i] = density_at(rays.angles[i], rays.radii[i], rays.tails[i]);
  return values;
}

std::vector<char> SparModel::in_body(MatrixView states) const {
  const detail::UsualArithmetic usual;
  const Rays rays(fit_, states);
  std::vector<char> marks(states.rows);
  for (std::size_t i = 0; i < states.rows; ++i)
    marks[i] = within_threshold(rays.tails[i], rays.radii[i]);
  return marks;
}

std::vector<Doubt> SparModel::doubts_at(double probability) const {
  if (probability > fit_.exceedance)
    throw InputError(detail::message("a probability of ", detail::digits(probability, 6),
                                     " lies in ", body, ". Use at most ",
                                     detail::digits(fit_.exceedance, 6), "."));
  return {};
}

void SparModel::check_density(double density) const {
  const detail::UsualArithmetic usual;
  const std::vector<double> angles = whole_circle();
  const std::vector<RadialTail> tails = fit_.tails(angles);
  double least = detail::infinity;
  for (std::size_t i = 0; i < angles.size(); ++i)
    least = std::min(least, density_at(angles[i], tails[i].threshold, tails[i]));
  require(density <= least, "the line of density ", density, " enters ", body, ". Use at most ",
          least, ".");
}

Matrix SparModel::outer(double probability, MatrixView uniform) const {
  const detail::UsualArithmetic usual;
  require(uniform.cols >= 2, "a shell needs rows of uniform numbers.");
  const std::vector<double> circle = whole_circle();
  std::vector<double> below{0}, angles, probabilities;
  for (std::size_t k = 1; k < circle.size(); ++k)
    below.push_back(below.back() + angle_density(circle[k]) + angle_density(circle[k - 1]));
  for (std::size_t i = 0; i < uniform.rows; ++i) {
    angles.push_back(detail::interpolate(uniform(i, 1) * below.back(), below, circle));
    probabilities.push_back(std::min(probability, fit_.exceedance) * uniform(i, 0));
  }
  return states_at(angles, radii(angles, probabilities));
}

Matrix SparModel::inner_edge(double probability) const {
  const detail::UsualArithmetic usual;
  const std::vector<double> angles = whole_circle();
  return states_at(angles, radii(angles, {&probability, 1}));
}

Matrix SparModel::draw(MatrixView normal) const {
  Matrix uniform(normal);
  for (double& x : uniform.values) x = detail::normal_cdf(x);
  return outer(fit_.exceedance, uniform);
}

Matrix SparModel::from_normal(MatrixView) const {
  throw InputError(detail::message("the Rosenblatt transformation needs ", body,
                                   ". Use spar.contour, highest_density or direct_sampling."));
}

double SparModel::probability(MatrixView box) const {
  const detail::UsualArithmetic usual;
  require(box.rows == 2 && box.cols == 2, "a box needs a row of lower and a row of upper ends.");
  const std::vector<double> angles =
      detail::centres_of(detail::evenly(0, 2 * pi, 20 * angle_cells + 1));
  const std::vector<RadialTail> tails = fit_.tails(angles);
  const PolarFrame rays{{}, fit_.frame.spread, fit_.frame.l1};
  double sum = 0;
  for (std::size_t i = 0; i < angles.size(); ++i) {
    const Pair step = rays.state(angles[i], 1);
    double enters = 0, leaves = detail::infinity;
    for (std::size_t j = 0; j < 2; ++j) {
      const double a = (box(0, j) - fit_.frame.center[j]) / step[j],
                   b = (box(1, j) - fit_.frame.center[j]) / step[j];
      enters = std::max(enters, std::min(a, b));
      leaves = std::min(leaves, std::max(a, b));
    }
    const RadialTail& tail = tails[i];
    if (enters < leaves && enters < tail.threshold) {
      const Matrix edge = inner_edge(fit_.exceedance);
      const auto reach = [&](std::size_t j) {
        return series().variables().name(j) + " = " +
               detail::decimals(detail::extent_of(detail::column_of(edge, j)).largest, 2);
      };
      throw InputError(detail::message("this region enters ", body, ". The threshold reaches ",
                                       reach(0), " and ", reach(1), "."));
    }
    const double within =
        std::max(beyond(tail, enters) - beyond(tail, std::min(leaves, tail.room)), 0.0);
    sum += angle_density(angles[i]) * within / (1 - beyond(tail, tail.room));
  }
  return fit_.exceedance * 2 * pi * sum / static_cast<double>(angles.size());
}

}  // namespace contourx

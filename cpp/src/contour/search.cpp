#include <algorithm>
#include <cmath>
#include <contourx/directions.hpp>
#include <contourx/random.hpp>
#include <contourx/search.hpp>
#include <numeric>

#include "polytope/plane_index.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::dot;
using Point = std::vector<double>;

constexpr std::size_t outline_directions = 120, outline_points = 1500;
constexpr std::size_t best_starts = 6, trials_each = 48, rounds = 44;

void append(Matrix& rows, Span<double> row) {
  rows.values.insert(rows.values.end(), row.begin(), row.end());
  rows.cols = row.size();
  ++rows.rows;
}

Point row_of(const Matrix& rows, std::size_t i) { return {rows.row(i).begin(), rows.row(i).end()}; }

std::size_t highest(Span<double> values) {
  return static_cast<std::size_t>(std::max_element(values.begin(), values.end()) - values.begin());
}

std::vector<double> checked(const Values& value, const Matrix& points) {
  std::vector<double> values = value(points);
  detail::require(values.size() == points.rows, "the response gave ", values.size(), " values for ",
                  points.rows, " states.");
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!std::isfinite(values[i]))
      throw InputError(detail::message("the response is ", values[i], " at ",
                                       detail::tuple_text(points.row(i)),
                                       ". It must be finite at every state."));
  return values;
}

Point sizes_of(const Matrix& points) {
  Point sizes(points.cols);
  for (std::size_t j = 0; j < points.cols; ++j) {
    const std::vector<double> column = detail::column_of(points, j);
    const auto [low, high] = std::minmax_element(column.begin(), column.end());
    sizes[j] = std::max(*high - *low, 1e-300);
  }
  return sizes;
}

// `onto` moves trial points to the boundary, or to NaN. Gives a few local maxima, the best first.
template <class Onto>
Matrix refine(const Values& value, const Matrix& starts, Onto onto) {
  const std::size_t d = starts.cols;
  const Point size = sizes_of(starts);
  const std::vector<double> first = checked(value, starts);
  std::vector<double> open = first, best;
  Matrix points;
  while (points.rows < best_starts) {
    const std::size_t chosen = highest(open);
    append(points, starts.row(chosen));
    best.push_back(first[chosen]);
    for (std::size_t i = 0; i < starts.rows; ++i) {
      double apart = 0;
      for (std::size_t j = 0; j < d; ++j)
        apart = std::max(apart, std::abs(starts(i, j) - starts(chosen, j)) / size[j]);
      if (apart < 0.1) open[i] = -detail::infinity;
    }
  }
  Random random;
  Matrix trials(best_starts * trials_each, d);
  for (std::size_t round = 0; round < rounds; ++round) {
    const double step = 0.15 * std::pow(2e-5 / 0.15, static_cast<double>(round) / (rounds - 1));
    // Each axis has a step of its own size, so that some trials run along a ridge.
    const std::vector<double> moves = random.normal(trials.values.size()),
                              powers = random.uniform(trials.values.size());
    for (std::size_t k = 0; k < moves.size(); ++k)
      trials.values[k] = points(k / d / trials_each, k % d) +
                         moves[k] * step * size[k % d] * std::pow(10, 1.8 * powers[k] - 1.5);
    onto(trials);
    for (std::size_t i = 0; i < trials.rows; ++i)
      if (std::isnan(trials(i, 0))) detail::copy_row(points, i / trials_each, &trials(i, 0));
    const std::vector<double> found = checked(value, trials);
    for (std::size_t i = 0; i < trials.rows; ++i)
      if (found[i] > best[i / trials_each]) {
        best[i / trials_each] = found[i];
        detail::copy_row(trials, i, &points(i / trials_each, 0));
      }
  }
  Matrix ranked;
  while (ranked.rows < points.rows) {
    append(ranked, points.row(highest(best)));
    best[highest(best)] = -detail::infinity;
  }
  return ranked;
}

void add_outlines(const Polytope& body, const Point& size, Matrix& starts,
                  const Execution& execution) {
  const std::size_t d = body.dimensions();
  for (std::size_t a = 0; a < d; ++a)
    for (std::size_t b = a + 1; b < d; ++b) {
      Matrix directions(outline_directions, d);
      for (std::size_t k = 0; k < outline_directions; ++k) {
        const double angle = 2 * detail::pi * static_cast<double>(k) / outline_directions;
        directions(k, a) = std::cos(angle) / size[a];
        directions(k, b) = std::sin(angle) / size[b];
      }
      const Matrix ring = body.farthest(directions, execution);
      const auto step = [&](std::size_t k, std::size_t j) {
        return ring((k + 1) % ring.rows, j) - ring(k, j);
      };
      std::vector<double> lengths(ring.rows);
      for (std::size_t k = 0; k < ring.rows; ++k)
        for (std::size_t j = 0; j < d; ++j)
          lengths[k] = std::hypot(lengths[k], step(k, j) / size[j]);
      const double total = std::accumulate(lengths.begin(), lengths.end(), 1e-300);
      Point point(d);
      for (std::size_t k = 0; k < ring.rows; ++k) {
        const double pieces = std::ceil(lengths[k] / total * outline_points);
        for (double piece = 0; piece < pieces; ++piece) {
          for (std::size_t j = 0; j < d; ++j) point[j] = ring(k, j) + piece / pieces * step(k, j);
          append(starts, point);
        }
      }
    }
}

// The method of Frank and Wolfe, with steps between corners so that it settles on a face.
Point climb(const Polytope& body, const Values& value, const Point& middle, const Point& size,
            Point point) {
  const std::size_t d = point.size();
  std::vector<Point> support{point};
  std::vector<double> weights{1};
  for (int round = 0; round < 200; ++round) {
    // Slopes are taken just inside, where the function is sure to have values.
    Matrix near(2 * d, d), trials(61, d);
    for (std::size_t i = 0; i < 2 * d; ++i)
      for (std::size_t j = 0; j < d; ++j)
        near(i, j) = point[j] + 1e-4 * (middle[j] - point[j]) +
                     (i % d == j ? (i < d ? 1e-6 : -1e-6) * size[j] : 0);
    const std::vector<double> around = checked(value, near);
    Point slope(d);
    for (std::size_t j = 0; j < d; ++j) slope[j] = (around[j] - around[d + j]) / size[j];
    if (!(dot(slope.data(), slope.data(), d) > 1e-280)) break;
    const Point target = body.farthest(slope);
    std::vector<double> lows(support.size());
    for (std::size_t k = 0; k < lows.size(); ++k)
      lows[k] = weights[k] > 0 ? -dot(support[k].data(), slope.data(), d) : -detail::infinity;
    const std::size_t worst = highest(lows);
    const auto moved = [&](std::size_t i) {
      return i ? weights[worst] * std::pow(1e-6, static_cast<double>(60 - i) / 59) : 0;
    };
    for (std::size_t i = 0; i < trials.rows; ++i)
      for (std::size_t j = 0; j < d; ++j)
        trials(i, j) = point[j] + moved(i) * (target[j] - support[worst][j]);
    const std::size_t chosen = highest(checked(value, trials));
    if (chosen == 0) break;
    point = row_of(trials, chosen);
    weights.push_back(moved(chosen));
    weights[worst] -= weights.back();
    support.push_back(target);
  }
  return point;
}

}  // namespace

std::vector<double> largest_on(const Polytope& body, const Values& value, MatrixView corners,
                               const Execution& execution) {
  const detail::UsualArithmetic usual;
  const std::size_t d = body.dimensions();
  Matrix starts(corners);
  if (corners.rows == 0 && d <= 4) starts = body.vertices(execution);
  if (starts.rows == 0) {
    Matrix directions = lattice_directions(d, 2);
    const std::vector<double> more = Random().normal(400 * d);
    for (std::size_t i = 0; i < 400; ++i) append(directions, {more.data() + i * d, d});
    for (std::size_t k = 0; k < directions.values.size(); ++k)
      directions.values[k] /= body.spread()[k % d];
    starts = body.farthest(directions, execution);
  }
  const Point size = sizes_of(starts), middle = body.inscribed_ball().center;
  add_outlines(body, size, starts, execution);

  Point inner(d);
  for (std::size_t j = 0; j < d; ++j) inner[j] = (middle[j] - body.center()[j]) / body.spread()[j];
  // With the middle as the origin, and each plane as its pole, the highest product ends a ray.
  Matrix poles = body.normals();
  for (std::size_t i = 0; i < poles.rows; ++i) {
    const double distance = body.offsets()[i] - dot(poles.row(i).data(), inner.data(), d);
    for (std::size_t j = 0; j < d; ++j) poles(i, j) /= distance * body.spread()[j];
  }
  const detail::PlaneIndex index(poles, std::vector<double>(poles.rows));
  Matrix found = refine(value, starts, [&](Matrix& trials) {
    for (std::size_t i = 0; i < trials.rows; ++i) {
      for (std::size_t j = 0; j < d; ++j) trials(i, j) -= middle[j];
      // Just inside, where a space is sure to have an inverse.
      const double stretch = (1 - 1e-12) / index.most_violated(&trials(i, 0), 0).excess;
      for (std::size_t j = 0; j < d; ++j) trials(i, j) = middle[j] + stretch * trials(i, j);
    }
  });
  for (std::size_t k = 0; k < 2; ++k)
    append(found, climb(body, value, middle, size, row_of(found, k)));
  return row_of(found, highest(checked(value, found)));
}

std::vector<double> largest_on(const Values& level, const Values& value, MatrixView starts) {
  const detail::UsualArithmetic usual;
  detail::require(starts.rows > 0, "a search needs points to start from.");
  const std::size_t d = starts.cols;
  Point middle(d);
  for (std::size_t j = 0; j < d; ++j)
    middle[j] = detail::quantile(detail::sorted(detail::column_of(starts, j)), 0.5);
  const auto onto = [&](Matrix& trials) {
    const auto along = [&](const std::vector<double>& shares) {
      Matrix points = trials;
      for (std::size_t k = 0; k < points.values.size(); ++k)
        points.values[k] = middle[k % d] + shares[k / d] * (trials.values[k] - middle[k % d]);
      return points;
    };
    std::vector<double> shares(trials.rows, 0.6);
    const std::vector<double> first = level(along(shares));
    for (double step = 0.4; step > 1e-7; step /= 2) {
      for (double& share : shares) share += step;
      const std::vector<double> levels = level(along(shares));
      for (std::size_t i = 0; i < shares.size(); ++i) shares[i] -= levels.at(i) <= 0 ? 0 : step;
    }
    for (std::size_t i = 0; i < shares.size(); ++i)
      if (!(first.at(i) <= 0)) shares[i] = detail::not_a_number;
    trials = along(shares);
  };
  return row_of(refine(value, Matrix(starts), onto), 0);
}

}  // namespace contourx

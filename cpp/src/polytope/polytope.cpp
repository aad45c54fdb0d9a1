#include <contourx/directions.hpp>
#include <contourx/polytope.hpp>

#include "contour/flat.hpp"
#include "polytope/cell.hpp"
#include "polytope/linear_program.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

namespace contourx {
namespace {

using detail::infinity;
using detail::require;

[[noreturn]] void refuse_empty() {
  throw InputError("the half-spaces leave no room between them: the region is empty.");
}

std::vector<double> solve(const detail::PlaneIndex& planes, std::vector<double> direction,
                          std::vector<std::size_t>& tried) {
  detail::Solution solution = detail::maximise(planes, std::move(direction), tried);
  if (solution.outcome == detail::Outcome::unbounded) detail::refuse_unbounded();
  if (solution.outcome == detail::Outcome::empty) refuse_empty();
  return std::move(solution.point);
}

// In normalised space: maximise r with normal . y + r <= offset.
Ball largest_ball(const detail::PlaneIndex& planes) {
  const std::size_t d = planes.normals.cols;
  Matrix lifted(planes.normals.rows, d + 1);
  for (std::size_t i = 0; i < lifted.rows; ++i)
    for (std::size_t j = 0; j <= d; ++j) lifted(i, j) = j < d ? planes.normals(i, j) : 1;
  std::vector<double> upwards(d + 1);
  upwards[d] = 1;
  std::vector<std::size_t> tried;
  std::vector<double> center = solve({std::move(lifted), planes.offsets, false}, upwards, tried);
  const double radius = center.back();
  center.pop_back();
  return {center, radius};
}

template <class Visit>
void for_each_row(MatrixView rows, const Execution& execution, Visit visit) {
  detail::parallel_ranges(rows.rows, 1024, execution, [&](std::size_t begin, std::size_t end) {
    std::vector<double> row(rows.cols);
    for (std::size_t i = begin; i < end; ++i) {
      detail::copy_row(rows, i, row.data());
      visit(i, Span<double>(row));
    }
  });
}

}  // namespace

Polytope::Polytope(MatrixView normals, Span<double> offsets, std::vector<double> center,
                   std::vector<double> spread)
    : center_(std::move(center)), spread_(std::move(spread)) {
  const detail::UsualArithmetic usual;
  const std::size_t d = normals.cols;
  require(d >= 1 && d <= max_dimensions && normals.rows >= 1 && normals.rows == offsets.size(),
          "there are ", normals.rows, " normals in ", d, " dimensions and ", offsets.size(),
          " offsets. Give one offset for each normal, in 1 to ", max_dimensions, " dimensions.");
  if (center_.empty()) center_.assign(d, 0);
  if (spread_.empty()) spread_.assign(d, 1);
  require(center_.size() == d && spread_.size() == d, "center and spread need ", d,
          " values each.");
  for (std::size_t j = 0; j < d; ++j)
    require(std::isfinite(center_[j]) && spread_[j] > 0 && spread_[j] < infinity, "center ",
            center_[j], " must be finite, and spread ", spread_[j], " positive.");

  Matrix unit = unit_directions(normals);
  std::vector<double> distances(offsets.begin(), offsets.end());
  for (std::size_t i = 0; i < unit.rows; ++i) {
    require(std::isfinite(offsets[i]), "offset ", i, " is ", offsets[i], "; it must be finite.");
    double length = 0;
    for (std::size_t j = 0; j < d; ++j) length += unit(i, j) * normals(i, j);
    // Planes that are already normalised stay as they are, so that saving and loading is exact.
    if (std::abs(length - 1) < 1e-15)
      detail::copy_row(normals, i, &unit(i, 0));
    else
      distances[i] /= length;
  }
  planes_ = std::make_shared<detail::PlaneIndex>(std::move(unit), std::move(distances));
}

std::size_t Polytope::dimensions() const { return center_.size(); }
const Matrix& Polytope::normals() const { return planes_->normals; }
const std::vector<double>& Polytope::offsets() const { return planes_->offsets; }

void Polytope::denormalise(double* point) const {
  for (std::size_t j = 0; j < dimensions(); ++j) point[j] = center_[j] + spread_[j] * point[j];
}

double Polytope::excess_above(Span<double> point, double floor) const {
  const detail::UsualArithmetic usual;
  require(point.size() == dimensions(), "a point has ", point.size(), " values, but the body has ",
          dimensions(), " dimensions.");
  double y[max_dimensions], size = 0;
  for (std::size_t j = 0; j < dimensions(); ++j)
    size += std::abs(y[j] = (point[j] - center_[j]) / spread_[j]);
  return std::isfinite(size) ? planes_->most_violated(y, floor).excess : size;
}

double Polytope::excess(Span<double> point) const { return excess_above(point, -infinity); }

bool Polytope::contains(Span<double> point) const {
  const detail::UsualArithmetic usual;
  return excess_above(point, detail::on_boundary) <= detail::on_boundary;
}

std::vector<double> Polytope::excess(MatrixView points, const Execution& execution) const {
  std::vector<double> result(points.rows);
  for_each_row(points, execution, [&](std::size_t i, Span<double> x) { result[i] = excess(x); });
  return result;
}

std::vector<char> Polytope::contains(MatrixView points, const Execution& execution) const {
  std::vector<char> result(points.rows);
  for_each_row(points, execution, [&](std::size_t i, Span<double> x) { result[i] = contains(x); });
  return result;
}

std::vector<double> Polytope::farthest(Span<double> direction) const {
  return farthest(MatrixView::row_major(direction.data(), 1, direction.size()), {1, {}}).values;
}

Matrix Polytope::farthest(MatrixView directions, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = dimensions();
  require(directions.cols == d, "a direction has ", directions.cols, " values, but the body has ",
          d, " dimensions.");
  Matrix points(directions.rows, d);
  const std::size_t grain = std::clamp<std::size_t>((directions.rows + 1) / 2, 1, 24);
  detail::parallel_ranges(
      directions.rows, grain, execution, [&](std::size_t begin, std::size_t end) {
        std::vector<std::size_t> tried;
        Matrix scaled(1, d);
        for (std::size_t i = begin; i < end; ++i) {
          for (std::size_t j = 0; j < d; ++j) scaled(0, j) = directions(i, j) * spread_[j];
          const std::vector<double> point = solve(*planes_, unit_directions(scaled).values, tried);
          std::copy(point.begin(), point.end(), &points(i, 0));
          denormalise(&points(i, 0));
        }
      });
  return points;
}

bool Polytope::bounded() const {
  const detail::UsualArithmetic usual;
  const std::size_t d = dimensions();
  std::vector<char> has_axis(2 * d);
  for (std::size_t i = 0; i < normals().rows; ++i) {
    const Span<double> normal = normals().row(i);
    if (static_cast<std::size_t>(std::count(normal.begin(), normal.end(), 0.0)) + 1 < d) continue;
    for (std::size_t j = 0; j < d; ++j)
      if (normal[j] != 0) has_axis[2 * j + (normal[j] > 0)] = true;
  }
  if (std::count(has_axis.begin(), has_axis.end(), false) == 0) return true;

  const detail::PlaneIndex around_origin(normals(), std::vector<double>(normals().rows, 1));
  std::vector<std::size_t> tried;
  for (std::size_t side = 0; side < 2 * d; ++side) {
    std::vector<double> axis(d);
    axis[side / 2] = side % 2 ? 1 : -1;
    if (detail::maximise(around_origin, axis, tried).outcome != detail::Outcome::optimal)
      return false;
  }
  return true;
}

Ball Polytope::inscribed_ball() const {
  const detail::UsualArithmetic usual;
  Ball ball = largest_ball(*planes_);
  denormalise(ball.center.data());
  return ball;
}

Matrix Polytope::vertices(const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = dimensions();
  detail::check_cell_size(normals().rows, d);
  std::vector<double> distances = offsets(), inside(d);
  if (*std::min_element(distances.begin(), distances.end()) < 1e-3 * planes_->largest_offset) {
    const Ball ball = largest_ball(*planes_);
    inside = ball.center;
    for (std::size_t i = 0; i < distances.size(); ++i)
      distances[i] -= detail::dot(normals().row(i).data(), inside.data(), d);
    const double room = *std::min_element(distances.begin(), distances.end());
    if (!(room > 1e-12 * std::sqrt(detail::dot(inside.data(), inside.data(), d)))) refuse_empty();
  }
  Matrix corners = detail::cell_vertices(normals(), distances, execution);
  for (std::size_t i = 0; i < corners.rows; ++i) {
    for (std::size_t j = 0; j < d; ++j) corners(i, j) += inside[j];
    denormalise(&corners(i, 0));
  }
  return corners;
}

}  // namespace contourx

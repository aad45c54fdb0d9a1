#include "polytope/linear_program.hpp"

#include <cmath>
#include <contourx/errors.hpp>

namespace contourx::detail {
namespace {

// Gauss-Jordan elimination with row pivoting.
void invert(Matrix matrix, Matrix& inverse) {
  const std::size_t d = matrix.rows;
  for (std::size_t i = 0; i < d; ++i)
    for (std::size_t j = 0; j < d; ++j) inverse(i, j) = i == j;
  for (std::size_t k = 0; k < d; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < d; ++i)
      if (std::abs(matrix(i, k)) > std::abs(matrix(pivot, k))) pivot = i;
    const double scale = 1 / matrix(pivot, k);
    for (std::size_t j = 0; j < d; ++j) {
      std::swap(matrix(k, j), matrix(pivot, j));
      std::swap(inverse(k, j), inverse(pivot, j));
      matrix(k, j) *= scale;
      inverse(k, j) *= scale;
    }
    for (std::size_t i = 0; i < d; ++i) {
      const double factor = i == k ? 0 : matrix(i, k);
      for (std::size_t j = 0; j < d; ++j) {
        matrix(i, j) -= factor * matrix(k, j);
        inverse(i, j) -= factor * inverse(k, j);
      }
    }
  }
}

// The weights that make `vector` out of the basis's rows.
void express(const Matrix& inverse, const double* vector, std::vector<double>& weights) {
  std::fill(weights.begin(), weights.end(), 0.0);
  for (std::size_t j = 0; j < inverse.rows; ++j)
    for (std::size_t i = 0; i < inverse.rows; ++i) weights[i] += vector[j] * inverse(j, i);
}

// The ratio test of Harris (1973): of the rows that nearly tie, the largest pivot leaves.
std::size_t leaving_row(const std::vector<double>& multipliers, const std::vector<double>& pivots) {
  double size = 0, limit = infinity;
  for (const double pivot : pivots) size = std::max(size, std::abs(pivot));
  const auto usable = [&](std::size_t i) { return pivots[i] > 1e-11 * size; };
  for (std::size_t i = 0; i < pivots.size(); ++i)
    if (usable(i)) limit = std::min(limit, (std::max(0.0, multipliers[i]) + 1e-14) / pivots[i]);
  std::size_t leaving = PlaneIndex::none;
  for (std::size_t i = 0; i < pivots.size(); ++i)
    if (usable(i) && multipliers[i] <= limit * pivots[i] &&
        (leaving == PlaneIndex::none || pivots[i] > pivots[leaving]))
      leaving = i;
  return leaving;
}

std::size_t violated(const PlaneIndex& planes, const double* point, double floor,
                     std::vector<std::size_t>& tried) {
  std::size_t worst = PlaneIndex::none;
  for (const std::size_t plane : tried) {
    const double excess =
        dot(planes.normals.row(plane).data(), point, planes.normals.cols) - planes.offsets[plane];
    if (excess > floor) {
      floor = excess;
      worst = plane;
    }
  }
  if (worst != PlaneIndex::none) return worst;
  // A search of the tree costs far more than a step, so it gathers planes for the next steps too.
  // Once it has enough, it need not find the worst of all.
  const std::size_t enough = tried.size() + 2 * planes.normals.cols * planes.normals.cols;
  double most = floor;
  planes.visit_beyond(point, floor, [&](std::size_t plane, double excess) {
    tried.push_back(plane);
    if (excess > most) {
      most = excess;
      worst = plane;
    }
    return tried.size() < enough ? floor : infinity;
  });
  return worst;
}

}  // namespace

Solution maximise(const PlaneIndex& planes, std::vector<double> direction,
                  std::vector<std::size_t>& tried) {
  const std::size_t d = direction.size();
  // Many planes of other directions cost more to try than they save.
  if (tried.size() > 4 * d * d) tried.clear();
  // Lattice planes tie in many ways. A slight tilt of the objective keeps the method from cycling.
  const double length = std::sqrt(dot(direction.data(), direction.data(), d));
  for (std::size_t j = 0; j < d; ++j)
    direction[j] = direction[j] / length + 1e-11 * std::sin(static_cast<double>(j * j + 1));

  // Start at the best corner of a box so large that only an unbounded body reaches it.
  Matrix basis(d, d), inverse(d, d);
  std::vector<double> offsets(d, 1e9 * planes.largest_offset), point(d), residual(d);
  std::vector<double> multipliers(d), pivots(d);
  std::vector<char> on_box(d, true);
  for (std::size_t j = 0; j < d; ++j) basis(j, j) = direction[j] < 0 ? -1 : 1;

  for (std::size_t iteration = 0; iteration < 1000 * d; ++iteration) {
    invert(basis, inverse);
    std::fill(point.begin(), point.end(), 0.0);
    for (int refinement = 0; refinement < 2; ++refinement) {
      for (std::size_t i = 0; i < d; ++i)
        residual[i] = offsets[i] - dot(basis.row(i).data(), point.data(), d);
      for (std::size_t j = 0; j < d; ++j)
        point[j] += dot(inverse.row(j).data(), residual.data(), d);
    }
    double size = 1e-3 * planes.largest_offset;
    for (const double x : point) size = std::max(size, std::abs(x));
    if (!std::isfinite(size)) break;

    const std::size_t entering = violated(planes, point.data(), 1e-12 * size, tried);
    if (entering == PlaneIndex::none) {
      const bool boxed = std::find(on_box.begin(), on_box.end(), true) != on_box.end();
      return {boxed ? Outcome::unbounded : Outcome::optimal, point};
    }
    const Span<double> normal = planes.normals.row(entering);
    express(inverse, direction.data(), multipliers);
    express(inverse, normal.data(), pivots);
    const std::size_t leaving = leaving_row(multipliers, pivots);
    if (leaving == PlaneIndex::none) return {Outcome::empty, {}};
    std::copy(normal.begin(), normal.end(), &basis(leaving, 0));
    offsets[leaving] = planes.offsets[entering];
    on_box[leaving] = false;
  }
  throw FitError("the linear program over the contour's planes did not converge.");
}

}  // namespace contourx::detail

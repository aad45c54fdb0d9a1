#include "polytope/cell.hpp"

#include <iterator>

#include "polytope/cell_graph.hpp"
#include "support/message.hpp"

namespace contourx::detail {
namespace {

// A determinant far from zero settles most vertices of the usual four dimensions quickly.
bool has_volume(const Point<4>& a, const Point<4>& b, const Point<4>& c, const Point<4>& d) {
  const auto term = [&](std::size_t i, std::size_t j, std::size_t k, std::size_t l) {
    return (a[i] * b[j] - a[j] * b[i]) * (c[k] * d[l] - c[l] * d[k]);
  };
  const double volume = term(0, 1, 2, 3) - term(0, 2, 1, 3) + term(0, 3, 1, 2) + term(1, 2, 0, 3) -
                        term(1, 3, 0, 2) + term(2, 3, 0, 1);
  return volume * volume > 1e-22 * dot(a, a) * dot(b, b) * dot(c, c) * dot(d, d);
}

// Whether the planes share a line but for rounding. Their vertex is then no corner of the body.
template <std::size_t D>
bool share_a_line(const CellGraph<D>& graph, const typename CellGraph<D>::Vertex& vertex) {
  if constexpr (D == 4)
    if (has_volume(graph.pole(vertex.planes[0]), graph.pole(vertex.planes[1]),
                   graph.pole(vertex.planes[2]), graph.pole(vertex.planes[3])))
      return false;
  const auto length = [](const Point<D>& p) { return std::sqrt(dot(p, p)); };
  std::array<Point<D>, D> rows;
  for (std::size_t i = 0; i < D; ++i) {
    rows[i] = graph.pole(vertex.planes[i]);
    const double size = length(rows[i]);
    for (double& x : rows[i]) x /= size;
  }
  for (std::size_t k = 0; k < D; ++k) {
    for (std::size_t i = k + 1; i < D; ++i)
      if (length(rows[i]) > length(rows[k])) std::swap(rows[i], rows[k]);
    const double size = length(rows[k]);
    if (size < 1e-13) return true;
    for (std::size_t i = k + 1; i < D; ++i) {
      const double along = dot(rows[i], rows[k]) / (size * size);
      for (std::size_t j = 0; j < D; ++j) rows[i][j] -= along * rows[k][j];
    }
  }
  return false;
}

// Sorting along a direction that no lattice favours brings repeated points together.
template <std::size_t D>
std::vector<Point<D>> distinct(const std::vector<Point<D>>& points) {
  Point<D> oblique;
  for (std::size_t j = 0; j < D; ++j) oblique[j] = std::sin(static_cast<double>(j * j + 1));
  std::vector<std::pair<double, std::size_t>> order(points.size());
  double tolerance = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    order[i] = {dot(points[i], oblique), i};
    tolerance = std::max(tolerance, 1e-10 * sum_of_sizes(points[i]));
  }
  std::sort(order.begin(), order.end());

  std::vector<Point<D>> kept;
  std::vector<double> keys;
  for (const auto& [key, i] : order) {
    bool repeated = false;
    for (std::size_t k = kept.size(); !repeated && k-- > 0 && keys[k] >= key - tolerance;) {
      Point<D> difference;
      for (std::size_t j = 0; j < D; ++j) difference[j] = points[i][j] - kept[k][j];
      repeated = sum_of_sizes(difference) <= tolerance;
    }
    if (repeated) continue;
    kept.push_back(points[i]);
    keys.push_back(key);
  }
  return kept;
}

template <std::size_t D>
Matrix vertices_in(const Matrix& normals, const std::vector<double>& offsets,
                   const Execution& execution) {
  const auto [nearest, farthest] = std::minmax_element(offsets.begin(), offsets.end());
  const auto on_grid = [](double x) { return std::round(x * pole_scale) / pole_scale; };
  std::vector<Point<D>> poles(offsets.size() + D + 1);
  for (std::size_t i = 0; i < offsets.size(); ++i)
    for (std::size_t j = 0; j < D; ++j)
      poles[i][j] = on_grid(normals(i, j) * *nearest / offsets[i]);
  const double remote = on_grid(std::max(1e-10 * *nearest / *farthest, 16 / pole_scale));
  for (std::size_t j = 0; j < D; ++j) {
    poles[offsets.size() + j][j] = remote;
    poles.back()[j] = -remote;
  }

  const CellGraph<D> graph(std::move(poles), execution);
  std::vector<Point<D>> points;
  for (const auto& vertex : graph.vertices) {
    if (!vertex.alive) continue;
    for (const auto plane : vertex.planes)
      if (plane >= graph.n_planes) refuse_unbounded();
    if (!share_a_line(graph, vertex)) points.push_back(vertex.at.x);
  }
  points = distinct(points);
  if (points.size() <= D || !verify(graph))
    throw FitError("the intersection of the half-spaces failed its verification.");
  if constexpr (D == 2)
    std::sort(points.begin(), points.end(), [](const Point<D>& a, const Point<D>& b) {
      return std::atan2(a[1], a[0]) < std::atan2(b[1], b[0]);
    });

  Matrix vertices(points.size(), D);
  for (std::size_t i = 0; i < points.size(); ++i)
    for (std::size_t j = 0; j < D; ++j) vertices(i, j) = points[i][j] * *nearest;
  return vertices;
}

Matrix interval_ends(const Matrix& normals, const std::vector<double>& offsets, const Execution&) {
  Matrix ends(2, 1);
  ends.values = {-infinity, infinity};
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    if (normals(i, 0) < 0)
      ends(0, 0) = std::max(ends(0, 0), -offsets[i]);
    else
      ends(1, 0) = std::min(ends(1, 0), offsets[i]);
  }
  if (std::isinf(ends(1, 0) - ends(0, 0))) refuse_unbounded();
  return ends;
}

}  // namespace

void refuse_unbounded() {
  throw InputError(
      "the half-spaces do not enclose a region. Add directions so that they point every way.");
}

void refuse_vertices(std::size_t planes, std::size_t dimensions) {
  throw InputError(message("a body of ", planes, " planes in ", dimensions,
                           " dimensions has too many vertices to hold. Use project, slice,"
                           " support, contains or design_conditions, which need none, or lower"
                           " the resolution."));
}

void check_cell_size(std::size_t planes, std::size_t dimensions) {
  // About the number of vertices for each face of a smooth body, by dimension.
  constexpr double per_plane[] = {0, 0, 1, 2, 7, 30, 150, 700, 3000};
  if (dimensions >= std::size(per_plane) ||
      static_cast<double>(planes) * per_plane[dimensions] > static_cast<double>(max_cell_vertices))
    refuse_vertices(planes, dimensions);
}

Matrix cell_vertices(const Matrix& normals, const std::vector<double>& offsets,
                     const Execution& execution) {
  check_cell_size(normals.rows, normals.cols);
  constexpr decltype(&interval_ends) by_dimension[] = {
      interval_ends,  vertices_in<2>, vertices_in<3>, vertices_in<4>,
      vertices_in<5>, vertices_in<6>, vertices_in<7>, vertices_in<8>};
  return by_dimension[normals.cols - 1](normals, offsets, execution);
}

}  // namespace contourx::detail

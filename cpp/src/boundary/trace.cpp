#include "boundary/trace.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "boundary/level_crossings.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

using Labels = std::vector<std::int32_t>;

// `edges` holds pairs of nodes. They are located in pieces, which keeps the memory small.
Matrix located(const std::vector<std::int64_t>& edges, std::size_t dimensions,
               const Locate& locate) {
  constexpr std::size_t piece = 1 << 16;
  Matrix points(0, dimensions);
  points.values.reserve(edges.size() / 2 * dimensions);
  for (std::size_t first = 0; first < edges.size(); first += piece) {
    std::vector<std::int64_t> sides[2];
    for (std::size_t k = first; k < std::min(first + piece, edges.size()); ++k)
      sides[k % 2].push_back(edges[k]);
    const Matrix found = locate(sides[0], sides[1]);
    require(found.rows == sides[0].size() && found.cols == dimensions,
            "each pair of nodes needs one point.");
    points.values.insert(points.values.end(), found.values.begin(), found.values.end());
    points.rows += found.rows;
  }
  return points;
}

double area_of(const Matrix& ring) {
  double twice = 0;
  for (std::size_t i = 1; i + 1 < ring.rows; ++i)
    twice += (ring(i, 0) - ring(0, 0)) * (ring(i + 1, 1) - ring(0, 1)) -
             (ring(i, 1) - ring(0, 1)) * (ring(i + 1, 0) - ring(0, 0));
  return std::abs(twice) / 2;
}

// Each ring is followed with the inside on its left. Nodes that touch only at a corner are apart.
Boundary rings_of(const bool* nodes, const std::vector<std::size_t>& shape, const Locate& locate) {
  const auto column = static_cast<std::int64_t>(shape[1]),
             size = static_cast<std::int64_t>(shape[0]) * column;
  const std::int64_t steps[4] = {-column, -1, column, 1};      // Anticlockwise, from the left.
  std::set<std::pair<std::int64_t, std::int64_t>> left_sides;  // The lowest first.
  for (std::int64_t node = column; node < size; ++node)
    if (nodes[node] > nodes[node - column]) left_sides.emplace(node % column, node);
  std::vector<std::int64_t> edges;
  std::vector<std::size_t> ends{0};
  while (!left_sides.empty()) {
    const std::int64_t start = left_sides.begin()->second;
    std::int64_t node = start;
    std::size_t side = 0;
    do {
      if (side == 0) left_sides.erase({node % column, node});
      edges.insert(edges.end(), {node, node + steps[side]});
      const std::int64_t ahead = node + steps[(side + 1) % 4];
      if (!nodes[ahead]) {
        side = (side + 1) % 4;
      } else if (!nodes[ahead + steps[side]]) {
        node = ahead;
      } else {
        node = ahead + steps[side];
        side = (side + 3) % 4;
      }
    } while (node != start || side != 0);
    ends.push_back(edges.size() / 2);
  }
  const Matrix points = located(edges, 2, locate);
  std::vector<std::pair<double, Matrix>> rings;
  for (std::size_t k = 1; k < ends.size(); ++k) {
    Matrix ring(0, 2);
    for (std::size_t i = ends[k - 1], before = ends[k] - 1; i < ends[k]; before = i++)
      if (points(i, 0) != points(before, 0) || points(i, 1) != points(before, 1))
        add_row(ring, points.row(i));
    if (ring.rows > 0) rings.emplace_back(area_of(ring), ring);
  }
  std::stable_sort(rings.begin(), rings.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  Boundary boundary{Matrix(0, 2)};
  for (const auto& [area, ring] : rings) {
    for (std::size_t i = 0; i < ring.rows; ++i) add_row(boundary.vertices, ring.row(i));
    boundary.sizes.push_back(ring.rows);
  }
  return boundary;
}

// A label for each edge's inner node, which all nodes that touch it share, at a corner too. Runs of
// nodes along the last axis are joined with those of the neighbouring rows.
Labels regions_of(const bool* nodes, const std::vector<std::size_t>& shape,
                  const std::vector<std::int64_t>& edges) {
  std::vector<std::int64_t> offsets{0}, firsts, ends;
  auto size = static_cast<std::int64_t>(shape.back());
  for (std::size_t j = shape.size() - 1; j-- > 0; size *= static_cast<std::int64_t>(shape[j]))
    for (std::size_t k = 0, count = offsets.size(); k < count; ++k)
      offsets.insert(offsets.end(), {offsets[k] - size, offsets[k] + size});
  for (std::int64_t node = 1; node < size; ++node)
    if (nodes[node] != nodes[node - 1]) (nodes[node] ? firsts : ends).push_back(node);
  std::vector<std::size_t> parent(firsts.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](std::size_t run) {
    while (parent[run] != run) run = parent[run] = parent[parent[run]];
    return run;
  };
  for (const std::int64_t offset : offsets)
    for (std::size_t run = 0, near = 0; offset < 0 && run < firsts.size(); ++run) {
      while (ends[near] < firsts[run] + offset) ++near;
      for (std::size_t other = near; firsts[other] <= ends[run] + offset; ++other) {
        const std::size_t a = root(run), b = root(other);
        parent[std::max(a, b)] = std::min(a, b);
      }
    }
  Labels labels;
  for (std::size_t k = 0; k < edges.size(); k += 2) {
    const auto run = std::upper_bound(firsts.begin(), firsts.end(), edges[k]) - firsts.begin() - 1;
    labels.push_back(static_cast<std::int32_t>(root(static_cast<std::size_t>(run))));
  }
  return labels;
}

Boundary in_parts(Matrix points, const Labels& labels, std::vector<std::int32_t> triangles) {
  if (std::adjacent_find(labels.begin(), labels.end(), std::not_equal_to<>()) == labels.end())
    return {std::move(points), {labels.size()}, std::move(triangles)};
  std::map<std::int32_t, std::vector<std::size_t>> by_label;
  for (std::size_t i = 0; i < labels.size(); ++i) by_label[labels[i]].push_back(i);
  std::vector<std::vector<std::size_t>> parts;
  for (auto& entry : by_label) parts.push_back(std::move(entry.second));
  std::stable_sort(parts.begin(), parts.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  Boundary boundary{Matrix(0, points.cols), {}, std::move(triangles)};
  std::vector<std::int32_t> places(points.rows);
  for (const std::vector<std::size_t>& part : parts) {
    boundary.sizes.push_back(part.size());
    for (const std::size_t i : part) {
      places[i] = static_cast<std::int32_t>(boundary.vertices.rows);
      add_row(boundary.vertices, points.row(i));
    }
  }
  for (std::int32_t& corner : boundary.triangles) corner = places[static_cast<std::size_t>(corner)];
  return boundary;
}

}  // namespace

std::optional<Boundary> trace_nodes(const bool* nodes, const std::vector<std::size_t>& shape,
                                    const Locate& locate) {
  const std::size_t d = shape.size();
  if (d == 2) {
    Boundary rings = rings_of(nodes, shape, locate);
    return rings.sizes.empty() ? std::nullopt : std::optional(std::move(rings));
  }
  Crossings found = level_crossings(nodes, shape);
  if (found.edges.empty()) return std::nullopt;
  Matrix points = located(found.edges, d, locate);
  if (d == 1) return Boundary{points, std::vector<std::size_t>(points.rows / 2, 2)};
  return in_parts(std::move(points),
                  d == 3 ? found.surfaces : regions_of(nodes, shape, found.edges),
                  std::move(found.triangles));
}

}  // namespace contourx::detail

#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/directions.hpp>
#include <contourx/sections.hpp>
#include <set>

#include "polytope/cell.hpp"
#include "polytope/plane_index.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::dot;
using Key = std::array<double, max_projected_dimensions + 1>;

Key rounded(Span<double> values, double last, double grain) {
  Key key{};
  for (std::size_t j = 0; j < values.size(); ++j) key[j] = std::round(values[j] / grain);
  key.back() = std::round(last / grain);
  return key;
}

// The shadow's known points, in the frame of its own box.
class Shadow {
 public:
  Shadow(const Polytope& body, const std::vector<std::size_t>& columns, const Execution& execution)
      : size(columns.size()),
        center(size),
        spread(size, 1),
        points(0, size),
        body_(body),
        columns_(columns),
        execution_(execution) {
    Matrix axes(2 * size, size);
    for (std::size_t j = 0; j < size; ++j) axes(j, j) = -(axes(size + j, j) = 1);
    const Matrix ends = reach(axes);
    for (std::size_t j = 0; j < size; ++j) {
      center[j] = (ends(size + j, j) + ends(j, j)) / 2;
      spread[j] = (ends(size + j, j) - ends(j, j)) / 2;
      // A body that is thin beside its polytope's spread cannot be located more finely.
      tolerance = std::max(tolerance, 1e-10 * body.spread()[columns[j]] / spread[j]);
    }
  }

  Matrix reach(const Matrix& normals) const {
    Matrix full(normals.rows, body_.dimensions()), found(normals.rows, size);
    for (std::size_t i = 0; i < normals.rows; ++i)
      for (std::size_t j = 0; j < size; ++j) full(i, columns_[j]) = normals(i, j) / spread[j];
    full = body_.farthest(full, execution_);
    for (std::size_t i = 0; i < normals.rows; ++i)
      for (std::size_t j = 0; j < size; ++j)
        found(i, j) = (full(i, columns_[j]) - center[j]) / spread[j];
    return found;
  }

  bool add(Span<double> point) {
    if (!known_.insert(rounded(point, 0, 1e-10)).second) return false;
    points.values.insert(points.values.end(), point.begin(), point.end());
    ++points.rows;
    return true;
  }

  // Reaches out at right angles to the points' span, until they span every dimension.
  void start() {
    const Matrix first = reach(lattice_directions(size, 2));
    for (std::size_t i = 0; i < first.rows; ++i) add(first.row(i));
    std::vector<std::vector<double>> basis;
    const auto longest_rest = [&](const Matrix& rows, Span<double> from) {
      std::vector<double> best(size);
      for (std::size_t i = 0; i < rows.rows; ++i) {
        std::vector<double> rest(size);
        for (std::size_t j = 0; j < size; ++j) rest[j] = rows(i, j) - from[j];
        for (const auto& unit : basis) {
          const double along = dot(rest.data(), unit.data(), size);
          for (std::size_t j = 0; j < size; ++j) rest[j] -= along * unit[j];
        }
        if (dot(rest.data(), rest.data(), size) > dot(best.data(), best.data(), size)) best = rest;
      }
      return unit_directions(MatrixView::row_major(best.data(), 1, size)).values;
    };
    while (basis.size() < size) {
      Matrix across(2, size);
      const std::vector<double> way =
          longest_rest(lattice_directions(size, 1), std::vector<double>(size));
      for (std::size_t j = 0; j < size; ++j) across(1, j) = -(across(0, j) = way[j]);
      const Matrix ends = reach(across);
      add(ends.row(0));
      add(ends.row(1));
      basis.push_back(longest_rest(ends, first.row(0)));
    }
  }

  // The faces of the points' hull are the corners of its polar body.
  Planes hull() const {
    std::vector<double> middle(size);
    for (std::size_t i = 0; i < points.rows; ++i)
      for (std::size_t j = 0; j < size; ++j)
        middle[j] += points(i, j) / static_cast<double>(points.rows);
    Planes polar, faces;
    std::vector<double> own(size);
    const auto add_pole = [&](Planes& to) {
      const double length = std::sqrt(dot(own.data(), own.data(), size));
      for (double& x : own) x /= length;
      if (length > 1e-12) to.add(own, 1 / length);
    };
    for (std::size_t i = 0; i < points.rows; ++i) {
      for (std::size_t j = 0; j < size; ++j) own[j] = points(i, j) - middle[j];
      add_pole(polar);
    }
    const Matrix corners = detail::cell_vertices(polar.normals, polar.offsets, {1, {}});
    for (std::size_t i = 0; i < corners.rows; ++i) {
      detail::copy_row(corners, i, own.data());
      add_pole(faces);
      faces.offsets.back() += dot(own.data(), middle.data(), size);
    }
    return faces;
  }

  std::size_t size;
  std::vector<double> center, spread;
  Matrix points;
  double tolerance = 1e-10;

 private:
  const Polytope& body_;
  const std::vector<std::size_t>& columns_;
  const Execution& execution_;
  std::set<Key> known_;
};

// A point that lies within a face, or an edge, touches too few of the faces to be a corner.
Matrix corners_of(const Shadow& shadow, const Planes& faces) {
  const detail::PlaneIndex index(faces.normals, faces.offsets);
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < shadow.points.rows; ++i) {
    std::size_t touched = 0;
    index.visit_beyond(shadow.points.row(i).data(), -1e-9, [&](std::size_t, double) {
      ++touched;
      return -1e-9;
    });
    if (touched >= shadow.size) rows.push_back(i);
  }
  if (shadow.size == 2) {
    const double x = detail::mean(detail::column_of(shadow.points, 0)),
                 y = detail::mean(detail::column_of(shadow.points, 1));
    const auto angle = [&](std::size_t i) {
      return std::atan2(shadow.points(i, 1) - y, shadow.points(i, 0) - x);
    };
    std::sort(rows.begin(), rows.end(),
              [&](std::size_t a, std::size_t b) { return angle(a) < angle(b); });
  }
  Matrix corners(rows.size(), shadow.size);
  for (std::size_t i = 0; i < rows.size(); ++i)
    for (std::size_t j = 0; j < shadow.size; ++j)
      corners(i, j) = shadow.center[j] + shadow.spread[j] * shadow.points(rows[i], j);
  return corners;
}

}  // namespace

Projection project(const Polytope& body, const std::vector<std::size_t>& columns,
                   const Execution& execution) {
  const detail::UsualArithmetic usual;
  const std::set<std::size_t> different(columns.begin(), columns.end());
  detail::require(!columns.empty() && different.size() == columns.size() &&
                      *different.rbegin() < body.dimensions(),
                  "project on one or more different columns of the ", body.dimensions(), ".");
  detail::require(columns.size() <= max_projected_dimensions, "a projection on ", columns.size(),
                  " variables has too many vertices to find. Project on ", max_projected_dimensions,
                  " or fewer, or use slice, support or contains.");
  Shadow shadow(body, columns, execution);
  shadow.start();
  std::set<Key> settled;
  for (;;) {
    const Planes faces = shadow.hull();
    std::vector<std::pair<double, std::size_t>> order;
    for (std::size_t i = 0; i < faces.offsets.size(); ++i)
      if (settled.insert(rounded(faces.normals.row(i), faces.offsets[i], 1e-11)).second)
        order.emplace_back(std::atan2(faces.normals(i, 1 % shadow.size), faces.normals(i, 0)), i);
    // Like directions in a row share their planes.
    std::sort(order.begin(), order.end());
    Planes fresh;
    for (const auto& entry : order)
      fresh.add(faces.normals.row(entry.second), faces.offsets[entry.second]);
    const Matrix found = shadow.reach(fresh.normals);
    bool grew = false;
    for (std::size_t i = 0; i < found.rows; ++i)
      if (dot(found.row(i).data(), fresh.normals.row(i).data(), shadow.size) - fresh.offsets[i] >
          shadow.tolerance)
        grew |= shadow.add(found.row(i));
    if (!grew)
      return {Polytope(faces.normals, faces.offsets, shadow.center, shadow.spread),
              corners_of(shadow, faces)};
  }
}

}  // namespace contourx

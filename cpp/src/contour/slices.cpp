#include <algorithm>
#include <cmath>
#include <contourx/sections.hpp>
#include <optional>

#include "contour/flat.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx {

using detail::on_boundary;
using detail::require;

std::optional<Planes> detail::planes_on_flat(const Polytope& body, Span<double> origin,
                                             const Matrix& axes) {
  const std::size_t d = body.dimensions(), count = body.offsets().size();
  for (const double x : origin)
    if (!std::isfinite(x)) return std::nullopt;
  Planes planes;
  planes.normals.values.reserve(count * axes.rows);
  planes.offsets.reserve(count);
  std::vector<double> own(axes.rows);
  const Matrix& normals = body.normals();
  const std::vector<double>& offsets = body.offsets();
  for (std::size_t i = 0; i < count; ++i) {
    const double* const normal = normals.row(i).data();
    const double offset = offsets[i] - dot(normal, origin.data(), d);
    double size = 0;
    for (std::size_t k = 0; k < axes.rows; ++k)
      size = std::max(size, std::abs(own[k] = dot(normal, axes.row(k).data(), d)));
    if (size > 1e-9)
      planes.add(own, offset);
    else if (offset < -on_boundary)
      return std::nullopt;
  }
  return planes;
}

namespace {

std::optional<Polytope> section(const Polytope& body, const Fixed& fixed) {
  const std::size_t d = body.dimensions();
  require(fixed.size() < d && (fixed.empty() || fixed.rbegin()->first < d),
          "a slice fixes some of the ", d, " columns, and leaves at least one free.");
  std::vector<double> origin(d), center, spread;
  Matrix axes(d - fixed.size(), d);
  for (std::size_t j = 0; j < d; ++j) {
    if (fixed.count(j)) {
      origin[j] = (fixed.at(j) - body.center()[j]) / body.spread()[j];
      continue;
    }
    axes(center.size(), j) = 1;
    center.push_back(body.center()[j]);
    spread.push_back(body.spread()[j]);
  }
  const std::optional<Planes> planes = detail::planes_on_flat(body, origin, axes);
  if (!planes) return std::nullopt;
  return Polytope(planes->normals, planes->offsets, center, spread);
}

}  // namespace

Polytope cut(const Polytope& body, const Planes& planes) {
  const detail::UsualArithmetic usual;
  if (planes.offsets.empty()) return body;
  const std::size_t d = body.dimensions();
  require(planes.normals.cols == d && planes.normals.rows == planes.offsets.size(),
          "each plane needs ", d, " weights and an offset.");
  Planes all{body.normals(), body.offsets()};
  std::vector<double> normal(d);
  for (std::size_t i = 0; i < planes.offsets.size(); ++i) {
    for (std::size_t j = 0; j < d; ++j) normal[j] = planes.normals(i, j) * body.spread()[j];
    all.add(normal,
            planes.offsets[i] - detail::dot(planes.normals.row(i).data(), body.center().data(), d));
  }
  Polytope rest(all.normals, all.offsets, body.center(), body.spread());
  require(*std::min_element(all.offsets.begin(), all.offsets.end()) > 0 ||
              rest.inscribed_ball().radius > 0,
          "the limits leave nothing of the contour. Widen them.");
  return rest;
}

std::optional<Polytope> slice(const Polytope& body, const Fixed& fixed) {
  const detail::UsualArithmetic usual;
  const std::optional<Polytope> flat = section(body, fixed);
  if (!flat) return flat;
  const Ball ball = flat->inscribed_ball();
  if (ball.radius < -on_boundary) return std::nullopt;
  // It is centred for accuracy. One that only touches the body gets just enough room for corners.
  std::vector<double> shift = ball.center, offsets = flat->offsets();
  for (std::size_t j = 0; j < shift.size(); ++j)
    shift[j] = (shift[j] - flat->center()[j]) / flat->spread()[j];
  for (std::size_t i = 0; i < offsets.size(); ++i)
    offsets[i] = std::max(
        offsets[i] - detail::dot(flat->normals().row(i).data(), shift.data(), shift.size()),
        on_boundary / 2);
  return Polytope(flat->normals(), offsets, ball.center, flat->spread());
}

double room_at(const Polytope& body, const Fixed& fixed) {
  const detail::UsualArithmetic usual;
  const std::optional<Polytope> flat = section(body, fixed);
  return flat ? flat->inscribed_ball().radius : -detail::infinity;
}

}  // namespace contourx

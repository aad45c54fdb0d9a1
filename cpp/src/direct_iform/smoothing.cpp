#include <cmath>
#include <contourx/predictive.hpp>

#include "polytope/plane_index.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

namespace contourx {

Matrix smooth_over_directions(MatrixView directions, MatrixView values, double width,
                              const Execution& execution) {
  const detail::UsualArithmetic usual;
  detail::require(width >= 0 && width <= 20, "smoothing is ", width,
                  " degrees; it must lie between 0 and 20. 5 is usual.");
  detail::require(directions.rows == values.rows, "there are ", directions.rows,
                  " directions, but ", values.rows, " rows of values.");
  const Matrix own(values);
  if (width < 1e-3 || own.rows == 0) return own;

  // Neighbours lie beyond a plane, outside which a weight is under a thousandth.
  const double variance = std::pow(width * detail::pi / 180, 2), least_cosine = 1 - 7 * variance;
  const detail::PlaneIndex index(Matrix(directions), std::vector<double>(own.rows, least_cosine));
  Matrix smooth(own.rows, own.cols);
  detail::parallel_ranges(own.rows, 64, execution, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      double total = 0;
      index.visit_beyond(index.normals.row(i).data(), 0, [&](std::size_t other, double beyond) {
        const double cosine = least_cosine + beyond, weight = std::exp((cosine - 1) / variance);
        total += weight * cosine;
        for (std::size_t j = 0; j < own.cols; ++j) smooth(i, j) += weight * own(other, j);
        return 0.0;
      });
      for (std::size_t j = 0; j < own.cols; ++j) smooth(i, j) /= total;
    }
  });
  return smooth;
}

}  // namespace contourx

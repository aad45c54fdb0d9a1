#include "spar/spar_passes.hpp"

#include <cmath>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

using Row = CyclicSpline::Row;

// Sums over wrapped coefficients, so that a row touches one dense 4 x 4 block for each pair of
// splines. They are folded back onto the circle at the end.
class Sums {
 public:
  explicit Sums(const std::vector<std::size_t>& sizes) {
    for (const std::size_t size : sizes) {
      for (std::size_t k = 0; k < size + 3; ++k) target_.push_back(size_ + k % size);
      size_ += size;
    }
    gradient_.resize(target_.size());
    hessian_ = Matrix(target_.size(), target_.size());
  }

  void add_slope(std::size_t offset, const Row& row, double slope) {
    double* const out = &gradient_[offset + row.first];
    for (std::size_t k = 0; k < 4; ++k) out[k] += slope * row.values[k];
  }

  void add_curvature(std::size_t offset_a, const Row& a, std::size_t offset_b, const Row& b,
                     double curvature) {
    const std::size_t top = offset_a + a.first;
    const std::array<double, 4> across = b.values;
    for (std::size_t i = 0; i < 4; ++i) {
      double* const out = &hessian_(top + i, offset_b + b.first);
      const double factor = curvature * a.values[i];
      for (std::size_t k = 0; k < 4; ++k) out[k] += factor * across[k];
    }
  }

  /// The Hessian is made symmetric, so add twice the curvature between two splines, once.
  Quadratic finish(double loss) const {
    Quadratic out{loss, std::vector<double>(size_), Matrix(size_, size_)};
    for (std::size_t i = 0; i < target_.size(); ++i) {
      out.gradient[target_[i]] += gradient_[i];
      for (std::size_t k = 0; k < target_.size(); ++k) {
        const double half = hessian_(i, k) / 2;
        out.hessian(target_[i], target_[k]) += half;
        out.hessian(target_[k], target_[i]) += half;
      }
    }
    return out;
  }

 private:
  std::size_t size_ = 0;
  std::vector<std::size_t> target_;
  std::vector<double> gradient_;
  Matrix hessian_;
};

}  // namespace

SparRows::SparRows(Span<double> angles, Span<double> radii, const CyclicSpline& threshold)
    : spline_(threshold), angles_(angles.begin(), angles.end()) {
  require(angles.size() == radii.size(), "there must be one radius for each angle.");
  rows_.reserve(angles.size());
  log_radii_.reserve(angles.size());
  for (std::size_t i = 0; i < angles.size(); ++i) {
    rows_.push_back(threshold.at(angles[i]));
    log_radii_.push_back(std::log(radii[i] + 1e-12));
  }
}

Quadratic SparRows::threshold_loss(Span<double> coefficients, Span<double> weights,
                                   double exceedance, double width) const {
  require(weights.size() == rows_.size(), "there must be one weight for each row.");
  const std::vector<double> wrapped = spline_.wrapped(coefficients);
  Sums sums({spline_.size()});
  double loss = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double weight = weights[i];
    if (weight == 0) continue;
    const double residual = log_radii_[i] - rows_[i].dot(wrapped.data()), t = residual / width;
    // The step at zero, and its integral, blurred by the Epanechnikov kernel.
    double above = t > 0, hinge = above * residual;
    if (std::abs(t) < 1) {
      above = 0.5 + t * (0.75 - 0.25 * t * t);
      hinge = width * (0.1875 + t * (0.5 + t * (0.375 - 0.0625 * t * t)));
      sums.add_curvature(0, rows_[i], 0, rows_[i], weight * 0.75 * (1 - t * t) / width);
    }
    loss += weight * (hinge - exceedance * residual);
    sums.add_slope(0, rows_[i], weight * (exceedance - above));
  }
  return sums.finish(loss);
}

SparTail::SparTail(const SparRows& rows, Span<double> threshold, Span<double> weights,
                   const CyclicSpline& scale, const CyclicSpline& shape)
    : scale_(scale), shape_(shape) {
  require(weights.size() == rows.rows_.size(), "there must be one weight for each row.");
  const std::vector<double> wrapped = rows.spline_.wrapped(threshold);
  exceedances_.reserve(weights.size() / 3);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] == 0) continue;
    const double level = rows.rows_[i].dot(wrapped.data());
    if (rows.log_radii_[i] <= level) continue;
    exceedances_.push_back({scale.at(rows.angles_[i]), shape.at(rows.angles_[i]),
                            std::exp(rows.log_radii_[i]) - std::exp(level), weights[i]});
  }
}

double SparTail::mean_excess() const {
  double sum = 0, count = 0;
  for (const Exceedance& e : exceedances_) {
    sum += e.weight * e.excess;
    count += e.weight;
  }
  return sum / count;
}

Quadratic SparTail::loss(Span<double> coefficients) const {
  require(coefficients.size() == scale_.size() + shape_.size(), "the coefficients do not match.");
  const std::vector<double> scales = scale_.wrapped({coefficients.data(), scale_.size()});
  const std::vector<double> shapes =
      shape_.wrapped({coefficients.data() + scale_.size(), shape_.size()});
  const std::size_t offset = scales.size();
  Sums sums({scale_.size(), shape_.size()});
  double loss = 0;
  for (const Exceedance& e : exceedances_) {
    const double log_scale = e.scale.dot(scales.data()), xi = e.shape.dot(shapes.data());
    const double z = e.excess * std::exp(-log_scale), a = xi * z;
    if (!(a > -1)) return sums.finish(infinity);
    // g(a) = log(1 + a) / a and its derivatives, by their series where they would cancel.
    const double inverse = 1 / (1 + a), v = z * inverse;
    double g = 1 - a * (0.5 - a * (1.0 / 3 - a / 4));
    double g1 = -0.5 + a * (2.0 / 3 - a * 0.75), g2 = 2.0 / 3 - a * (1.5 - a * 2.4);
    if (std::abs(a) > 1e-3) {
      const double over = 1 / a;
      g = std::log(1 + a) * over;
      g1 = (inverse - g) * over;
      g2 = -(inverse * inverse + 2 * g1) * over;
    }
    const double w = e.weight;
    loss += w * (log_scale + (1 + xi) * z * g);
    sums.add_slope(0, e.scale, w * (1 - (1 + xi) * v));
    sums.add_slope(offset, e.shape, w * (v + z * z * g1));
    sums.add_curvature(0, e.scale, 0, e.scale, w * (1 + xi) * v * inverse);
    sums.add_curvature(0, e.scale, offset, e.shape, 2 * w * v * ((1 + xi) * v - 1));
    sums.add_curvature(offset, e.shape, offset, e.shape, w * (z * z * z * g2 - v * v));
  }
  return sums.finish(loss);
}

}  // namespace contourx::detail

#include "spar/spar_passes.hpp"

#include <algorithm>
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
  Sums(std::vector<std::size_t> sizes, bool by_fold) : by_fold_(by_fold) {
    for (const std::size_t size : sizes) {
      for (std::size_t k = 0; k < size + 3; ++k) target_.push_back(size_ + k % size);
      size_ += size;
    }
    gradients_ = Matrix(by_fold ? spar_folds : 1, target_.size());
    hessians_ = Matrix(gradients_.rows * target_.size(), target_.size());
  }

  void add_slope(std::size_t fold, std::size_t offset, const Row& row, double slope) {
    double* const out = &gradients_(by_fold_ ? fold : 0, offset + row.first);
    for (std::size_t k = 0; k < 4; ++k) out[k] += slope * row.values[k];
  }

  void add_curvature(std::size_t fold, std::size_t offset_a, const Row& a, std::size_t offset_b,
                     const Row& b, double curvature) {
    const std::size_t top = (by_fold_ ? fold : 0) * target_.size() + offset_a + a.first;
    const std::array<double, 4> across = b.values;
    for (std::size_t i = 0; i < 4; ++i) {
      double* const out = &hessians_(top + i, offset_b + b.first);
      const double factor = curvature * a.values[i];
      for (std::size_t k = 0; k < 4; ++k) out[k] += factor * across[k];
    }
  }

  /// The Hessians are made symmetric, so add twice the curvature between two splines, once.
  Quadratic finish(double loss) const {
    Quadratic out{loss, Matrix(gradients_.rows, size_), Matrix(gradients_.rows, size_ * size_)};
    for (std::size_t fold = 0; fold < gradients_.rows; ++fold) {
      for (std::size_t i = 0; i < target_.size(); ++i) {
        out.gradients(fold, target_[i]) += gradients_(fold, i);
        for (std::size_t k = 0; k < target_.size(); ++k) {
          const double half = hessians_(fold * target_.size() + i, k) / 2;
          out.hessians(fold, target_[i] * size_ + target_[k]) += half;
          out.hessians(fold, target_[k] * size_ + target_[i]) += half;
        }
      }
    }
    return out;
  }

 private:
  bool by_fold_;
  std::size_t size_ = 0;
  std::vector<std::size_t> target_;
  Matrix gradients_, hessians_;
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
                                   double exceedance, double width, bool by_fold) const {
  require(weights.size() == rows_.size(), "there must be one weight for each row.");
  const std::vector<double> wrapped = spline_.wrapped(coefficients);
  Sums sums({spline_.size()}, by_fold);
  double loss = 0;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const double weight = weights[i];
    if (weight == 0) continue;
    const std::size_t fold = by_fold ? fold_of(i) : 0;
    const double residual = log_radii_[i] - rows_[i].dot(wrapped.data()), t = residual / width;
    // The step at zero, and its integral, blurred by the Epanechnikov kernel.
    double above = t > 0, hinge = above * residual;
    if (std::abs(t) < 1) {
      above = 0.5 + t * (0.75 - 0.25 * t * t);
      hinge = width * (0.1875 + t * (0.5 + t * (0.375 - 0.0625 * t * t)));
      sums.add_curvature(fold, 0, rows_[i], 0, rows_[i], weight * 0.75 * (1 - t * t) / width);
    }
    loss += weight * (hinge - exceedance * residual);
    sums.add_slope(fold, 0, rows_[i], weight * (exceedance - above));
  }
  return sums.finish(loss);
}

double SparRows::held_out_loss(MatrixView log_radii, double exceedance) const {
  require(log_radii.rows == spar_folds && log_radii.cols > 0, "each fold needs its own radii.");
  const double per_radian = static_cast<double>(log_radii.cols) / (2 * pi);
  double loss = 0;
  for (std::size_t block = 0, i = 0; block < spar_blocks; ++block) {
    for (; i * spar_blocks < (block + 1) * rows_.size(); ++i) {
      const auto cell = static_cast<std::size_t>(static_cast<int>((angles_[i] + pi) * per_radian));
      const double residual =
          log_radii_[i] - log_radii(block % spar_folds, std::min(cell, log_radii.cols - 1));
      loss += 0.5 * std::abs(residual) + (0.5 - exceedance) * residual;
    }
  }
  return loss;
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
                            std::exp(rows.log_radii_[i]) - std::exp(level), weights[i],
                            rows.fold_of(i)});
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

Quadratic SparTail::loss(Span<double> coefficients, bool by_fold) const {
  require(coefficients.size() == scale_.size() + shape_.size(), "the coefficients do not match.");
  const std::vector<double> scales = scale_.wrapped({coefficients.data(), scale_.size()});
  const std::vector<double> shapes =
      shape_.wrapped({coefficients.data() + scale_.size(), shape_.size()});
  const std::size_t offset = scales.size();
  Sums sums({scale_.size(), shape_.size()}, by_fold);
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
    sums.add_slope(e.fold, 0, e.scale, w * (1 - (1 + xi) * v));
    sums.add_slope(e.fold, offset, e.shape, w * (v + z * z * g1));
    sums.add_curvature(e.fold, 0, e.scale, 0, e.scale, w * (1 + xi) * v * inverse);
    sums.add_curvature(e.fold, 0, e.scale, offset, e.shape, 2 * w * v * ((1 + xi) * v - 1));
    sums.add_curvature(e.fold, offset, e.shape, offset, e.shape, w * (z * z * z * g2 - v * v));
  }
  return sums.finish(loss);
}

}  // namespace contourx::detail

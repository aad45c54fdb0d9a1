// The passes over the rows that fitting a SPAR model needs (Mackay et al., 2024).
// Each gives a loss with its gradient and Hessian in the splines' coefficients.
#pragma once

#include <cstdint>

#include "spar/cyclic_spline.hpp"

namespace contourx::detail {

struct Quadratic {
  double loss = 0;
  Matrix gradients;  ///< One row for each fold.
  Matrix hessians;   ///< One row for each fold: a square matrix, flattened.
};

/// Rows in time order. A fold is every tenth of 200 consecutive blocks.
inline constexpr std::size_t spar_folds = 10, spar_blocks = 200;

class SparRows {
 public:
  SparRows(Span<double> angles, Span<double> radii, const CyclicSpline& threshold);

  /// The check loss of log radius at this exceedance, smoothed over +-width. Rows have weights.
  Quadratic threshold_loss(Span<double> coefficients, Span<double> weights, double exceedance,
                           double width, bool by_fold) const;

  /// The check loss of each fold's rows against its own row of log radii, which are tabulated in
  /// equal cells of angle from -pi.
  double held_out_loss(MatrixView log_radii, double exceedance) const;

 private:
  friend class SparTail;
  std::size_t fold_of(std::size_t row) const {
    return row * spar_blocks / rows_.size() % spar_folds;
  }

  CyclicSpline spline_;
  std::vector<CyclicSpline::Row> rows_;
  std::vector<double> angles_, log_radii_;
};

/// The rows above a threshold.
class SparTail {
 public:
  SparTail(const SparRows& rows, Span<double> threshold, Span<double> weights,
           const CyclicSpline& scale, const CyclicSpline& shape);

  /// The generalised Pareto negative log-likelihood. The coefficients are those of the log scale
  /// and then of the shape. It is infinite if an excess lies beyond its end point.
  Quadratic loss(Span<double> coefficients, bool by_fold) const;

  double mean_excess() const;

 private:
  struct Exceedance {
    CyclicSpline::Row scale, shape;
    double excess, weight;
    std::size_t fold;
  };
  CyclicSpline scale_, shape_;
  std::vector<Exceedance> exceedances_;
};

}  // namespace contourx::detail

// The passes over the rows that fitting a SPAR model needs (Mackay et al., 2024).
// Each gives a loss with its gradient and Hessian in the splines' coefficients.
#pragma once

#include "spar/cyclic_spline.hpp"

namespace contourx::detail {

struct Quadratic {
  double loss = 0;
  std::vector<double> gradient;
  Matrix hessian;
};

class SparRows {
 public:
  SparRows(Span<double> angles, Span<double> radii, const CyclicSpline& threshold);

  /// The check loss of log radius at this exceedance, smoothed over +-width. Rows have weights.
  Quadratic threshold_loss(Span<double> coefficients, Span<double> weights, double exceedance,
                           double width) const;

 private:
  friend class SparTail;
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
  Quadratic loss(Span<double> coefficients) const;

  double mean_excess() const;

 private:
  struct Exceedance {
    CyclicSpline::Row scale, shape;
    double excess, weight;
  };
  CyclicSpline scale_, shape_;
  std::vector<Exceedance> exceedances_;
};

}  // namespace contourx::detail

// Fitting the threshold, the tail and the angular density of a SPAR model.
#pragma once

#include <contourx/spar.hpp>

#include "spar/spar_passes.hpp"

namespace contourx {

namespace detail {
struct PolarRows {
  PolarRows(const PolarFrame& frame, MatrixView states);
  std::vector<double> angles, radii;
};
}  // namespace detail

struct SparRefitter::Estimator {
  /// `model` gives the knots and the settings, and for `refit` the curves to start from.
  Estimator(const Spar& model, const detail::PolarRows& polar);
  SparCurves fit() const;
  SparCurves refit(Span<double> weights) const;

 private:
  std::vector<double> threshold(std::vector<double> start, Span<double> weights, double width,
                                double tolerance) const;
  SparCurves with_tail(std::vector<double> threshold, Span<double> weights, const SparCurves* start,
                       double tolerance) const;
  std::vector<double> angle_density(Span<double> weights) const;

  Spar model_;
  detail::SparRows rows_;
  std::vector<std::size_t> cells_;
  double typical_;
  Matrix threshold_penalty_, tail_penalty_;
  Matrix shapes_;  // From the tail's coefficients to the shape at eight angles for each knot.
};

}  // namespace contourx

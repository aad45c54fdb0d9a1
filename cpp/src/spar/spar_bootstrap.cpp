// The states at one angle come from few storms. The curves follow those storms, so the tail is
// fitted too short, and each refit is shorter again.
#include <algorithm>
#include <contourx/spar_model.hpp>

#include "bootstrap/replicate.hpp"
#include "spar/cyclic_spline.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

// A resample holds no storm that the record lacks. In simulations where the model holds, it shows
// half of the bias and nine tenths of the spread, and least where the fit is most too low. These
// factors make up for that; benchmarks/coverage_spar.py measures the result.
constexpr double bias_factor = 2, spread_factor = 1.3;
enum Spline { log_threshold, log_scale, shape };

// The knot at the middle of each coefficient's basis function.
std::vector<double> centres_of(std::vector<double> knots) {
  std::rotate(knots.rbegin(), knots.rbegin() + 1, knots.rend());
  return knots;
}

void correct(std::vector<SparCurves>& refits, const Spar& fit, Spline which) {
  const std::vector<double>&fitted = fit.curves.splines[which],
        centres = centres_of(fit.knots[which]);
  const detail::CyclicSpline spline(fit.knots[which]);
  Matrix changes(refits.size(), fitted.size()), errors = changes;
  for (std::size_t r = 0; r < refits.size(); ++r) {
    for (std::size_t k = 0; k < fitted.size(); ++k)
      changes(r, k) = refits[r].splines[which][k] - fitted[k];
    const std::vector<double> values = spline.evaluate(changes.row(r), centres);
    std::copy(values.begin(), values.end(), &errors(r, 0));
  }
  std::vector<double> spreads;
  for (std::size_t k = 0; k < fitted.size(); ++k)
    spreads.push_back(detail::deviation(detail::column_of(errors, k), 1));
  // The bias at one angle only tells whether a great storm fell there. So it is pooled over all
  // angles, as a share of the spread.
  const double bias = detail::mean(errors.values) / std::max(detail::mean(spreads), 1e-12);
  for (std::size_t k = 0; k < fitted.size(); ++k) {
    const double usual = detail::mean(detail::column_of(changes, k));
    for (std::size_t r = 0; r < refits.size(); ++r)
      refits[r].splines[which][k] =
          fitted[k] - bias_factor * bias * spreads[k] + spread_factor * (changes(r, k) - usual);
  }
}

}  // namespace

std::vector<SparCurves> SparModel::bootstrap(const BootstrapOptions& options,
                                             const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const BlockBootstrap blocks(series().slots(), series().time_step(), options.block);
  const auto draws = draws_of(blocks, options);
  const SparRefitter refitter(fit_, series().record().values);
  std::vector<SparCurves> refits(draws.size());
  detail::parallel_for(draws.size(), execution, [&](std::size_t r, unsigned) {
    std::vector<double> weights(series().size());
    for (const std::int64_t row : blocks.resample(draws[r]).rows)
      ++weights[static_cast<std::size_t>(row)];
    detail::as_replicate(r, [&] { refits[r] = refitter.refit(weights); });
  });
  for (const Spline which : {log_threshold, log_scale, shape}) correct(refits, fit_, which);
  // Where the model will cut the shape off, the scale is raised as much, to keep the mean excess.
  const detail::CyclicSpline shapes(fit_.knots[shape]);
  for (SparCurves& curves : refits) {
    const std::vector<double> values =
        shapes.evaluate(curves.splines[shape], centres_of(fit_.knots[log_scale]));
    for (std::size_t k = 0; k < values.size(); ++k)
      curves.splines[log_scale][k] += std::max(values[k] - fit_.shape_bounds.upper, 0.0);
  }
  return refits;
}

}  // namespace contourx

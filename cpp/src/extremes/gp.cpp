// For a fixed ratio theta = shape / scale, the best shape is the mean of log(1 + theta y), clamped
// to the bounds (Grimshaw, 1993). The search is therefore over one number, t = log(1 + theta max
// y), which covers the whole support constraint and has no wall to stall on.
#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/gp.hpp>
#include <optional>

#include "extremes/gp_bounds.hpp"
#include "extremes/scaled_excesses.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/nelder_mead.hpp"

namespace contourx {
namespace {

using detail::infinity;
using detail::require;

// The likelihood of the excesses divided by the largest one.
class Profile {
 public:
  Profile(const detail::ScaledExcesses& excesses, ShapeBounds bounds)
      : excesses_(excesses), n_(static_cast<double>(excesses.size())), bounds_(bounds) {}

  double size() const { return n_; }

  // Mirrors t into the half-line on which the shape has a permitted sign.
  double fold(double t) const {
    if (bounds_.upper <= 0) t = -std::abs(t);
    if (bounds_.lower >= 0) t = std::abs(t);
    return std::clamp(t, -36.0, 600.0);
  }

  GpFit at(double t) const {
    const double theta = std::expm1(fold(t)), free_scale = excesses_.mean_log_over(theta);
    const double free_shape = theta * free_scale;
    const double shape = std::clamp(free_shape, bounds_.lower, bounds_.upper);
    if (shape == free_shape) return {free_scale, shape, n_ * (std::log(free_scale) + 1 + shape)};
    const double scale = shape / theta;
    if (!(scale > 0 && scale < infinity)) return {0, 0, infinity};
    return {scale, shape, n_ * (std::log(scale) + (1 + 1 / shape) * free_shape)};
  }

  GpFit exponential() const { return {excesses_.mean(), 0, n_ * (std::log(excesses_.mean()) + 1)}; }

  double moment_estimate() const {
    const double mean = excesses_.mean();
    const double variance =
        std::max(1e-12, (excesses_.mean_square() - mean * mean) * n_ / (n_ - 1));
    const double shape = 0.5 * (1 - mean * mean / variance);
    // The moments may put the end point below the largest excess.
    return fold(std::log1p(std::max(-0.98, shape / (mean * (1 - shape)))));
  }

 private:
  const detail::ScaledExcesses& excesses_;
  double n_;
  ShapeBounds bounds_;
};

// Newton's steps from near an optimum, which take a third of the simplex's evaluations. They give
// nothing where the likelihood is flat or has a corner, as on the shape's bounds.
std::optional<double> polish(const Profile& profile, double t, double reach) {
  constexpr double h = 1e-4;
  for (int round = 0; round < 3 && profile.fold(t - h) == t - h && profile.fold(t + h) == t + h;
       ++round) {
    const double left = profile.at(t - h).nll, right = profile.at(t + h).nll;
    const double bend = left + right - 2 * profile.at(t).nll,
                 step = h * (left - right) / (2 * bend);
    if (!(bend > 1e-12 * profile.size() && std::abs(step) < reach)) break;
    t += step;
    if (std::abs(step) < 2 * h) return t;
  }
  return std::nullopt;
}

// The best local optimum: from the moments, and from any other valley that a coarse scan shows.
GpFit search(const Profile& profile) {
  const auto descend = [&](double start) {
    const auto nll = [&](const double* t) { return profile.at(*t).nll; };
    constexpr double near = 0.04;
    start = profile.fold(detail::nelder_mead(nll, {start}, -0.25, near).point[0]);
    if (const std::optional<double> t = polish(profile, start, 2 * near)) return *t;
    const detail::Minimum found = detail::nelder_mead(nll, {start}, -near / 2, 2e-7);
    if (!found.converged) throw FitError("the generalised Pareto fit did not converge.");
    return profile.fold(found.point[0]);
  };
  const double first = descend(profile.moment_estimate());
  GpFit best = profile.at(first);

  constexpr std::array<double, 19> scan = {-36, -12, -8,  -5.5, -4, -3, -2, -1.2, -0.6, -0.2,
                                           0.2, 0.8, 1.6, 3,    5,  8,  12, 20,   600};
  std::array<GpFit, scan.size()> fits;
  for (std::size_t i = 0; i < scan.size(); ++i) {
    const bool permitted = i > 0 && i + 1 < scan.size() && profile.fold(scan[i]) == scan[i];
    fits[i] = permitted ? profile.at(scan[i]) : GpFit{0, 0, infinity};
  }
  for (std::size_t i = 1; i + 1 < scan.size(); ++i) {
    const bool valley = fits[i].nll < fits[i - 1].nll && fits[i].nll <= fits[i + 1].nll;
    const bool known = scan[i - 1] <= first && first <= scan[i + 1];
    // A valley at shape -1 ends in the uniform distribution, which the caller tries.
    if (!valley || known || fits[i].shape == -1) continue;
    const GpFit other = profile.at(descend(scan[i]));
    if (other.nll < best.nll) best = other;
  }
  return best;
}

// Newton's method from the moments. Many excesses with a moderate shape have one smooth optimum.
// In any other case it gives nothing, and the general search takes over.
std::optional<GpFit> newton(const detail::ScaledExcesses& excesses, const Profile& profile,
                            ShapeBounds bounds) {
  constexpr double fewest = 100, lightest = -0.7, heaviest = 1, near_zero = 1e-3;
  if (profile.size() < fewest || bounds.upper > heaviest) return std::nullopt;
  double t = profile.moment_estimate();
  // At a shape of 0, the likelihood rises towards heavier tails if the deviation exceeds the mean.
  const double heaviness = excesses.mean_square() / (2 * excesses.mean() * excesses.mean()) - 1;
  if (bounds.upper == 0 && heaviness > 0) return profile.exponential();
  for (int round = 0; round < 8; ++round) {
    const double theta = std::expm1(t), stretch = 1 + theta;
    if (std::abs(theta) < near_zero) break;
    // For each excess, the profile is log(m / theta) + m + 1, where m is the mean logarithm.
    const auto [m, slope, bend] = excesses.mean_log(theta);
    const double first = slope / m - 1 / theta + slope,
                 second = bend / m - slope * slope / (m * m) + 1 / (theta * theta) + bend;
    const double curvature = second * stretch + first, step = -first / curvature;
    if (!(curvature > 0 && std::isfinite(step))) break;
    t += std::clamp(step, -1.0, 1.0);
    if (std::abs(step) > 1e-4) continue;
    const GpFit fit = profile.at(t);
    const bool inside = fit.shape > std::max(bounds.lower, lightest) && fit.shape < bounds.upper;
    return inside && profile.fold(t) == t ? std::optional(fit) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

void detail::check(ShapeBounds bounds) {
  require(bounds.lower >= -1 && bounds.lower < infinity && bounds.lower <= bounds.upper,
          "shape_bounds are (", bounds.lower, ", ", bounds.upper,
          "); they need -1 <= lower <= upper, because below -1 the likelihood has no maximum.");
}

GpFit fit_gp(Span<double> excesses, ShapeBounds bounds) {
  const detail::UsualArithmetic usual;
  detail::check(bounds);
  const detail::ScaledExcesses scaled(excesses);
  const double largest = scaled.largest();
  const Profile profile(scaled, bounds);
  const double n = static_cast<double>(excesses.size());
  const std::optional<GpFit> quick = bounds.lower == 0 && bounds.upper == 0
                                         ? profile.exponential()
                                         : newton(scaled, profile, bounds);
  GpFit best = quick ? *quick : search(profile);
  // The search only approaches these two limits, so they win a tie.
  const double tie = 1e-12 * n;
  if (bounds.lower <= 0 && bounds.upper >= 0 && profile.exponential().nll <= best.nll + tie)
    best = profile.exponential();
  if (bounds.lower == -1 && best.nll >= -tie) best = {1, -1, 0};

  best.scale *= largest;
  best.nll += n * std::log(largest);
  if (best.shape == bounds.lower) best.bound = Bound::lower;
  if (best.shape == bounds.upper) best.bound = Bound::upper;
  return best;
}

double gp_misfit(Span<double> excesses, const GpFit& fit) {
  const detail::UsualArithmetic usual;
  std::vector<double> sorted(excesses.begin(), excesses.end());
  std::sort(sorted.begin(), sorted.end());
  const auto n = static_cast<double>(sorted.size());
  double sum = 1 / (12 * n);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const double model = 1 - 1 / gp_events(fit.scale, fit.shape, sorted[i]);
    const double error = model - (static_cast<double>(i) + 0.5) / n;
    sum += error * error;
  }
  return sum;
}

double gp_level(double scale, double shape, double events) {
  const detail::UsualArithmetic usual;
  const double log_events = std::log(events);
  return scale * (shape == 0 ? log_events : std::expm1(shape * log_events) / shape);
}

double gp_events(double scale, double shape, double excess) {
  const detail::UsualArithmetic usual;
  const double z = excess / scale;
  if (shape * z <= -1) return infinity;
  return std::exp(shape == 0 ? z : std::log1p(shape * z) / shape);
}

}  // namespace contourx

// The simplex search of Nelder and Mead, in the form of Lagarias et al. (1998).
#pragma once

#include <algorithm>
#include <cmath>
#include <contourx/errors.hpp>
#include <string>
#include <vector>

#include "support/numbers.hpp"

namespace contourx::detail {

struct Minimum {
  std::vector<double> point;
  double value = 0;
  bool converged = false;
};

/// Minimises objective(const double* point), where NaN counts as infinite. The first simplex has
/// edges of length `step`; the search ends when it has shrunk to `tolerance`.
template <class Objective>
Minimum nelder_mead(const Objective& objective, const std::vector<double>& start, double step,
                    double tolerance, std::size_t max_iterations = 5000) {
  const std::size_t n = start.size(), width = n + 1;
  // A row is a point and its value. Three spare rows follow the simplex.
  std::vector<double> rows((n + 4) * width);
  const auto row = [&](std::size_t i) { return rows.data() + i * width; };
  double *const best = row(0), *const worst = row(n), *const centroid = row(n + 1);
  double *const reflected = row(n + 2), *const trial = row(n + 3);

  const auto evaluate = [&](double* point) {
    const double value = objective(point);
    return point[n] = std::isnan(value) ? infinity : value;
  };
  const auto move = [&](double factor, double* point) {
    for (std::size_t j = 0; j < n; ++j) point[j] = centroid[j] + factor * (centroid[j] - worst[j]);
    return evaluate(point);
  };
  const auto sort_in = [&](std::size_t i) {
    for (; i > 0 && row(i)[n] < row(i - 1)[n]; --i) std::swap_ranges(row(i - 1), row(i), row(i));
  };
  const auto accept = [&](const double* point) {
    for (std::size_t j = 0; j <= n; ++j) worst[j] = point[j];
    sort_in(n);
  };

  for (std::size_t i = 0; i <= n; ++i) {
    std::copy(start.begin(), start.end(), row(i));
    if (i > 0) row(i)[i - 1] += step;
    evaluate(row(i));
    sort_in(i);
  }

  for (std::size_t iteration = 0; iteration < max_iterations; ++iteration) {
    double size = 0;
    for (std::size_t j = 0; j < n; ++j) {
      centroid[j] = 0;
      for (std::size_t i = 0; i < n; ++i) {
        centroid[j] += row(i)[j] / static_cast<double>(n);
        size = std::max(size, std::abs(row(i + 1)[j] - best[j]));
      }
    }
    if (size <= tolerance) return {{best, best + n}, best[n], true};

    const double mirrored = move(1, reflected);
    if (mirrored < best[n]) {
      accept(move(2, trial) < mirrored ? trial : reflected);
    } else if (mirrored < row(n - 1)[n]) {
      accept(reflected);
    } else if (mirrored < worst[n] ? move(0.5, trial) <= mirrored : move(-0.5, trial) < worst[n]) {
      accept(trial);
    } else {
      for (std::size_t i = 1; i <= n; ++i) {
        for (std::size_t j = 0; j < n; ++j) row(i)[j] = 0.5 * (row(i)[j] + best[j]);
        evaluate(row(i));
      }
      for (std::size_t i = 1; i <= n; ++i) sort_in(i);
    }
  }
  return {{best, best + n}, best[n], false};
}

/// Restarts the search until it gains no more, since a simplex can collapse on a ridge.
template <class Objective>
std::vector<double> minimise(const Objective& objective, std::vector<double> point,
                             const std::string& what) {
  double least = infinity;
  for (const double step : {0.3, 0.05, -0.05, 0.05, -0.05, 0.05}) {
    const Minimum found = nelder_mead(objective, point, step, 1e-7);
    point = found.point;
    const bool settled =
        point.size() == 1 || least - found.value < 1e-10 * (1 + std::abs(found.value));
    if (std::isfinite(found.value) && settled) return point;
    least = found.value;
  }
  throw FitError("the fit of " + what +
                 " did not converge. Fix a parameter, or try another family.");
}

}  // namespace contourx::detail

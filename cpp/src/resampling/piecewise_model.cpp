#include <algorithm>
#include <cmath>
#include <contourx/peak_models.hpp>
#include <numeric>

#include "resampling/piecewise_gp.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/nelder_mead.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

constexpr double fewest_in_a_bin = 5;

// Quantile regression, which leaves the share above the threshold around every node.
std::vector<double> thresholds_at(const std::vector<double>& places, const std::vector<double>& y,
                                  const std::vector<std::vector<double>>& bins, double share) {
  std::vector<double> levels, start;
  for (const auto& own : bins) levels.push_back(detail::quantile(detail::sorted(own), 1 - share));
  const std::size_t last = bins.size() - 1;
  levels.insert(levels.begin(), 2 * levels[0] - levels[std::min<std::size_t>(1, last)]);
  levels.push_back(2 * levels[last + 1] - levels[std::max<std::size_t>(last, 1)]);
  for (std::size_t k = 0; k <= bins.size(); ++k) start.push_back((levels[k] + levels[k + 1]) / 2);
  const auto residuals = [&](const double* nodes) {
    std::vector<double> own = y;
    for (std::size_t i = 0; i < y.size(); ++i) {
      const std::size_t k = std::min(static_cast<std::size_t>(places[i]), last);
      own[i] -= nodes[k] + (places[i] - static_cast<double>(k)) * (nodes[k + 1] - nodes[k]);
    }
    return own;
  };
  const double unit = 0.3 * detail::deviation(residuals(start.data()));
  const auto shifted = [&](const double* shift) {
    std::vector<double> nodes = start;
    for (std::size_t k = 0; k < nodes.size(); ++k) nodes[k] += unit * shift[k];
    return nodes;
  };
  const auto loss = [&](const double* shift) {
    std::vector<double> own = residuals(shifted(shift).data());
    // Rounding the check loss's corner keeps the simplex from stalling on it.
    for (double& r : own)
      r = std::sqrt(r / unit * (r / unit) + 1e-3) + (1 - 2 * share) * (r / unit);
    return detail::mean(own);
  };
  return shifted(detail::minimise(loss, std::vector<double>(start.size()), "the threshold").data());
}

// Each bin's excesses are dealt out evenly among the folds.
Matrix dealt_folds(const std::vector<double>& places, const PiecewiseOptions& options,
                   Random& random) {
  const std::size_t n = places.size();
  const std::vector<double> chances = random.uniform(options.repeats * n);
  Matrix folds(options.repeats, n);
  std::vector<std::pair<double, std::size_t>> keys(n);
  for (std::size_t repeat = 0; repeat < options.repeats; ++repeat) {
    for (std::size_t i = 0; i < n; ++i)
      keys[i] = {std::min(std::floor(places[i]), static_cast<double>(options.nodes - 2)) +
                     chances[repeat * n + i],
                 i};
    std::sort(keys.begin(), keys.end());
    for (std::size_t rank = 0; rank < n; ++rank)
      folds(repeat, keys[rank].second) = static_cast<double>(rank % options.folds);
  }
  return folds;
}

}  // namespace

PiecewiseGp PiecewiseGp::fit(Span<double> all_x, Span<double> all_y,
                             const PiecewiseOptions& options, Random& random,
                             const Execution& execution) {
  const detail::UsualArithmetic usual;
  std::vector<double> known;
  for (std::size_t i = 0; i < all_x.size() && all_x.size() == all_y.size(); ++i)
    if (std::isfinite(all_x[i] + all_y[i])) known.push_back(all_x[i]);
  require(!known.empty(), "x has ", all_x.size(), " values and y ", all_y.size(),
          ". Give pairs of numbers.");
  require(options.nodes >= 2 && options.nodes <= 50 && options.folds >= 2 && options.repeats >= 1 &&
              options.exceedance > 0 && options.exceedance < 1,
          "give 2 to 50 nodes, 2 or more folds, a repeat, and an exceedance between 0 and 1.");
  require(!options.penalties.empty() &&
              std::all_of(options.penalties.begin(), options.penalties.end(),
                          [](double p) { return p >= 0 && p < detail::infinity; }),
          "penalties must be finite and not negative.");
  known = detail::sorted(known);
  const auto [low, high] = options.limits.value_or(
      std::pair{detail::quantile(known, 0.03), detail::quantile(known, 0.97)});
  require(low < high && std::isfinite(high - low), "the limits are (", low, ", ", high,
          "); they must be finite and rise.");
  PiecewiseGp model{
      {}, {}, {}, 0, options.exceedance, options.penalties[0], Matrix(0, 1), options.penalties};
  std::vector<double> numbers(options.nodes), x, y, places;
  std::iota(numbers.begin(), numbers.end(), 0);
  for (const double k : numbers)
    model.nodes.push_back(k == numbers.back() ? high : low + k * ((high - low) / numbers.back()));
  std::vector<std::vector<double>> bins(options.nodes - 1);
  for (std::size_t i = 0; i < all_x.size(); ++i) {
    if (!(all_x[i] >= low && all_x[i] <= high && std::isfinite(all_y[i]))) continue;
    x.push_back(all_x[i]);
    y.push_back(all_y[i]);
    places.push_back(detail::interpolate(all_x[i], model.nodes, numbers));
    bins[std::min(static_cast<std::size_t>(places.back()), bins.size() - 1)].push_back(all_y[i]);
  }
  const auto thinnest = static_cast<std::size_t>(
      std::min_element(bins.begin(), bins.end(),
                       [](const auto& a, const auto& b) { return a.size() < b.size(); }) -
      bins.begin());
  require(static_cast<double>(bins[thinnest].size()) * options.exceedance >= fewest_in_a_bin,
          "only ", bins[thinnest].size(), " values lie between the nodes ", model.nodes[thinnest],
          " and ", model.nodes[thinnest + 1],
          ". Use fewer nodes, narrower limits or a longer record.");
  model.thresholds = thresholds_at(places, y, bins, options.exceedance);
  std::vector<double> above, excesses;
  const double least = 1e-6 * detail::deviation(y);
  for (std::size_t i = 0; i < y.size(); ++i)
    if (const double excess = y[i] - detail::interpolate(x[i], model.nodes, model.thresholds);
        excess > least) {
      above.push_back(places[i]);
      excesses.push_back(excess);
    }
  const detail::PiecewiseSample sample{above, excesses, options.nodes, options.shape_bounds};
  if (options.penalties.size() > 1) {
    model.scores = detail::cross_validate_piecewise_gp(
        sample, options.penalties, dealt_folds(above, options, random), execution);
    std::vector<double> means;
    for (std::size_t k = 0; k < model.scores.cols; ++k)
      means.push_back(detail::mean(detail::column_of(model.scores, k)));
    model.penalty = options.penalties[static_cast<std::size_t>(
        std::min_element(means.begin(), means.end()) - means.begin())];
  }
  model.scales = detail::fit_piecewise_gp(sample, model.penalty);
  model.shape = model.scales.back();
  model.scales.pop_back();
  return model;
}

double PiecewiseGp::level(double probability, double x) const {
  return detail::interpolate(x, nodes, thresholds) +
         gp_level(detail::interpolate(x, nodes, scales), shape, exceedance / probability);
}

}  // namespace contourx

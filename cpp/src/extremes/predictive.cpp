// In theta = shape / scale and rate = 1 / scale, the posterior of n excesses is
//   rate^(n - 2) exp(-(rate + theta) n m(theta)) prior(theta / rate),
// where m is the mean of log(1 + theta z) / theta. For a given theta this is nearly a shifted gamma
// density in the rate, under which the exceedance probability has a closed form. So only one
// integral is numerical: that over t = log(1 + theta max z), which covers the whole support
// constraint.
#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/predictive.hpp>

#include "extremes/gp_bounds.hpp"
#include "extremes/scaled_excesses.hpp"
#include "support/floating_point.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::infinity;
using detail::require;
using detail::ScaledExcesses;

constexpr std::size_t grid_nodes = 20, enough_nodes = 11;
// How far the log posterior is followed. Heavy tails of little weight still decide far levels.
constexpr double light_side = 7, heavy_side = 16;

// At this theta, the rate is `least` plus a gamma variable.
struct Node {
  double theta, least, gamma_shape, gamma_scale;
  double weight;  // Its logarithm, until the nodes are normalised.
};

// The gamma density has the mode of the rate's own, and its second and third derivatives there.
Node node_at(double t, const ScaledExcesses& excesses, ShapePrior prior) {
  const double n = static_cast<double>(excesses.size()), theta = std::expm1(t);
  const double sum = n * excesses.mean_log_over(theta), power = std::max(n - 2, 0.5);
  const double precision = 1 / (prior.deviation * prior.deviation);
  double rate = power / sum;
  for (int round = 0; round < 100; ++round) {
    const double shape = theta / rate, pull = precision * shape * (shape - prior.mean);
    const double usual = rate * sum + precision * shape * shape;
    const double bend = std::max(usual + pull, usual / 4);
    const double step = std::clamp((power - rate * sum + pull) / bend, -1.0, 1.0);
    rate *= (2 + step) / (2 - step);
    if (step * step * bend < 1e-3) break;
  }
  const double shape = theta / rate, off = shape - prior.mean;
  const double bend = std::max(power + precision * shape * (shape + 2 * off), power / 4);
  const double skew = std::max(power + 3 * precision * shape * (shape + off), bend);
  const double share = bend / skew, order = bend * share * share;
  const double height = power * std::log(rate) - (rate + theta) * sum - precision * off * off / 2;
  return {theta, rate * (1 - share), order + 1, rate * share / order,
          height + std::log(rate * (1 + 1 / (12 * order)) / std::sqrt(bend)) + t};
}

// An even grid in t, narrowed until enough of its nodes carry weight. Each step is then cut into
// `parts`.
std::vector<Node> posterior(const ScaledExcesses& excesses, ShapePrior prior,
                            std::size_t parts = 1) {
  std::vector<Node> nodes(grid_nodes);
  double low = -16, high = 24;
  for (int round = 0;; ++round) {
    const double step = (high - low) / (grid_nodes - 1);
    double most = -infinity;
    for (std::size_t k = 0; k < grid_nodes; ++k) {
      nodes[k] = node_at(low + step * static_cast<double>(k), excesses, prior);
      most = std::max(most, nodes[k].weight);
    }
    std::size_t first = 0, last = grid_nodes - 1;
    while (nodes[first].weight < most - light_side) ++first;
    while (nodes[last].weight < most - heavy_side) --last;
    if (last - first + 1 >= enough_nodes || round == 12) {
      nodes.resize(last + 1);
      nodes.erase(nodes.begin(), nodes.begin() + static_cast<std::ptrdiff_t>(first));
      for (std::size_t k = first * parts; k < last * parts; ++k)
        if (k % parts)
          nodes.push_back(node_at(low + step * static_cast<double>(k) / static_cast<double>(parts),
                                  excesses, prior));
      double total = 0;
      for (Node& node : nodes) total += node.weight = std::exp(node.weight - most);
      for (Node& node : nodes) node.weight /= total;
      return nodes;
    }
    high = std::min(high, low + step * static_cast<double>(last + 1));
    low = std::max(low, low + step * (static_cast<double>(first) - 1));
  }
}

struct Rarity {
  double log_events, slope;  // -log P(Z > z), and its derivative in log z.
};

// For a rate of 1.
double hazard_at(const Node& node, double z) {
  const double stretch = 1 + node.theta * z;
  return std::abs(stretch - 1) < 1e-7 ? z : std::log(stretch) / node.theta;
}

Rarity rarity(const std::vector<Node>& nodes, double z) {
  double beyond = 0, density = 0;
  for (const Node& node : nodes) {
    const double stretch = 1 + node.theta * z;
    if (stretch <= 0) continue;
    const double hazard = hazard_at(node, z);
    const double base = 1 + hazard * node.gamma_scale;
    const double own =
        node.weight * std::exp(-node.least * hazard - node.gamma_shape * std::log(base));
    beyond += own;
    density += own * (node.least + node.gamma_shape * node.gamma_scale / base) / stretch;
  }
  return beyond > 0 ? Rarity{-std::log(beyond), z * density / beyond} : Rarity{infinity, 0};
}

// Newton's method in log z, within a bracket that starts at the knot before.
double solve(const std::vector<Node>& nodes, double log_events, double low, double z) {
  double high = infinity;
  for (int round = 0; round < 200 && high - low > 1e-9 * low; ++round) {
    const Rarity here = rarity(nodes, z);
    (here.log_events < log_events ? low : high) = z;
    const double miss = log_events - here.log_events;
    const double next = z * std::exp(std::clamp(miss / here.slope, -2.0, 2.0));
    if (!(next >= low && next <= high)) {
      z = (low + high) / 2;
    } else if (z = next; std::abs(miss) < 0.03) {
      break;
    }
  }
  return z;
}

// The posterior probability that the level of so many events lies under z. The gamma distribution
// is taken as normal in its cube root (Wilson and Hilferty, 1931).
double share_under(const std::vector<Node>& nodes, double log_events, double z) {
  double share = 0;
  for (const Node& node : nodes) {
    const double variance = 1 / (9 * node.gamma_shape), mean = node.gamma_shape * node.gamma_scale;
    const double rate = 1 + node.theta * z > 0 ? log_events / hazard_at(node, z) : 0;
    const double root = std::cbrt((rate - node.least) / mean);
    share += node.weight * detail::normal_cdf((1 - variance - root) / std::sqrt(variance));
  }
  return share;
}

void check_curve(Span<double> curve) {
  require(curve.size() == curve_knots, "a curve has ", curve.size(), " knots, not ", curve_knots,
          ".");
}

constexpr std::size_t last_knot = curve_knots - 1;

double last_growth(Span<double> curve) {
  return std::log(curve[last_knot] / curve[last_knot - 1]) /
         (curve_knot(last_knot) - curve_knot(last_knot - 1));
}

}  // namespace

void detail::check(ShapePrior prior) {
  require(std::abs(prior.mean) <= 1 && prior.deviation >= 1e-3 && prior.deviation <= 10,
          "shape_prior is (", prior.mean, ", ", prior.deviation,
          "); it needs a mean between -1 and 1, and a deviation between 0.001 and 10.");
}

double curve_knot(std::size_t j) {
  const auto x = static_cast<double>(j);
  return x * (0.4 + 0.01 * x);
}

PredictiveTail fit_predictive(Span<double> excesses, ShapePrior prior) {
  const detail::UsualArithmetic usual;
  detail::check(prior);
  const ScaledExcesses scaled(excesses);
  const std::vector<Node> nodes = posterior(scaled, prior);

  double scale = 0, shape = 0;
  for (const Node& node : nodes) {
    const double mean = node.least + node.gamma_shape * node.gamma_scale;
    const double own =
        node.weight / mean * (1 + node.gamma_shape * std::pow(node.gamma_scale / mean, 2));
    scale += own;
    shape += own * node.theta;
  }
  const double n = static_cast<double>(scaled.size()), unit = scaled.largest();
  const double nll =
      n * (std::log(scale * unit) + (1 + shape) / scale * scaled.mean_log_over(shape / scale));

  PredictiveTail tail{{scale * unit, shape, nll}, std::vector<double>(curve_knots)};
  double z = 0, rise = scale * curve_knot(1), growth = 1;
  for (std::size_t j = 1; j < curve_knots; ++j) {
    const double next = std::max(solve(nodes, curve_knot(j), z, z + rise * growth), z * (1 + 1e-6));
    growth = std::clamp((next - z) / rise, 0.3, 3.0);
    rise = next - z;
    tail.curve[j] = (z = next) * unit;
  }
  return tail;
}

std::vector<double> level_quantiles(Span<double> excesses, ShapePrior prior, double events,
                                    Span<double> probabilities) {
  const detail::UsualArithmetic usual;
  detail::check(prior);
  require(events >= 1, "events is ", events, "; it must be at least 1.");
  const ScaledExcesses scaled(excesses);
  const std::vector<Node> nodes = posterior(scaled, prior, 4);
  std::vector<double> levels;
  for (const double probability : probabilities) {
    double low = 1e-9, high = 1e9;
    while (high > low * (1 + 1e-5)) {
      const double middle = std::sqrt(low * high);
      (share_under(nodes, std::log(events), middle) < probability ? low : high) = middle;
    }
    levels.push_back(low * scaled.largest());
  }
  return levels;
}

double curve_level(Span<double> curve, double events) {
  const detail::UsualArithmetic usual;
  check_curve(curve);
  const double x = std::log(events);
  if (!(x < curve_knot(last_knot)))
    return curve[last_knot] * std::exp(last_growth(curve) * (x - curve_knot(last_knot)));
  std::size_t j = 1;
  while (curve_knot(j) < x) ++j;
  const double share = (x - curve_knot(j - 1)) / (curve_knot(j) - curve_knot(j - 1));
  return curve[j - 1] + share * (curve[j] - curve[j - 1]);
}

double curve_events(Span<double> curve, double excess) {
  const detail::UsualArithmetic usual;
  check_curve(curve);
  if (!(excess < curve[last_knot])) {
    const double beyond = std::log(excess / curve[last_knot]) / last_growth(curve);
    return std::exp(std::min(curve_knot(last_knot) + beyond, 690.0));
  }
  const auto j = static_cast<std::size_t>(std::upper_bound(curve.begin() + 1, curve.end(), excess) -
                                          curve.begin());
  const double share = (excess - curve[j - 1]) / (curve[j] - curve[j - 1]);
  return std::exp(curve_knot(j - 1) + share * (curve_knot(j) - curve_knot(j - 1)));
}

}  // namespace contourx

#include "resampling/piecewise_gp.hpp"

#include <numeric>

#include "extremes/gp_bounds.hpp"
#include "support/message.hpp"
#include "support/nelder_mead.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {
namespace {

// Excesses and scales are in units of the mean excess, so that products of many stay in range.
struct Excess {
  std::size_t node;
  double share, value;

  double scale(const double* scales) const {
    return scales[node] + share * (scales[node + 1] - scales[node]);
  }
};

class Problem {
 public:
  explicit Problem(const PiecewiseSample& sample) : nodes(sample.nodes), bounds(sample.bounds) {
    check(bounds);
    const std::size_t n = sample.excesses.size();
    require(nodes >= 2 && n > 0 && sample.places.size() == n,
            "each excess needs a place, and there must be 2 nodes.");
    unit = std::accumulate(sample.excesses.begin(), sample.excesses.end(), 0.0) /
           static_cast<double>(n);
    for (std::size_t i = 0; i < n; ++i) {
      const double place = sample.places[i];
      require(place >= 0 && place <= static_cast<double>(nodes - 1),
              "a place is beyond the nodes.");
      const std::size_t node = std::min(static_cast<std::size_t>(place), nodes - 2);
      all.push_back({node, place - static_cast<double>(node), sample.excesses[i] / unit});
    }
  }

  double shape(const double* point) const {
    const double within = std::clamp(point[nodes], bounds.lower, bounds.upper);
    return std::abs(within) < 1e-6 ? -1e-6 : within;
  }

  double nll(const std::vector<Excess>& excesses, const double* point) const {
    const double xi = shape(point);
    double sum = 0;
    for (std::size_t begin = 0; begin < excesses.size(); begin += 64) {
      double scales = 1, rooms = 1, least = 1;
      for (std::size_t i = begin; i < std::min(excesses.size(), begin + 64); ++i) {
        const double scale = excesses[i].scale(point), room = scale + xi * excesses[i].value;
        scales *= scale;
        rooms *= room;
        least = std::min(least, room);
      }
      if (least <= 0) return infinity;
      sum += std::log(rooms) + std::log(rooms / scales) / xi;
    }
    return sum;
  }

  // The end point stays beyond the held-out excesses too, or their likelihood would be zero.
  std::vector<double> fit(const std::vector<Excess>& used, const std::vector<Excess>& held_out,
                          double penalty, std::vector<double> start, double tolerance) const {
    const auto objective = [&](const double* point) {
      if (*std::min_element(point, point + nodes) <= 0) return infinity;
      const double xi = shape(point);
      for (const Excess& excess : held_out)
        if (0.999 * excess.scale(point) + xi * excess.value <= 0) return infinity;
      double roughness = 0;
      for (std::size_t k = 0; k + 2 < nodes; ++k) {
        const double bend = unit * (point[k] - 2 * point[k + 1] + point[k + 2]);
        roughness += bend * bend;
      }
      // The last term leads the search back from beyond the shape's bounds.
      return nll(used, point) + penalty * roughness + (point[nodes] - xi) * (point[nodes] - xi);
    };
    return nelder_mead(objective, start, 0.05, tolerance, 4000 * nodes).point;
  }

  std::vector<double> fit_all(double penalty) const {
    double largest = 0;
    for (const Excess& excess : all) largest = std::max(largest, excess.value);
    const double xi = std::clamp(0.0, bounds.lower, bounds.upper);
    std::vector<double> point(nodes, std::max(1.0, -1.1 * xi * largest));
    point.push_back(xi);
    for (int restart = 0; restart < 4; ++restart) point = fit(all, {}, penalty, point, 1e-7);
    return point;
  }

  std::size_t nodes;
  ShapeBounds bounds;
  double unit;
  std::vector<Excess> all;
};

}  // namespace

std::vector<double> fit_piecewise_gp(const PiecewiseSample& sample, double penalty) {
  const Problem problem(sample);
  std::vector<double> point = problem.fit_all(penalty);
  for (std::size_t k = 0; k < problem.nodes; ++k) point[k] *= problem.unit;
  point.back() = std::clamp(point.back(), sample.bounds.lower, sample.bounds.upper);
  return point;
}

Matrix cross_validate_piecewise_gp(const PiecewiseSample& sample, Span<double> penalties,
                                   MatrixView folds, const Execution& execution) {
  const Problem problem(sample);
  const std::size_t n = problem.all.size();
  require(folds.cols == n, "each excess needs a fold.");
  Matrix scores(folds.rows, penalties.size());
  parallel_for(penalties.size(), execution, [&](std::size_t k, unsigned) {
    std::vector<double> start = problem.fit_all(penalties[k]);
    for (std::size_t node = 0; node < problem.nodes; ++node) start[node] *= 1.002;
    for (std::size_t repeat = 0; repeat < folds.rows; ++repeat) {
      double score = static_cast<double>(n) * std::log(problem.unit);
      for (double fold = 0;; ++fold) {
        std::vector<Excess> used, held_out;
        for (std::size_t i = 0; i < n; ++i)
          (folds(repeat, i) == fold ? held_out : used).push_back(problem.all[i]);
        if (held_out.empty()) break;
        score +=
            problem.nll(held_out, problem.fit(used, held_out, penalties[k], start, 1e-3).data());
      }
      scores(repeat, k) = score;
    }
  });
  return scores;
}

}  // namespace contourx::detail

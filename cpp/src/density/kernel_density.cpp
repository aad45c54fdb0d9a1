#include <algorithm>
#include <cmath>
#include <contourx/kernel_density.hpp>
#include <numeric>
#include <optional>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

// Beyond so many widths a kernel is under 1e-17 of its peak.
constexpr double reach = 9;

// Kernels on even nodes, with positions in units of the step.
class Mixture {
 public:
  Mixture(std::vector<double> weights, double width)
      : weights_(std::move(weights)), width_(width), below_(weights_.size() + 1), above_(below_) {
    const std::size_t n = weights_.size();
    for (std::size_t k = 0; k < n; ++k) {
      below_[k + 1] = below_[k] + weights_[k];
      above_[n - k - 1] = above_[n - k] + weights_[n - k - 1];
    }
  }

  // Calls visit(node, kernel) near x. Neighbouring kernels follow by two multiplications.
  template <class Visit>
  static void for_each_kernel(double x, double width, std::size_t nodes, Visit visit) {
    const auto [first, last] = window(x, width, nodes);
    const double z = (static_cast<double>(first) - x) / width,
                 shrink = std::exp(-1 / (width * width));
    double kernel = std::exp(-z * z / 2), ratio = std::exp(-(z + 0.5 / width) / width);
    for (std::size_t k = first; k < last; ++k, kernel *= ratio, ratio *= shrink) visit(k, kernel);
  }

  double density(double x) const {
    double sum = 0;
    for_each_kernel(x, width_, weights_.size(),
                    [&](std::size_t k, double kernel) { sum += weights_[k] * kernel; });
    return sum / (width_ * std::sqrt(2 * detail::pi));
  }

  double to_normal(double x) const {
    if (std::isnan(x)) return x;
    const double side =
        below_[static_cast<std::size_t>(std::clamp(x, 0.0, static_cast<double>(weights_.size())))] <
                below_.back() / 2
            ? -1
            : 1;
    return -side * detail::normal_quantile(std::min(tail(x, side) / below_.back(), 1.0));
  }

  // Newton's method on the tail's logarithm, within a bracket.
  double from_normal(double u) const {
    if (std::isnan(u)) return u;
    const double side = u < 0 ? -1 : 1,
                 wanted = detail::normal_cdf(-std::min(std::abs(u), 8.5)) * below_.back();
    const auto node =
        side < 0 ? std::lower_bound(below_.begin(), below_.end(), wanted) - below_.begin()
                 : std::lower_bound(above_.begin(), above_.end(), wanted, std::greater<>()) -
                       above_.begin();
    double x = static_cast<double>(node) - 1, low = x - reach * width_ - 1,
           high = x + reach * width_ + 1;
    for (int round = 0; round < 60 && high - low > 1e-9; ++round) {
      const double beyond = tail(x, side), miss = std::log(beyond / wanted);
      (side * miss > 0 ? low : high) = x;
      const double next = x + side * miss * beyond / density(x);
      if (std::abs(miss) < 1e-5 && std::abs(next - x) < 1e-2) return next;
      x = next > low && next < high ? next : (low + high) / 2;
    }
    return x;
  }

 private:
  static std::pair<std::size_t, std::size_t> window(double x, double width, std::size_t nodes) {
    const auto node = [&](double at) {
      return at > 0 ? static_cast<std::size_t>(std::min(std::ceil(at), static_cast<double>(nodes)))
                    : 0;
    };
    return {node(x - reach * width), node(x + reach * width)};
  }

  // The weight above x if side is 1, and below it if -1.
  double tail(double x, double side) const {
    const auto [first, last] = window(x, width_, weights_.size());
    double sum = side > 0 ? above_[last] : below_[first];
    for (std::size_t k = first; k < last; ++k)
      if (weights_[k] > 0)
        sum += weights_[k] * detail::normal_cdf(side * (static_cast<double>(k) - x) / width_);
    return sum;
  }

  std::vector<double> weights_;
  double width_;
  std::vector<double> below_, above_;
};

class Parts {
 public:
  Parts(const KernelDensity& model, std::size_t columns)
      : own(model), first(checked_sums(model, columns), model.width[0] / model.step[0]) {
    for (std::size_t i = 0; i < own.weights.rows; ++i)
      if (sums_[i] > 0) filled_.push_back(static_cast<double>(i));
    require(!filled_.empty(), "the kernel density is incomplete.");
  }

  double place(double value, std::size_t j) const { return (value - own.start[j]) / own.step[j]; }
  double value(double place, std::size_t j) const { return own.start[j] + place * own.step[j]; }

  // The second variable's weights at x. With `anywhere`, x far from every state takes the nearest.
  Mixture second(double x, bool anywhere) const {
    const double width = own.width[0] / own.step[0];
    if (anywhere) {
      const auto after = std::lower_bound(filled_.begin(), filled_.end() - 1, x);
      const double nearest =
          after != filled_.begin() && x - after[-1] < *after - x ? after[-1] : *after;
      x = std::clamp(x, nearest - (reach - 1) * width, nearest + (reach - 1) * width);
    }
    std::vector<double> weights(own.weights.cols);
    Mixture::for_each_kernel(x, width, own.weights.rows, [&](std::size_t i, double kernel) {
      const double* const row = own.weights.row(i).data();
      for (std::size_t k = 0; k < weights.size() && sums_[i] > 0; ++k)
        weights[k] += kernel * row[k];
    });
    return {std::move(weights), own.width[1] / own.step[1]};
  }

 private:
  std::vector<double> checked_sums(const KernelDensity& model, std::size_t columns) {
    const std::size_t d = model.start.size();
    require((d == 1 || d == 2) && model.step.size() == d && model.width.size() == d,
            "the kernel density is incomplete.");
    require(columns == d, "states have ", columns, " columns, but the density has ", d,
            " variables.");
    for (std::size_t i = 0; i < model.weights.rows; ++i)
      sums_.push_back(
          std::accumulate(model.weights.row(i).begin(), model.weights.row(i).end(), 0.0));
    return sums_;
  }

  std::vector<double> sums_, filled_;

 public:
  const KernelDensity& own;
  const Mixture first;
};

template <class Visit>
void for_each_row(std::size_t rows, const Execution& execution, Visit visit) {
  detail::parallel_ranges(rows, 512, execution, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) visit(i);
  });
}

}  // namespace

KernelDensity KernelDensity::fit(MatrixView states, Span<double> bandwidths) {
  const detail::UsualArithmetic usual;
  const std::size_t d = states.cols;
  require((d == 1 || d == 2) && states.rows > 0 && bandwidths.size() == d,
          "a kernel density takes one or two columns, and a bandwidth for each.");
  KernelDensity model;
  std::size_t nodes[2] = {1, 1};
  for (std::size_t j = 0; j < d; ++j) {
    const std::vector<double> values = detail::column_of(states, j);
    for (const double x : values)
      require(std::isfinite(x), "a value is ", x, "; each must be finite.");
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    const double most = d == 1 ? 1e5 : 1500,
                 step = std::max(bandwidths[j] / 4, (*high - *low) / most);
    require(bandwidths[j] >= step && step > 0 && step < detail::infinity, "a bandwidth is ",
            bandwidths[j], "; it must be finite, and at least ", (*high - *low) / most,
            " for values from ", *low, " to ", *high, ". Widen it, or look for fill values.");
    model.start.push_back(*low);
    model.step.push_back(step);
    model.width.push_back(std::sqrt(bandwidths[j] * bandwidths[j] - step * step / 6));
    nodes[j] = static_cast<std::size_t>((*high - *low) / step) + 2;
  }
  model.weights = Matrix(nodes[0], nodes[1]);
  for (std::size_t i = 0; i < states.rows; ++i) {
    double places[2] = {};
    for (std::size_t j = 0; j < d; ++j) places[j] = (states(i, j) - model.start[j]) / model.step[j];
    const auto a = static_cast<std::size_t>(places[0]), b = static_cast<std::size_t>(places[1]);
    const auto share = [&](std::size_t j, std::size_t node) {
      return 1 - std::abs(places[j] - static_cast<double>(node));
    };
    for (std::size_t p = a; p < a + 2; ++p)
      for (std::size_t q = b; q < b + d; ++q)
        model.weights(p, q) += share(0, p) * share(1, q) / static_cast<double>(states.rows);
  }
  return model;
}

std::vector<double> KernelDensity::density(MatrixView states, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const Parts parts(*this, states.cols);
  std::vector<double> values(states.rows);
  const double unit = states.cols == 1 ? step[0] : step[1] * width[0] * std::sqrt(2 * detail::pi);
  detail::parallel_ranges(states.rows, 2048, execution, [&](std::size_t begin, std::size_t end) {
    std::optional<Mixture> given;
    for (std::size_t i = begin; i < end; ++i) {
      const double x = parts.place(states(i, 0), 0);
      // Along a row of a grid, the first variable stays as it is.
      if (states.cols == 2 && (i == begin || states(i, 0) != states(i - 1, 0)))
        given = parts.second(x, false);
      values[i] =
          (given ? given->density(parts.place(states(i, 1), 1)) : parts.first.density(x)) / unit;
    }
  });
  return values;
}

Matrix KernelDensity::to_normal(MatrixView states, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const Parts parts(*this, states.cols);
  Matrix normal(states.rows, states.cols);
  for_each_row(states.rows, execution, [&](std::size_t i) {
    const double x = parts.place(states(i, 0), 0);
    normal(i, 0) = parts.first.to_normal(x);
    if (states.cols == 2)
      normal(i, 1) = parts.second(x, true).to_normal(parts.place(states(i, 1), 1));
  });
  return normal;
}

Matrix KernelDensity::from_normal(MatrixView normal, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const Parts parts(*this, normal.cols);
  Matrix states(normal.rows, normal.cols);
  for_each_row(normal.rows, execution, [&](std::size_t i) {
    const double x = parts.first.from_normal(normal(i, 0));
    states(i, 0) = parts.value(x, 0);
    if (normal.cols == 2)
      states(i, 1) = parts.value(parts.second(x, true).from_normal(normal(i, 1)), 1);
  });
  return states;
}

}  // namespace contourx

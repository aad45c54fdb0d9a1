// Excesses z, divided by the largest. A GP likelihood needs only the mean of log(1 + theta z) of
// them, where theta = shape / scale.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/views.hpp>

#include "kernels/kernels.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx::detail {

class ScaledExcesses {
 public:
  explicit ScaledExcesses(Span<double> excesses)
      : scaled_(excesses.size()), n_(static_cast<double>(excesses.size())) {
    require(excesses.size() >= 2, "a generalised Pareto fit needs at least 2 excesses, not ",
            excesses.size(), ". Lower the threshold.");
    const Extent extent = extent_of(excesses);
    if (!extent.finite || extent.least < 0)
      for (const double excess : excesses)
        require(excess >= 0 && excess < infinity, "an excess is ", excess,
                "; each must be finite and not negative. Subtract the threshold from the values"
                " above it.");
    largest_ = extent.largest;
    require(largest_ > 0, "every excess is 0. Lower the threshold.");
    for (std::size_t i = 0; i < scaled_.size(); ++i) scaled_[i] = excesses[i] / largest_;
    std::array<double, 4> sums{};
    for (const double z : scaled_) {
      sums[0] += z;
      sums[1] += z * z;
      sums[2] += z * z * z;
      sums[3] += (z * z) * (z * z);
    }
    for (std::size_t k = 0; k < 4; ++k) moments_[k] = sums[k] / n_;
  }

  std::size_t size() const { return scaled_.size(); }
  double largest() const { return largest_; }
  double mean() const { return moments_[0]; }
  double mean_square() const { return moments_[1]; }

  // The mean of log(1 + theta z) / theta. Near zero the product would lose its digits.
  double mean_log_over(double theta) const {
    if (std::abs(theta) > 1e-3) return log_sum(theta, 0, scaled_.size()) / (n_ * theta);
    return moments_[0] -
           theta * (moments_[1] / 2 - theta * (moments_[2] / 3 - theta * moments_[3] / 4));
  }

  /// The mean of log(1 + theta z), and its first two derivatives in theta. They are not finite
  /// where a product leaves the range of numbers.
  struct MeanLog {
    double value = 0, slope = 0, bend = 0;
  };
  MeanLog mean_log(double theta) const {
    constexpr std::size_t run = 512;
    MeanLog found;
    for (std::size_t begin = 0; begin < size(); begin += run) {
      double sums[3];
      kernels_.product_slopes(&scaled_[begin], std::min(run, size() - begin), theta, sums);
      found.value += sums[0] > 1e-290 ? std::log(sums[0]) / n_ : not_a_number;
      found.slope += sums[1] / n_;
      found.bend -= sums[2] / n_;
    }
    return found;
  }

 private:
  // All factors lie on one side of 1, so a product that ends in range never left it.
  double log_sum(double theta, std::size_t begin, std::size_t count) const {
    if (count <= 1024) {
      const double product = kernels_.product(scaled_.data() + begin, count, theta);
      if (count == 1 || (product > 1e-290 && product < 1e290)) return std::log(product);
    }
    return log_sum(theta, begin, count / 2) + log_sum(theta, begin + count / 2, count - count / 2);
  }

  const Kernels& kernels_ = kernels();
  std::vector<double> scaled_;
  std::array<double, 4> moments_{};
  double n_;
  double largest_ = 0;
};

}  // namespace contourx::detail

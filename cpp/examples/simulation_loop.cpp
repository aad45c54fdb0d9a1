// A simulation that checks each step's state against the 10-year contour of a hindcast.
#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/contourx.hpp>
#include <cstdio>
#include <random>

// Made-up hourly wind speed and wave height, in place of your own model.
class Weather {
 public:
  std::array<double, 2> next() {
    for (double& x : memory_) x = 0.95 * x + 0.312 * noise_(random_);
    const double wind = 6 * std::hypot(memory_[0], memory_[1]);
    return {wind, (0.6 + 0.15 * wind) * std::exp(0.15 * memory_[2])};
  }

 private:
  std::mt19937_64 random_{1};
  std::normal_distribution<double> noise_;
  std::array<double, 3> memory_{};
};

int main() {
  constexpr std::size_t year = 8766;
  Weather weather;
  std::vector<double> hindcast;
  for (std::size_t hour = 0; hour < 30 * year; ++hour)
    for (const double value : weather.next()) hindcast.push_back(value);

  const contourx::Record record{contourx::MatrixView::row_major(hindcast.data(), 30 * year, 2)};
  contourx::DirectIformOptions options;
  options.tail = contourx::TailModel::predictive;  // It can rate storms beyond the record's.
  const auto fit = contourx::DirectIform::fit(record, options);
  const contourx::Polytope contour = fit.contour(10);
  std::printf("The 10-year contour has %zu vertices.\n", contour.vertices().rows);

  std::size_t outside = 0;
  double rarest = 0;
  for (std::size_t hour = 0; hour < 20 * year; ++hour) {
    const std::array<double, 2> state = weather.next();
    if (contour.contains(contourx::Span<double>(state.data(), state.size()))) continue;
    ++outside;
    rarest = std::max(rarest, fit.return_period_of_state({state.data(), state.size()}));
  }
  std::printf(
      "In 20 years, %zu hours fell outside it; the rarest has a return period of %g years.\n",
      outside, rarest);
  return outside > 0 && rarest > 10 ? 0 : 1;
}

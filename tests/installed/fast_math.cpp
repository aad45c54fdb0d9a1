// Built with -ffast-math, with the library as a subdirectory. Gaps must still be gaps.
#include <cmath>
#include <contourx/contourx.hpp>
#include <cstdio>
#include <cstdlib>
#include <random>

int main() {
  const double gap = std::strtod("nan", nullptr);
  std::mt19937_64 random(1);
  std::normal_distribution<double> normal;
  contourx::Matrix with_gaps(40000, 2), without(0, 2);
  std::vector<std::int64_t> slots;
  for (std::size_t i = 0; i < with_gaps.rows; ++i) {
    for (std::size_t j = 0; j < 2; ++j) with_gaps(i, j) = normal(random);
    if (i % 1000 > 800) {
      with_gaps(i, i % 2) = gap;
      continue;
    }
    without.values.insert(without.values.end(), with_gaps.row(i).begin(), with_gaps.row(i).end());
    ++without.rows;
    slots.push_back(static_cast<std::int64_t>(i));
  }
  const auto fit = contourx::DirectIform::fit({with_gaps}),
             same = contourx::DirectIform::fit({without, 1, slots});
  const bool gaps_are_gaps =
      fit.years == same.years && fit.return_values(10) == same.return_values(10);
  const bool outside = !fit.contour(10).contains(std::vector<double>{0, gap});
  std::printf("Under -ffast-math, gaps are gaps: %d, and NaN is outside: %d.\n", gaps_are_gaps,
              outside);
  return gaps_are_gaps && outside ? 0 : 1;
}

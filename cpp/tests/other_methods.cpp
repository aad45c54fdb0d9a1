#include <algorithm>

#include "boundary/ring_distance.hpp"
#include "check.hpp"
#include "density/condense.hpp"
#include "density/projected_levels.hpp"
#include "resampling/block_series.hpp"
#include "resampling/piecewise_gp.hpp"
#include "spar/spar_passes.hpp"

namespace {

const double pi = std::acos(-1.0);

std::vector<double> column(const cx::Matrix& values, std::size_t j) {
  std::vector<double> own;
  for (std::size_t i = 0; i < values.rows; ++i) own.push_back(values(i, j));
  return own;
}

}  // namespace

TEST(highest_density_of_a_normal_is_a_sphere) {
  // The chi-squared quantiles at 1e-4.
  for (const auto& [dimensions, radius_squared] :
       {std::pair{2u, 18.4207}, std::pair{3u, 21.1075}}) {
    const auto density = [d = dimensions](const double* x) {
      double squares = 0;
      for (std::size_t j = 0; j < d; ++j) squares += x[j] * x[j];
      return std::exp(-squares / 2) / std::pow(2 * pi, d / 2.0);
    };
    const std::vector<cx::GridAxis> grid(dimensions, {-7, 7.1, dimensions == 2 ? 300u : 70u});
    const cx::HighestDensityRegion region = cx::highest_density(density, grid, 1e-4);
    CHECK(region.boundary.rows > 500 && region.triangles.empty() == (dimensions == 2));
    for (std::size_t i = 0; i < region.boundary.rows; ++i) {
      double squares = 0;
      for (const double x : region.boundary.row(i)) squares += x * x;
      CHECK(near(squares, radius_squared, 0.03));
    }
    const std::vector<cx::GridAxis> narrow(dimensions, {-4, 4, 40});
    CHECK(refuses("Widen the limits", [&] { cx::highest_density(density, narrow, 1e-4); }));
  }
}

TEST(resampled_blocks_have_the_given_peaks) {
  cx::Matrix values = weather(20000, 2);
  for (double& x : values.values) x = std::exp(x / 5);
  const std::vector<std::size_t> starts = cx::block_starts(column(values, 0), 60);
  const cx::BlockResampler resampler(values, starts);
  cx::Matrix peaks = weather(1500, 2);
  for (double& x : peaks.values) x = 3 * std::exp(x / 12);

  const cx::BlockPlan plan = resampler.plan(peaks, 5, 7);
  CHECK(plan.blocks == resampler.plan(peaks, 5, 7, {}, {1, {}}).blocks);
  CHECK(plan.blocks != resampler.plan(peaks, 5, 8).blocks);
  const cx::Matrix series = resampler.series(plan);
  std::vector<std::size_t> ends = {0};
  for (const std::size_t block : plan.blocks) ends.push_back(ends.back() + resampler.length(block));
  CHECK(series.rows == ends.back());
  const std::vector<double> second = column(series, 1);
  CHECK(near(*std::max_element(second.data(), second.data() + ends[1]), peaks(0, 1), 1e-12));

  cx::detail::StateCounter counter({0, 0}, {0.5, 0.5}, {9, 9});
  const cx::Matrix maxima = counter.add({resampler, plan, {}}, ends, {});
  for (std::size_t k = 0; k < peaks.values.size(); ++k)
    CHECK(near(maxima.values[k], peaks.values[k], 1e-12));

  for (std::size_t i = 0; i < starts[1]; ++i) values(i, 1) = -1;
  CHECK(refuses("cannot be rescaled", [&] { cx::BlockResampler(values, starts); }));
}

TEST(sample_summaries_match_plain_sums_and_sorts) {
  const cx::Matrix values = weather(5000, 2), axes = cx::lattice_directions(2, 1);
  std::vector<double> sorted = column(values, 0);
  const auto states = cx::MatrixView::column_major(sorted.data(), 2500, 2);
  const std::vector<double> levels = cx::detail::projected_levels(states, axes, 40.5, {});
  std::sort(sorted.begin(), sorted.begin() + 2500);
  CHECK(levels[3] == sorted[2459] && levels[0] == -sorted[40]);

  std::sort(sorted.begin(), sorted.end());
  const cx::detail::Condensed few = cx::detail::condense(sorted, values);
  double difference = 0, total = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    difference += values(i, 1) * std::sin(sorted[i] / 5);
    total += std::abs(values(i, 1));
  }
  for (std::size_t k = 0; k < few.nodes.size(); ++k)
    difference -= few.weights(k, 1) * std::sin(few.nodes[k] / 5);
  CHECK(near(difference / total, 0, 1e-9));

  cx::Matrix triangle(3, 4), points(2, 2);
  triangle.values = {0, 0, 4, 0, 4, 0, 0, 4, 0, 4, 0, 0};
  points.values = {1, 0.5, -2, 1};
  CHECK(cx::detail::ring_distance(triangle, points, {}) == std::vector<double>{-0.5, 2});
}

TEST(covariate_tails_reduce_to_the_plain_fit) {
  std::vector<double> places, excesses, radii;
  cx::Matrix folds(1, 600);
  for (std::size_t i = 0; i < 600; ++i) {
    places.push_back(static_cast<double>(i * 37 % 100) / 50);
    excesses.push_back(cx::gp_level(2, -0.2, 600 / (static_cast<double>(i) + 0.5)));
    radii.push_back(1 + excesses.back());
    folds(0, i) = static_cast<double>(i % 5);
  }
  const cx::GpFit plain = cx::fit_gp(excesses);
  const cx::detail::PiecewiseSample sample{places, excesses, 3, {}};
  const std::vector<double> piecewise = cx::detail::fit_piecewise_gp(sample, 1e4);
  CHECK(near(piecewise[1], plain.scale, 0.05) && near(piecewise[3], plain.shape, 0.02));
  for (const double score :
       cx::detail::cross_validate_piecewise_gp(sample, std::vector<double>{1, 1e4}, folds, {})
           .values)
    CHECK(near(score, plain.nll, 6));

  const cx::detail::CyclicSpline spline(std::vector<double>{0.3, 1, 2, 5}),
      constant(std::vector<double>{0});
  const cx::detail::SparRows rows(places, radii, spline);
  const cx::detail::SparTail tail(rows, std::vector<double>(4), std::vector<double>(600, 1), spline,
                                  constant);
  std::vector<double> coefficients(4, std::log(plain.scale));
  coefficients.push_back(plain.shape);
  CHECK(near(tail.loss(coefficients).loss, plain.nll, 1e-7));
}

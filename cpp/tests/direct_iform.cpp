#include <algorithm>
#include <thread>

#include "check.hpp"

namespace {

const double gap = std::nan("");

std::vector<double> peaks_along(const cx::Matrix& values, const cx::DirectIform& fit,
                                std::size_t direction, std::size_t half_window) {
  std::vector<double> series(values.rows), peaks;
  for (std::size_t i = 0; i < values.rows; ++i)
    for (std::size_t j = 0; j < values.cols; ++j)
      series[i] += fit.directions(direction, j) * ((values(i, j) - fit.center[j]) / fit.spread[j]);
  for (const std::size_t i : cx::decluster(series, half_window)) peaks.push_back(series[i]);
  std::sort(peaks.begin(), peaks.end());
  return peaks;
}

}  // namespace

TEST(declustering_handles_ties_gaps_and_ends) {
  const std::vector<double> values = {5, 1, 1, 4, 4, 0, gap, gap, 2, gap, gap, 1, 3};
  CHECK(cx::decluster(values, 2) == std::vector<std::size_t>{0, 3, 8, 12});
  CHECK(cx::decluster(std::vector<double>(50, 1.0), 3) == std::vector<std::size_t>{0});
  CHECK(cx::decluster({}, 3).empty());
}

TEST(gp_fit_finds_both_bounds_and_the_interior) {
  const auto quantiles = [](double shape) {
    std::vector<double> excesses;
    for (double i = 0.5; i < 2000; ++i) excesses.push_back(cx::gp_level(2, shape, 2000 / i));
    return excesses;
  };
  const cx::GpFit inside = cx::fit_gp(quantiles(-0.3));
  CHECK(near(inside.shape, -0.3, 0.01) && near(inside.scale, 2, 0.02));
  CHECK(inside.bound == cx::Bound::none);
  CHECK(cx::fit_gp(quantiles(0.3)).bound == cx::Bound::upper);
  CHECK(near(cx::fit_gp(quantiles(0.3), {-1, 1}).shape, 0.3, 0.01));
  CHECK(cx::fit_gp(quantiles(-1.5)).bound == cx::Bound::lower);
}

TEST(lattice_has_the_papers_counts) {
  CHECK(cx::lattice_directions(4, 10).rows == 2720);
  CHECK(cx::lattice_directions(7, 10).rows == 209762);
  CHECK(cx::lattice_directions(1, 10).rows == 2);
}

TEST(scan_finds_exactly_the_peaks_of_plain_declustering) {
  // Four variables take the scan in integers, where there is one.
  for (const auto& [variables, rounding] :
       {std::pair{3u, 0.0}, {3u, 0.5}, {4u, 0.0}, {4u, 0.5}, {5u, 0.01}}) {
    cx::Matrix values = weather(9001, variables, rounding);
    for (std::size_t i = 0; i < values.rows; ++i)
      if (i % 37 == 5 || (i > 3000 && i < 3300)) values(i, i % 3) = gap;
    for (const std::size_t half_window : {0u, 3u, 7u, 8u, 14u, 15u, 23u, 48u, 49u, 54u}) {
      cx::DirectIformOptions options;
      options.separation = static_cast<double>(half_window);
      options.exceedance = 0.5;
      options.resolution = 3;
      const cx::DirectIform fit = cx::DirectIform::fit({values}, options);
      for (std::size_t k = 0; k < fit.tails.size(); ++k) {
        const std::vector<double> peaks = peaks_along(values, fit, k, half_window);
        const std::size_t n = peaks.size();
        CHECK(fit.tails[k].n_peaks == n);
        CHECK(near(fit.tails[k].threshold, (peaks[(n - 1) / 2] + peaks[n / 2]) / 2, 1e-14));
      }
    }
  }
}

TEST(results_do_not_depend_on_threads_order_or_other_callers) {
  const cx::Matrix rows = weather(20000, 3);
  std::vector<double> columns;
  for (std::size_t j = 0; j < 3; ++j)
    for (std::size_t i = 0; i < rows.rows; ++i) columns.push_back(rows(i, j));
  const cx::DirectIform serial = cx::DirectIform::fit({rows}, {}, {1, {}});
  const cx::Polytope shared = serial.contour(5);
  std::vector<char> agreed(4);
  std::vector<std::thread> callers;
  for (unsigned k = 0; k < agreed.size(); ++k) {
    callers.emplace_back([&, k] {
      const cx::Record record{cx::MatrixView::column_major(columns.data(), rows.rows, 3)};
      const cx::DirectIform fit = cx::DirectIform::fit(record, {}, {k + 1, {}});
      agreed[k] = fit.return_values(5) == serial.return_values(5) && shared.contains(fit.center);
    });
  }
  for (std::thread& caller : callers) caller.join();
  CHECK(std::count(agreed.begin(), agreed.end(), true) == 4);
}

TEST(vertices_have_the_contours_return_period) {
  const cx::Matrix values = weather(30000, 2);
  const cx::DirectIform fit = cx::DirectIform::fit({values});
  for (const double period : fit.return_period_of(fit.contour(2).vertices()))
    CHECK(near(period, 2, 1e-6));
}

TEST(bad_input_is_named) {
  const cx::Matrix good = weather(20000, 2);
  const auto fit = [](const cx::Matrix& values, const cx::DirectIformOptions& options = {}) {
    return cx::DirectIform::fit({values}, options);
  };
  cx::Matrix constant = good, infinite = good, half_plane(3, 2);
  for (std::size_t i = 0; i < good.rows; ++i) constant(i, 1) = 3;
  infinite(17, 0) = HUGE_VAL;
  half_plane.values = {1, 0, 0, 1, -1, 0};
  cx::DirectIformOptions open, fine;
  open.directions = half_plane;
  fine.resolution = 100'000'000;
  CHECK(refuses("no rows", [&] { fit(cx::Matrix(0, 2)); }));
  CHECK(refuses("column 1 is constant", [&] { fit(constant); }));
  CHECK(refuses("column 0 is infinite in row 17", [&] { fit(infinite); }));
  CHECK(refuses("exceedances", [&] { fit(weather(2000, 2)); }));
  CHECK(refuses("under the threshold", [&] { fit(good).contour(0.01); }));
  CHECK(refuses("do not enclose", [&] { fit(good, open).contour(5); }));
  CHECK(refuses("would not fit in memory", [&] { fit(good, fine); }));
}

TEST(short_gaps_count_as_observed_time) {
  cx::Matrix values = weather(1000, 2);
  for (const std::size_t row : {0u, 5u, 6u, 999u}) values(row, row % 2) = gap;
  for (std::size_t row = 100; row < 112; ++row) values(row, 0) = gap;
  CHECK(near(cx::observed_years({values}) * cx::hours_per_year, 1000 - 2 - 12, 1e-9));
}

TEST(a_predictive_tail_with_a_firm_prior_is_the_exact_one_of_the_exponential) {
  std::vector<double> excesses;
  double sum = 0;
  for (double i = 0.5; i < 20; ++i) sum += excesses.emplace_back(cx::gp_level(2, 0, 20 / i));
  const cx::PredictiveTail tail = cx::fit_predictive(excesses, {0, 0.001});
  for (const double events : {3.0, 100.0, 1e4}) {
    const double level = cx::curve_level(tail.curve, events);
    CHECK(near(level / (sum * (std::pow(events, 1.0 / 20) - 1)), 1, 0.005));
    CHECK(near(cx::curve_events(tail.curve, level) / events, 1, 1e-9));
  }
  CHECK(refuses("shape_prior", [&] { cx::fit_predictive(excesses, {0, 0}); }));
}

TEST(predictive_contours_nest_rate_every_state_and_ignore_the_threads) {
  const cx::Matrix values = weather(40000, 3, 0.5);
  cx::DirectIformOptions options;
  options.tail = cx::TailModel::predictive;
  options.resolution = 6;
  const cx::DirectIform fit = cx::DirectIform::fit({values}, options, {1});
  CHECK(fit.curves.values == cx::DirectIform::fit({values}, options, {3}).curves.values);
  const std::vector<double> inner = fit.return_values(5), outer = fit.return_values(1e7);
  for (std::size_t i = 0; i < inner.size(); ++i) CHECK(inner[i] < outer[i]);
  for (const double period : fit.return_period_of(values)) CHECK(period < 1e5);
  for (const double period : fit.return_period_of(fit.contour(50).vertices()))
    CHECK(near(period, 50, 1e-4));
}

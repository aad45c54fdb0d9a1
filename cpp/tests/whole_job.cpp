#include <contourx/contourx.h>

#include <algorithm>
#include <cfenv>
#include <sstream>

#include "check.hpp"

namespace {

// Wind speed, Hs and a period.
cx::Matrix sea(std::size_t rows, std::size_t cols = 2) {
  cx::Matrix states = weather(rows, cols);
  for (std::size_t i = 0; i < rows; ++i) {
    states(i, 1) = std::exp(0.12 * states(i, 0) + 0.1 * states(i, 1));
    states(i, 0) = 8 * std::exp(0.12 * states(i, 0));
    if (cols > 2) states(i, 2) = 5 * std::sqrt(states(i, 1)) * std::exp(0.04 * states(i, 2));
  }
  return states;
}

cx::DirectIformOptions coarse(cx::TailModel tail = cx::TailModel::likelihood) {
  cx::DirectIformOptions options;
  options.resolution = 4;
  options.tail = tail;
  return options;
}

cx::Polytope cube() {
  cx::Planes planes;
  for (std::size_t k = 0; k < 6; ++k) {
    std::vector<double> normal(3);
    normal[k / 2] = k % 2 ? -1 : 1;
    planes.add(normal, k % 2 ? -1 : 3);
  }
  return {planes.normals, planes.offsets};
}

}  // namespace

TEST(sections_and_design_conditions_of_a_cut_cube) {
  cx::Planes corner;
  corner.add(std::vector<double>{1, 1, 1}, 7);
  const cx::Polytope body = cx::cut(cube(), corner);
  CHECK(cx::slice(body, {{2, 3.0}})->vertices().rows == 3 && !cx::slice(body, {{2, 3.1}}));
  CHECK(cx::project(body, {0, 1}).vertices.rows == 4);
  const cx::Contour contour(body, cx::Space(3, {{cx::Formula::sqrt, 1}}));
  CHECK(near(contour.upper(1), 9, 1e-9) && near(contour.upper(1, {{0, 3.0}, {2, 2.0}}), 4, 1e-9));
  CHECK(std::isnan(contour.upper(1, {{0, 5.0}})));
  CHECK(near(contour.limited({1, 0, 6}).upper(1), 6, 1e-9));
  const auto worst = contour.worst_state(
      [](const double* x) { return x[0] + x[1] / (1 + 1e3 * std::pow(x[2] - 2.2, 2)); });
  CHECK(near(worst[0], 1.8, 0.01) && near(worst[1], 9, 1e-3) && near(worst[2], 2.2, 0.01));
}

TEST(a_band_holds_its_contour_whatever_the_threads) {
  const cx::Matrix states = sea(40000);
  for (const auto tail : {cx::TailModel::likelihood, cx::TailModel::predictive}) {
    const cx::ContourModel model({states}, {{cx::Formula::sqrt, 1}}, coarse(tail));
    const auto again = model.bootstrap({30}, {1, {}});
    CHECK(again.errors.values == model.bootstrap({30}, {3, {}}).errors.values);
    const double hs = model.contour(5).upper(1);
    CHECK(model.contour(5, again, 0.05).upper(1) < hs &&
          hs < model.contour(5, again, 0.95).upper(1));
  }
}

TEST(weighted_replicates_are_like_fits_to_the_resampled_rows) {
  cx::Matrix states = weather(90000, 2, 0.05), valid(0, 2);
  std::vector<std::int64_t> slots;
  for (std::size_t i = 0; i < states.rows; ++i) {
    if (i % 53 == 7 || i % 5000 > 4700) continue;
    valid.values.insert(valid.values.end(), states.row(i).begin(), states.row(i).end());
    ++valid.rows;
    slots.push_back(static_cast<std::int64_t>(i));
  }
  const cx::Record record{valid, 1, slots};
  const auto fit = cx::DirectIform::fit(record, coarse());
  cx::DirectIformOptions same = coarse();
  same.shape_bounds = cx::relaxed({});
  same.center = fit.center;
  same.spread = fit.spread;
  same.years = fit.years;
  const auto steady = [&](const cx::DirectIform& one, std::size_t k) {
    return cx::steady_tail(one.tails[k].threshold, one.rate(k), one.tails[k].gp.scale,
                           one.tails[k].gp.shape);
  };
  const auto original = cx::DirectIform::fit(record, same);
  const cx::BlockBootstrap blocks(slots, 1, 2184);
  const auto draws = cx::draws_of(blocks, {6});
  const auto again = cx::DirectIformBootstrap::of(fit, record, coarse(), {0, 0, 2184, draws});
  // They differ only in the storms at the blocks' joins, which is little beside their own scatter.
  std::array<double, 4> scatter{}, difference{};
  for (std::size_t r = 0; r < draws.size(); ++r) {
    const auto resample = blocks.resample(draws[r]);
    cx::Matrix rows(valid.rows, 2);
    for (std::size_t i = 0; i < rows.rows; ++i)
      for (std::size_t j = 0; j < 2; ++j)
        rows(i, j) = valid(static_cast<std::size_t>(resample.rows[i]), j);
    const auto refit = cx::DirectIform::fit({rows, 1, resample.slots}, same);
    for (std::size_t k = 0; k < fit.tails.size(); ++k)
      for (std::size_t part = 0; part < 4; ++part) {
        const double error = steady(refit, k)[part] - steady(original, k)[part];
        scatter[part] += error * error;
        difference[part] += std::pow(again.errors(r, part * fit.tails.size() + k) - error, 2);
      }
  }
  for (const std::size_t part : {0u, 2u, 3u}) CHECK(difference[part] < 0.1 * scatter[part]);
}

TEST(newtons_method_finds_what_the_general_search_does) {
  cx::Random random(4);
  for (const double shape : {-0.65, -0.4, -0.1, -0.001, 0.02, 0.3, 0.8})
    for (const std::size_t n : {100u, 273u, 3000u}) {
      std::vector<double> excesses = random.uniform(n);
      for (double& y : excesses) y = cx::gp_level(2, shape, 1 / (1 - y));
      // A bound above 1 leaves the fit to the general search.
      const cx::GpFit quick = cx::fit_gp(excesses, {-1, 1}),
                      general = cx::fit_gp(excesses, {-1, 1.001});
      if (general.shape < 1)
        CHECK(near(quick.shape, general.shape, 1e-6) && near(quick.scale, general.scale, 2e-6));
      if (general.shape > 0) CHECK(cx::fit_gp(excesses).shape == 0);
    }
}

TEST(waves_fatigue_and_populations_from_cpp) {
  cx::WaveOptions crest;
  crest.crest = true;
  crest.depth = 110;
  CHECK(near(cx::largest_wave(12, 14, crest).quantile(0.5), 12.64, 0.005));

  const cx::Matrix states = sea(60000, 3);
  cx::Record record{states};
  record.columns = {
      {cx::Quantity::wind_speed}, {cx::Quantity::wave_height}, {cx::Quantity::wave_period}};
  const cx::FatigueCases cases = cx::fatigue_cases(record, {40});
  double wind = 0, mean = 0;
  for (std::size_t c = 0; c < cases.states.rows; ++c)
    wind += cases.probabilities[c] * cases.states(c, 0);
  for (std::size_t i = 0; i < states.rows; ++i)
    mean += states(i, 0) / static_cast<double>(states.rows);
  CHECK(cases.states.rows == 40 && near(wind, mean, 1e-9));

  std::vector<int> labels(states.rows);
  for (std::size_t i = 0; i < labels.size(); ++i) labels[i] = i % 1000 < 100;
  record.populations = labels;
  const cx::ContourModel model(record, {}, coarse(cx::TailModel::predictive));
  CHECK(model.fit().others.size() == 1 &&
        near(model.fit().rate_above(3, model.fit().return_values(10)[3]), 0.1, 1e-9));
  CHECK(model.contour(10, model.bootstrap({20}), 0.95).upper(1) > model.contour(10).upper(1));
}

TEST(one_state_is_rated_as_in_a_batch) {
  const cx::Matrix states = sea(30000, 3);
  const auto fit = cx::DirectIform::fit({states}, coarse(cx::TailModel::predictive));
  const std::vector<double> periods = fit.return_period_of(states);
  CHECK(*std::max_element(periods.begin(), periods.end()) > 1);
  for (std::size_t i = 0; i < states.rows; ++i)
    CHECK(fit.return_period_of_state(states.row(i)) == periods[i]);
}

TEST(doubts_are_values) {
  cx::Matrix states = sea(30000);
  const auto clean = cx::DirectIform::fit({states}, coarse(cx::TailModel::predictive));
  CHECK(clean.doubts_at(10).empty() &&
        clean.doubts_at(1000).at(0).kind == cx::Doubt::Kind::far_beyond);
  states(123, 1) = 99;
  for (const auto& doubts :
       {cx::DirectIform::fit({states}, coarse()).doubts,
        cx::ContourModel({states}, {{cx::Formula::sqrt, 1}}, coarse()).fit().doubts})
    CHECK(doubts.at(0).kind == cx::Doubt::Kind::fill_value && doubts[0].column == 1 &&
          doubts[0].value == 99);
}

TEST(spar_leaves_its_probability_outside) {
  const cx::Matrix states = weather(40000, 2);
  cx::SparOptions options;
  options.knots = {8, 8, 1};
  const cx::Spar spar = cx::Spar::fit(states, options);
  const cx::Matrix ring = spar.contour(0.01, 36);
  for (std::size_t i = 0; i < ring.rows; ++i)
    CHECK(
        near(spar.frame.polar({ring(i, 0), ring(i, 1)})[1], std::sqrt(-2 * std::log(0.01)), 0.25));
}

TEST(simulated_storms_keep_the_records_mean) {
  const cx::Matrix states = sea(80000);
  for (const bool wind_wave : {false, true}) {
    cx::StormOptions options;
    options.hs = 1;
    options.wind_wave = wind_wave;
    options.separation = 48;
    const cx::Matrix simulated = cx::StormSimulator::fit({states}, options).simulate(10, 1);
    double observed = 0, drawn = 0;
    for (std::size_t i = 0; i < states.rows; ++i)
      observed += states(i, 1), drawn += simulated(i, 1);
    CHECK(simulated.rows == 87660 && near(drawn / observed, 1, 0.05));
  }
}

TEST(gev_fit_finds_its_quantiles) {
  std::vector<double> maxima;
  for (double i = 0.5; i < 500; ++i)
    maxima.push_back(7 + cx::gp_level(2, -0.2, -1 / std::log(i / 500)));
  const cx::GevFit fit = cx::fit_gev(maxima);
  CHECK(near(fit.location, 7, 0.02) && near(fit.tail.scale, 2, 0.02) &&
        near(fit.tail.shape, -0.2, 0.01));
}

TEST(a_damaged_export_is_refused) {
  std::istringstream text("contourx-export 1 variables 2\nHs\nTz\nblocks 0 center 0 0 spread 1");
  CHECK(refuses("cut short", [&] { cx::ExportedContour contour(text); }));
}

TEST(the_c_interface_gives_codes_and_messages) {
  const cx::Matrix states = sea(30000);
  contourx_fit* fit = nullptr;
  CHECK(contourx_fit_create(states.values.data(), 100, 2, nullptr, &fit) == CONTOURX_INPUT_ERROR &&
        !fit);
  CHECK(std::string(contourx_message()).find("exceedances") != std::string::npos);
  CHECK(contourx_fit_create(nullptr, 100, 2, nullptr, &fit) == CONTOURX_INPUT_ERROR);
  CHECK(contourx_fit_create(states.values.data(), states.rows, 2, nullptr, &fit) == CONTOURX_OK);
  contourx_contour* contour = nullptr;
  CHECK(contourx_contour_create(fit, -1, &contour) == CONTOURX_INPUT_ERROR);
  CHECK(contourx_contour_create(fit, 5, &contour) == CONTOURX_OK);
  contourx_fit_free(fit);
  double state[2], hs = 0, years = 0;
  CHECK(contourx_contour_worst_state(
            contour, [](const double* x, void*) { return x[1]; }, nullptr, state) == CONTOURX_OK);
  CHECK(contourx_contour_upper(contour, 1, 0, nullptr, nullptr, &hs) == CONTOURX_OK &&
        near(hs, state[1], 1e-6));
  CHECK(contourx_contour_return_period_of(contour, state, &years) == CONTOURX_OK &&
        near(years, 5, 1e-3));
  CHECK(contourx_contour_upper(contour, 2, 0, nullptr, nullptr, &hs) == CONTOURX_INPUT_ERROR);
  contourx_contour_free(contour);
  std::size_t peaks[3], count = 0;
  const double values[] = {1, 3, 2, 0, 4};
  CHECK(contourx_decluster(values, 5, 1, peaks, &count) == CONTOURX_OK && count == 2 &&
        peaks[1] == 4);
  CHECK(contourx_fit_gp(values, 0, -1, 0, &hs, &years) == CONTOURX_INPUT_ERROR);
}

TEST(the_c_interface_refuses_sizes_that_overflow) {
  const cx::Matrix states = sea(30000);
  const double* const values = states.values.data();
  contourx_fit* fit = nullptr;
  contourx_contour *inner = nullptr, *outer = nullptr;
  std::size_t peaks[1], count = 0;
  double scale = 0, shape = 0;
  for (const std::size_t vast : {SIZE_MAX, SIZE_MAX / 2 + 1, SIZE_MAX / 8 + 1}) {
    CHECK(contourx_fit_create(values, vast, 2, nullptr, &fit) == CONTOURX_INPUT_ERROR);
    CHECK(contourx_fit_create(values, 2, vast, nullptr, &fit) == CONTOURX_INPUT_ERROR);
    CHECK(contourx_decluster(values, vast, 1, peaks, &count) == CONTOURX_INPUT_ERROR);
    CHECK(contourx_decluster(values, 9, vast, peaks, &count) == CONTOURX_OK && count <= 1);
    CHECK(contourx_fit_gp(values, vast, -1, 0, &scale, &shape) == CONTOURX_INPUT_ERROR);
    CHECK(contourx_fit_create(values, states.rows, 2, nullptr, &fit) == CONTOURX_OK);
    CHECK(contourx_band_create(fit, 5, 0.9, vast, 0, &inner, &outer) == CONTOURX_INPUT_ERROR);
    CHECK(contourx_contour_create(fit, 5, &inner) == CONTOURX_OK);
    CHECK(contourx_contour_upper(inner, 1, vast, peaks, values, &scale) == CONTOURX_INPUT_ERROR);
    CHECK(contourx_contour_upper(inner, vast, 0, peaks, values, &scale) == CONTOURX_INPUT_ERROR);
    contourx_contour_free(inner);
    contourx_fit_free(fit);
  }
}

TEST(the_c_interface_judges_described_columns) {
  cx::Matrix states = sea(30000);
  states(24, 1) = 25;
  contourx_column columns[] = {{CONTOURX_WIND_SPEED, 1, nullptr}, {CONTOURX_WAVE_HEIGHT, 1, "Hs"}};
  const double start = 946684800;  // The year 2000.
  contourx_fit* fit = nullptr;
  const auto create = [&] {
    return contourx_fit_create_described(states.values.data(), states.rows, 2, columns, &start,
                                         nullptr, &fit);
  };
  CHECK(create() == CONTOURX_OK);
  contourx_doubt doubt{};
  CHECK(contourx_fit_doubt_details(fit, 0, &doubt) == CONTOURX_OK);
  CHECK(std::string(doubt.kind) == "outlier" && doubt.column == 1 && doubt.value == 25);
  CHECK(std::string(doubt.message).find("2000-01-02") != std::string::npos);
  CHECK(contourx_fit_doubt_details(fit, 99, &doubt) == CONTOURX_INPUT_ERROR);
  contourx_contour* contour = nullptr;
  CHECK(contourx_contour_create(fit, 500, &contour) == CONTOURX_OK);
  CHECK(contourx_contour_doubt_count(contour) > contourx_fit_doubt_count(fit));
  CHECK(std::string(contourx_contour_name(contour, 1)) == "Hs");
  contourx_contour_free(contour);
  contourx_fit_free(fit);
  columns[0].unit = 0;
  CHECK(create() == CONTOURX_INPUT_ERROR);
  columns[0] = {99, 1, nullptr};
  CHECK(create() == CONTOURX_INPUT_ERROR);
}

#if defined(__GLIBC__) && defined(__x86_64__)
TEST(the_hosts_floating_point_traps_neither_fire_nor_change) {
  cx::Matrix states = sea(40000, 3);
  states(500, 1) = std::nan("");
  const cx::Matrix pair = sea(60000);
  const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  std::feclearexcept(FE_ALL_EXCEPT);
  feenableexcept(traps);
  for (const auto tail :
       {cx::TailModel::likelihood, cx::TailModel::predictive, cx::TailModel::block_maxima}) {
    cx::DirectIformOptions options = coarse(tail);
    options.block = 1000;
    const cx::ContourModel model({states}, {{cx::Formula::sqrt, 1}}, options, {2, {}});
    const cx::Contour contour = model.contour(5, model.bootstrap({4}), 0.5);
    contour.vertices();
    contour.upper(1, {{0, 1e3}});
    contour.contains(states.row(500));
    model.fit().return_period_of(states);
    model.fit().contour(5).contains(states);
  }
  cx::Spar::fit(pair).contour(1e-4);
  cx::StormSimulator::fit({pair}).simulate(1);
  cx::decluster(states.values, 5);
  cx::Record described{pair};
  described.columns = {{cx::Quantity::wind_speed}, {cx::Quantity::wave_height}};
  cx::ContourModel(described).doubts(50);
  const cx::SparModel spar(described);
  spar.doubts(5);
  cx::highest_density(spar, 1e-4);
  cx::direct_sampling(spar, 1e-4);
  cx::Random random;
  cx::StormSimulator::fit(described).contour(1, random, 50);
  CHECK(fedisableexcept(traps) == traps);
}
#endif

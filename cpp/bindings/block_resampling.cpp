#include "numpy_random.hpp"

namespace {

using cx::StormBlocks, cx::StormOptions, cx::StormSeries, cx::StormSimulator, cx::TailWarp,
    cx::WaveColumns;
using Indices = Flat<std::size_t>;
using Waves = std::tuple<int, std::size_t, std::size_t>;

WaveColumns wave_columns(const Waves& waves, Ends sizes) {
  return {static_cast<WaveColumns::Form>(std::get<0>(waves)), std::get<1>(waves),
          std::get<2>(waves), sizes.first, sizes.second};
}

// As a saved file holds them.
template <class Holder>
void bind_waves(py::class_<Holder>& holder) {
  holder
      .def_property_readonly("waves",
                             [](const Holder& self) {
                               return Waves{self.waves.form, self.waves.hs, self.waves.period};
                             })
      .def_property_readonly(
          "sizes", [](const Holder& self) { return Ends{self.waves.metres, self.waves.seconds}; });
}

struct NumpySeries {
  NumpySeries(const StormSimulator& storms, const py::object& generator)
      : random(generator), series(storms, random), dimensions(storms.margins().size()) {}
  NumpyRandom random;
  StormSeries series;
  std::size_t dimensions;
};

void bind_storm_series(py::module_& module) {
  using Stretch = StormSeries::Stretch;
  py::class_<Stretch>(module, "Stretch")
      .def_property_readonly(
          "blocks", [](const Stretch& stretch) { return signed_indices(stretch.plan.blocks); })
      .def_property_readonly("factors",
                             [](const Stretch& stretch) { return to_numpy(stretch.plan.factors); })
      .def_readonly("skipped", &Stretch::skipped);
  py::class_<cx::Accumulation>(module, "Accumulation")
      .def_property_readonly("histogram",
                             [](const cx::Accumulation& found) { return found.histogram; })
      .def_property_readonly(
          "annual_maxima",
          [](const cx::Accumulation& found) { return to_numpy(found.annual_maxima); })
      .def_readonly("doubts", &cx::Accumulation::doubts);
  py::class_<NumpySeries>(module, "StormSeries")
      .def(py::init<const StormSimulator&, const py::object&>(), py::keep_alive<1, 2>())
      .def("next",
           [](NumpySeries& self, std::size_t states, unsigned threads) {
             return without_gil([&] { return self.series.next(states, execution(threads)); });
           })
      // NumPy allocates, because it asks the system for large pages.
      .def("states",
           [](const NumpySeries& self, const Stretch& stretch, unsigned threads) {
             py::array_t<double, py::array::f_style> states({stretch.states, self.dimensions});
             double* const out = states.mutable_data();
             without_gil([&] { self.series.write(stretch, out, execution(threads)); });
             return states;
           })
      .def("accumulate",
           [](NumpySeries& self, std::size_t years, const std::vector<std::size_t>& cells,
              unsigned threads, py::handle progress) {
             return without_gil([&] {
               return self.series.accumulate(years, cells, execution(threads, progress));
             });
           })
      .def_property_readonly("doubts", [](const NumpySeries& self) { return self.series.doubts(); })
      .def_property_readonly("rescaling", [](const NumpySeries& self) {
        const cx::Rescaling report = self.series.rescaling();
        return py::dict(py::arg("typical") = report.typical, py::arg("largest") = report.largest,
                        py::arg("share_far") = report.share_far);
      });
}

void bind_storms(py::module_& module) {
  const auto released = py::call_guard<py::gil_scoped_release>();
  py::class_<StormOptions>(module, "StormOptions")
      .def(py::init())
      .def_readwrite("hs", &StormOptions::hs)
      .def_readwrite("period", &StormOptions::period)
      .def_readwrite("wind_wave", &StormOptions::wind_wave)
      .def_readwrite("general", &StormOptions::general)
      .def_readwrite("dominant", &StormOptions::dominant)
      .def_readwrite("separation", &StormOptions::separation)
      .def_readwrite("neighbours", &StormOptions::neighbours)
      .def_readwrite("exceedances", &StormOptions::exceedances)
      .def_readwrite("conditional_exceedance", &StormOptions::conditional_exceedance)
      .def_readwrite("piecewise", &StormOptions::piecewise)
      .def_property(
          "shape_bounds", [](const StormOptions& options) { return ends_of(options.shape_bounds); },
          [](StormOptions& options, Ends ends) { options.shape_bounds = bounds_of(ends); })
      .def("suited_to", &StormOptions::suited_to);

  py::class_<StormBlocks> blocks(module, "StormBlocks");
  bind_waves(blocks);
  blocks
      .def(py::init([](const cx::Series& series, const Waves& waves, Ends sizes,
                       std::size_t dominant, double separation) {
        return StormBlocks(series, wave_columns(waves, sizes), dominant, separation);
      }))
      .def_property_readonly("series", [](const StormBlocks& storms) { return storms.series; })
      .def_property_readonly("rescaled", [](const StormBlocks& storms) { return storms.rescaled; })
      .def_readonly("dominant", &StormBlocks::dominant)
      .def_readonly("separation", &StormBlocks::separation)
      .def_property_readonly(
          "starts", [](const StormBlocks& storms) { return signed_indices(storms.starts); })
      .def_property_readonly("peaks", array_field(&StormBlocks::peaks))
      .def_property_readonly("per_year", &StormBlocks::per_year)
      .def("states_in", &StormBlocks::states_in);

  py::class_<StormSimulator>(module, "StormSimulator")
      .def(py::init(
          [](const StormBlocks& storms, const cx::BlendedPeaks& peaks, std::size_t neighbours) {
            return StormSimulator(storms, peaks, neighbours);
          }))
      .def(py::init(
          [](const StormBlocks& storms, const cx::WindWavePeaks& peaks, std::size_t neighbours) {
            return StormSimulator(storms, peaks, neighbours);
          }))
      .def_static("fit",
                  [](const cx::Series& series, const StormOptions& options,
                     const py::object& generator, unsigned threads) {
                    NumpyRandom random(generator);
                    return without_gil([&] {
                      return StormSimulator::fit_with(series, options, random, execution(threads));
                    });
                  })
      .def_property_readonly("storms", &StormSimulator::storms)
      .def_property_readonly("peaks", &StormSimulator::peaks)
      .def_property_readonly("margins", &StormSimulator::margins)
      .def_property_readonly("neighbours", &StormSimulator::neighbours)
      .def_property_readonly("evidence",
                             [](const StormSimulator& storms) { return storms.evidence(); })
      .def_property_readonly("fit_doubts",
                             [](const StormSimulator& storms) { return storms.fit_doubts(); })
      .def_static("usual_years", &StormSimulator::usual_years)
      .def("contour_of", &StormSimulator::contour_of, released)
      .def("draw_peaks",
           [](const StormSimulator& storms, std::size_t n, const py::object& generator) {
             NumpyRandom random(generator);
             return to_numpy(without_gil([&] { return storms.draw_peaks(n, random).peaks; }));
           })
      .def("steady_tails", [](const StormSimulator& storms, const Indices& chosen) {
        return to_numpy(without_gil([&] { return storms.steady_tails(span(chosen)); }));
      });

  py::class_<TailWarp> warp(module, "TailWarp");
  bind_waves(warp);
  warp.def(py::init([](const Waves& waves, Ends sizes, const Table& fitted, const Table& moved) {
             return TailWarp{wave_columns(waves, sizes), cx::Matrix(view(fitted)),
                             cx::Matrix(view(moved))};
           }),
           py::arg("waves"), py::arg("sizes"), py::arg("fitted"), py::arg("moved"))
      .def_static(
          "of", [](const StormSimulator& storms, const Table& errors, double quantile,
                   double period) { return TailWarp::of(storms, view(errors), quantile, period); })
      .def_property_readonly("fitted", array_field(&TailWarp::fitted))
      .def_property_readonly("moved", array_field(&TailWarp::moved))
      .def("forward", on_table(&TailWarp::forward))
      .def("inverse", on_table(&TailWarp::inverse));
}

}  // namespace

void bind_block_resampling(py::module_& module) {
  using cx::BlockResampler;
  bind_storms(module);
  bind_storm_series(module);

  // These parts are bound for the tests, which set them against plain versions.
  module.def("block_starts",
             [](const Vector& values, std::size_t reach, const Flat<std::int64_t>& slots) {
               return signed_indices(cx::block_starts(span(values), reach, span(slots)));
             });
  py::class_<BlockResampler>(module, "BlockResampler")
      .def(py::init([](const Table& values, const Indices& starts, const Table& scores) {
        return BlockResampler(view(values), span(starts), view(scores));
      }))
      .def("nearest",
           [](const BlockResampler& resampler, const Vector& score, std::size_t count) {
             return signed_indices(resampler.nearest(span(score), count));
           })
      .def("plan", [](const BlockResampler& resampler, const Table& peaks, std::size_t neighbours,
                      std::uint64_t seed, const Table& scores, unsigned threads) {
        cx::BlockPlan plan =
            resampler.plan(view(peaks), neighbours, seed, view(scores), {threads, {}});
        return py::make_tuple(signed_indices(plan.blocks), to_numpy(std::move(plan.factors)));
      });
}

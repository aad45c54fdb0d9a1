#include "convert.hpp"

namespace {

void bind_waves(py::module_& module) {
  using cx::LongTermWave, cx::PeriodKind, cx::StormWaves, cx::WaveOptions;
  py::enum_<PeriodKind>(module, "PeriodKind")
      .value("tp", PeriodKind::peak)
      .value("tz", PeriodKind::zero_crossing)
      .value("tm01", PeriodKind::first_moment)
      .value("te", PeriodKind::energy);
  module.def("usual_gamma", py::vectorize(cx::usual_gamma));
  module.def("peak_periods", [](const Vector& hs, const Vector& periods, PeriodKind kind) {
    return py::vectorize([kind](double a, double b) { return cx::peak_period(a, b, kind); })(
        hs, periods);
  });
  py::class_<WaveOptions>(module, "WaveOptions")
      .def(py::init<bool, bool, bool, double, double, PeriodKind, double>());
  module.def("largest_waves",
             [](const Vector& heights, const Vector& periods, const WaveOptions& options) {
               const cx::Span<double> hs = span(heights), period = span(periods);
               if (hs.size() != period.size()) throw cx::InputError("each Hs needs a period.");
               const std::size_t n = hs.size();
               std::vector<double> scale(n), shape(n), waves(n), limit(n);
               std::vector<std::size_t> out_of_range;
               without_gil([&] {
                 for (std::size_t i = 0; i < n; ++i) {
                   const cx::LargestWave wave = cx::largest_wave(hs[i], period[i], options);
                   scale[i] = wave.scale;
                   shape[i] = wave.shape;
                   waves[i] = wave.waves;
                   limit[i] = wave.limit;
                   if (wave.out_of_range) out_of_range.push_back(i);
                 }
               });
               return py::make_tuple(to_numpy(std::move(scale)), to_numpy(std::move(shape)),
                                     to_numpy(std::move(waves)), to_numpy(std::move(limit)),
                                     signed_indices(out_of_range));
             });

  py::class_<LongTermWave>(module, "LongTermWave")
      .def_readonly("value", &LongTermWave::value)
      .def_readonly("lower", &LongTermWave::lower)
      .def_readonly("upper", &LongTermWave::upper)
      .def_readonly("hs", &LongTermWave::hs)
      .def_readonly("period", &LongTermWave::period)
      .def_readonly("breaks", &LongTermWave::breaks)
      .def_readonly("out_of_range", &LongTermWave::out_of_range);
  const auto released = py::call_guard<py::gil_scoped_release>();
  py::class_<StormWaves>(module, "StormWaves")
      .def(py::init([](const cx::Series& series, const WaveOptions& waves,
                       const cx::DirectIformOptions& tail) {
        return without_gil([&] { return StormWaves(series.record(), waves, tail); });
      }))
      .def(
          "bootstrap",
          [](StormWaves& storms, std::size_t replicates, std::uint64_t seed) {
            storms.bootstrap({replicates, seed}, {1, {}});
          },
          released)
      .def("at", &StormWaves::at, released);
}

}  // namespace

void bind_loads(py::module_& module) {
  bind_waves(module);
  using cx::NormalSeaState;
  py::class_<NormalSeaState>(module, "NormalSeaState")
      .def(py::init(&cx::normal_sea_state))
      .def_property_readonly("winds", array_field(&NormalSeaState::winds))
      .def_property_readonly("shares", array_field(&NormalSeaState::shares))
      .def_property_readonly("means", array_field(&NormalSeaState::means))
      .def_property_readonly("low", array_field(&NormalSeaState::low))
      .def_property_readonly("high", array_field(&NormalSeaState::high));
  module.attr("max_fatigue_cases") = cx::max_fatigue_cases;
  module.def("fatigue_cases", [](const cx::Series& series, std::size_t cases, cx::PeriodKind period,
                                 std::optional<std::size_t> wind, std::uint64_t seed) {
    auto found =
        without_gil([&] { return cx::fatigue_cases(series, {cases, period, wind, seed}); });
    return py::make_tuple(to_numpy(std::move(found.states)),
                          to_numpy(std::move(found.probabilities)));
  });
}

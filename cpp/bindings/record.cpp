#include "numpy_random.hpp"

namespace {

cx::Record record_of(const Table& values, const Flat<std::int64_t>& slots, double time_step,
                     std::optional<double> start, const cx::Variables& variables) {
  return {view(values), time_step, span(slots), variables.names(), variables.columns(), start};
}

}  // namespace

void bind_record(py::module_& module) {
  using cx::Doubt, cx::Drift, cx::Quantity, cx::Series;
  const auto released = py::call_guard<py::gil_scoped_release>();
  py::enum_<Quantity>(module, "Quantity")
      .value("unknown", Quantity::unknown)
      .value("wave_height", Quantity::wave_height)
      .value("wave_period", Quantity::wave_period)
      .value("wind_speed", Quantity::wind_speed)
      .value("direction", Quantity::direction)
      .value("misalignment", Quantity::misalignment)
      .value("turbulence", Quantity::turbulence)
      .value("steepness", Quantity::steepness);
  py::class_<cx::Column>(module, "Column").def(py::init<Quantity, double, std::string, bool>());
  py::class_<cx::Variables>(module, "Variables")
      .def(py::init<std::size_t, std::vector<std::string>, std::vector<cx::Column>>())
      .def_property_readonly("names", &cx::Variables::names)
      .def_property_readonly("main", &cx::Variables::main);
  py::class_<cx::Turn>(module, "Turn")
      .def_readonly("column", &cx::Turn::column)
      .def_readonly("middle", &cx::Turn::middle);

  py::class_<Series>(module, "Series")
      .def(py::init([](const Table& values, const Flat<std::int64_t>& slots, double time_step,
                       std::optional<double> start, const cx::Variables& variables, double share,
                       double years, const Flat<int>& populations,
                       const std::vector<std::string>& names) {
        cx::Record record = record_of(values, slots, time_step, start, variables);
        record.populations = span(populations);
        record.population_names = names;
        record.share = share;
        record.years = years;
        record.owner = held(py::make_tuple(values, slots, populations));
        return without_gil([&] { return Series(record); });
      }))
      .def_property_readonly("values",
                             [](const py::object& self) {
                               return lent(self.cast<const Series&>().record().values, self);
                             })
      .def_property_readonly("slots",
                             [](const py::object& self) {
                               const cx::Span<std::int64_t> slots =
                                   self.cast<const Series&>().slots();
                               return frozen(py::array_t<std::int64_t>(
                                   static_cast<py::ssize_t>(slots.size()), slots.data(), self));
                             })
      .def_property_readonly("names",
                             [](const Series& series) { return series.variables().names(); })
      .def("without_short_gaps", &Series::without_short_gaps)
      .def("least", &Series::least)
      .def("largest", &Series::largest);
  module.attr("max_populations") = cx::max_populations;
  module.def("observed_years", [](const Flat<std::int64_t>& slots, double time_step) {
    return cx::observed_years({{nullptr, span(slots).size()}, time_step, span(slots)});
  });

  py::class_<Doubt>(module, "Doubt")
      .def_property_readonly("kind", [](const Doubt& doubt) { return cx::name_of(doubt.kind); })
      .def_readonly("column", &Doubt::column)
      .def_readonly("value", &Doubt::value)
      .def_readonly("message", &Doubt::message)
      .def_readonly("finding", &Doubt::finding)
      .def_readonly("limit", &Doubt::limit)
      .def_readonly("hint", &Doubt::hint)
      .def_readonly("rows", &Doubt::rows)
      .def_readonly("columns", &Doubt::columns);
  module.def(
      "record_doubts", [](const Series& series) { return cx::record_doubts(series); }, released);
  module.def("value_doubts", &cx::value_doubts, released);
  module.def("time_doubts", &cx::time_doubts, released);
  module.def("far_beyond", &cx::far_beyond);
  module.def("faults_of", [](const Table& values, const Flat<std::int64_t>& slots, double time_step,
                             std::optional<double> start, const cx::Variables& variables) {
    const cx::Record record = record_of(values, slots, time_step, start, variables);
    return without_gil([&] { return cx::faults_of(record); });
  });

  module.def("undetermined", &cx::undetermined);
  module.attr("steepest_sea") = cx::steepest_sea;
  module.def("prepare", [](const Table& values, const Flat<std::int64_t>& slots, double time_step,
                           std::optional<double> start, const cx::Variables& variables,
                           const py::object& generator) {
    const cx::Record record = record_of(values, slots, time_step, start, variables);
    NumpyRandom random(generator);
    cx::Preparation found = without_gil([&] { return cx::prepare(record, random); });
    return py::make_tuple(to_numpy(std::move(found.values)), found.mends);
  });

  py::class_<Drift>(module, "Drift")
      .def_readonly("column", &Drift::column)
      .def_readonly("of_maxima", &Drift::of_maxima)
      .def_readonly("years", &Drift::years)
      .def_readonly("per_decade", &Drift::per_decade)
      .def_readonly("mean", &Drift::mean)
      .def_readonly("p_value", &Drift::p_value);
  module.def("drifts_of", &cx::drifts_of, released);
  module.def("spread_over_bins", [](const Vector& values, const Vector& shares) {
    return to_numpy(cx::spread_over_bins(span(values), span(shares)));
  });
}

#include "convert.hpp"

void bind_review(py::module_& module) {
  using cx::Check, cx::Evidence, cx::Probes, cx::Promise;
  using Figure = std::optional<double>;
  py::class_<Check>(module, "Check")
      .def_readonly("name", &Check::name)
      .def_readonly("variable", &Check::variable)
      .def_readonly("found", &Check::found)
      .def_readonly("limit", &Check::limit)
      .def_readonly("meaning", &Check::meaning)
      .def_readonly("doubt", &Check::doubt);
  py::class_<Promise>(module, "Promise")
      .def(py::init<Figure, Figure, Figure, bool, std::vector<cx::Limit>>());
  module.def("physical_checks", [](const OutlineArgument& given, const cx::Variables& variables,
                                   const Promise& promise) {
    const cx::Outline outline = outline_of(given);
    return without_gil([&] { return cx::physical_checks(outline, variables, promise); });
  });
  py::class_<Evidence>(module, "Evidence")
      .def(py::init<cx::Series>())
      .def("review", &review<Evidence>);

  using cx::WindEnvelope;
  py::class_<WindEnvelope>(module, "WindEnvelope")
      .def(py::init<std::vector<double>, std::vector<double>, double>())
      .def_static("of", &WindEnvelope::of)
      .def_readonly("winds", &WindEnvelope::winds)
      .def_readonly("heights", &WindEnvelope::heights)
      .def_readonly("years", &WindEnvelope::years)
      .def("bridged",
           [](const WindEnvelope& envelope, const Vector& winds, const Vector& heights,
              double period) { return envelope.bridged(span(winds), span(heights), period); });

  py::class_<Probes>(module, "Probes")
      .def(py::init([](const cx::Space& space, const cx::Series& series) {
             return Probes::of(space, space.working_series(series));
           }),
           py::call_guard<py::gil_scoped_release>())
      .def_property_readonly("directions", array_field(&Probes::directions))
      .def_property_readonly("center", array_field(&Probes::center))
      .def_property_readonly("spread", array_field(&Probes::spread))
      .def("reach",
           [](const Probes& probes, const OutlineArgument& given, unsigned threads) {
             const cx::Outline outline = outline_of(given);
             return to_numpy(without_gil([&] { return probes.reach(outline, {threads, {}}); }));
           })
      .def("levels",
           [](const Probes& probes, const Flat<std::size_t>& rows) {
             cx::Matrix levels(span(rows).size(), probes.directions.rows);
             for (std::size_t i = 0; i < levels.rows; ++i) {
               if (rows.data()[i] >= probes.working.size()) throw py::index_error();
               for (std::size_t probe = 0; probe < levels.cols; ++probe)
                 levels(i, probe) = probes.level(rows.data()[i], probe);
             }
             return to_numpy(std::move(levels));
           })
      .def("peaks", [](const Probes& probes, const Vector& floors, unsigned threads) {
        py::list found;
        for (const auto& peaks :
             without_gil([&] { return probes.peaks(span(floors), execution(threads)); })) {
          std::vector<std::size_t> rows;
          std::vector<double> levels;
          for (const Probes::Peak& peak : peaks) {
            rows.push_back(peak.row);
            levels.push_back(peak.level);
          }
          found.append(py::make_tuple(signed_indices(rows), to_numpy(std::move(levels))));
        }
        return found;
      });
}

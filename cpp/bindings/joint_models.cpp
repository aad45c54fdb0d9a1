#include "convert.hpp"
#include "density/condense.hpp"
#include "density/density_levels.hpp"
#include "density/projected_levels.hpp"
#include "support/nelder_mead.hpp"

void bind_joint_models(py::module_& module) {
  using cx::detail::DensityLevels;
  module.def("condense", [](const Vector& positions, const Table& weights) {
    auto found = without_gil([&] { return cx::detail::condense(span(positions), view(weights)); });
    return py::make_tuple(to_numpy(std::move(found.nodes)), to_numpy(std::move(found.weights)));
  });
  module.def("nelder_mead",
             [](const py::function& objective, const Vector& start, double step, double tolerance) {
               const auto call = [&](const double* point) {
                 return objective(Vector(start.size(), point)).cast<double>();
               };
               auto found = cx::detail::nelder_mead(call, copy(start), step, tolerance);
               return py::make_tuple(to_numpy(found.point), found.value, found.converged);
             });
  module.def("projected_levels", [](const Table& states, const Table& directions, double rank,
                                    unsigned threads) {
    return to_numpy(without_gil([&] {
      return cx::detail::projected_levels(view(states), view(directions), rank, execution(threads));
    }));
  });
  py::class_<DensityLevels>(module, "DensityLevels")
      .def(py::init<>())
      .def("add",
           [](DensityLevels& levels, const Vector& scales, const Vector& lines,
              const Flat<std::int64_t>& line_of_row, const Vector& sizes, const Vector& widths) {
             const py::gil_scoped_release released;
             levels.add(span(scales), span(lines), span(line_of_row), span(sizes), span(widths));
           })
      .def_property_readonly("total", &DensityLevels::total)
      .def("level", &DensityLevels::level);
}

#include "convert.hpp"
#include "density/condense.hpp"
#include "support/nelder_mead.hpp"

void bind_joint_models(py::module_& module) {
  using cx::KernelDensity;
  module.def("condense", [](const Vector& positions, const Table& weights) {
    auto found = without_gil([&] { return cx::detail::condense(span(positions), view(weights)); });
    return py::make_tuple(to_numpy(std::move(found.nodes)), to_numpy(std::move(found.weights)));
  });
  module.def("minimise",
             [](const py::function& objective, const Vector& start, const std::string& what) {
               const auto call = [&](const double* point) {
                 return objective(Vector(start.size(), point)).cast<double>();
               };
               return to_numpy(cx::detail::minimise(call, copy(start), what));
             });
  py::class_<KernelDensity>(module, "KernelDensity")
      .def(py::init(
          [](const Vector& start, const Vector& step, const Vector& width, const Table& weights) {
            return KernelDensity{copy(start), copy(step), copy(width), cx::Matrix(view(weights))};
          }))
      .def_static("fit",
                  [](const Table& states, const Vector& bandwidths) {
                    KernelDensity own = without_gil(
                        [&] { return KernelDensity::fit(view(states), span(bandwidths)); });
                    return py::make_tuple(to_numpy(own.start), to_numpy(own.step),
                                          to_numpy(own.width), to_numpy(std::move(own.weights)));
                  })
      .def("density",
           [](const KernelDensity& own, const Table& states, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return own.density(view(states), execution(threads)); }));
           })
      .def("to_normal",
           [](const KernelDensity& own, const Table& states, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return own.to_normal(view(states), execution(threads)); }));
           })
      .def("from_normal", [](const KernelDensity& own, const Table& normal, unsigned threads) {
        return to_numpy(
            without_gil([&] { return own.from_normal(view(normal), execution(threads)); }));
      });
}

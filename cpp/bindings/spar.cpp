#include "convert.hpp"
#include "spar/spar_passes.hpp"

namespace {

py::tuple as_tuple(cx::detail::Quadratic found) {
  return py::make_tuple(found.loss, to_numpy(std::move(found.gradient)),
                        to_numpy(std::move(found.hessian)));
}

}  // namespace

void bind_spar(py::module_& module) {
  using cx::detail::CyclicSpline, cx::detail::SparRows, cx::detail::SparTail;
  module.def(
      "cyclic_spline", [](const Vector& knots, const Vector& coefficients, const Vector& at) {
        return to_numpy(without_gil(
            [&] { return CyclicSpline(span(knots)).evaluate(span(coefficients), span(at)); }));
      });
  py::class_<SparRows>(module, "SparRows")
      .def(py::init([](const Vector& angles, const Vector& radii, const Vector& knots) {
        return without_gil(
            [&] { return SparRows(span(angles), span(radii), CyclicSpline(span(knots))); });
      }))
      .def("threshold_loss", [](const SparRows& rows, const Vector& coefficients,
                                const Vector& weights, double exceedance, double width) {
        return as_tuple(without_gil([&] {
          return rows.threshold_loss(span(coefficients), span(weights), exceedance, width);
        }));
      });
  py::class_<SparTail>(module, "SparTail")
      .def(py::init([](const SparRows& rows, const Vector& threshold, const Vector& weights,
                       const Vector& scale_knots, const Vector& shape_knots) {
        return without_gil([&] {
          return SparTail(rows, span(threshold), span(weights), CyclicSpline(span(scale_knots)),
                          CyclicSpline(span(shape_knots)));
        });
      }))
      .def_property_readonly("mean_excess", &SparTail::mean_excess)
      .def("loss", [](const SparTail& tail, const Vector& coefficients) {
        return as_tuple(without_gil([&] { return tail.loss(span(coefficients)); }));
      });
}

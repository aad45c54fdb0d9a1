#include "convert.hpp"
#include "spar/spar_passes.hpp"

namespace {

py::tuple as_tuple(cx::detail::Quadratic found) {
  return py::make_tuple(found.loss, to_numpy(std::move(found.gradient)),
                        to_numpy(std::move(found.hessian)));
}

using Splines = std::array<Vector, 3>;

py::tuple fields_of(const cx::SparCurves& own) {
  return py::make_tuple(to_numpy(own.splines[0]), to_numpy(own.splines[1]),
                        to_numpy(own.splines[2]), to_numpy(own.angle_density));
}

cx::Spar restore_spar(double exceedance, double bandwidth, std::array<double, 3> penalties,
                      Ends bounds, cx::Pair floors, cx::Pair center, cx::Pair spread, bool l1,
                      const Splines& knots, const Splines& splines) {
  return {exceedance,
          bandwidth,
          penalties,
          bounds_of(bounds),
          floors,
          {center, spread, l1},
          {copy(knots[0]), copy(knots[1]), copy(knots[2])},
          {{copy(splines[0]), copy(splines[1]), copy(splines[2])}, {}}};
}

py::tuple fit_spar(const Table& states, double exceedance, double bandwidth,
                   std::array<std::size_t, 3> knots, std::optional<std::array<double, 3>> penalties,
                   Ends bounds, cx::Pair origin, bool l1, cx::Pair floors) {
  const cx::SparOptions options{exceedance,        bandwidth, knots, penalties,
                                bounds_of(bounds), origin,    l1,    floors};
  const cx::Spar own = without_gil([&] { return cx::Spar::fit(view(states), options); });
  return py::make_tuple(own.penalties, Ends{own.shape_bounds.lower, own.shape_bounds.upper},
                        own.frame.spread, own.knots, fields_of(own.curves));
}

}  // namespace

void bind_spar(py::module_& module) {
  using cx::detail::CyclicSpline, cx::detail::SparRows, cx::detail::SparTail;
  module.def(
      "cyclic_spline", [](const Vector& knots, const Vector& coefficients, const Vector& at) {
        return to_numpy(without_gil(
            [&] { return CyclicSpline(span(knots)).evaluate(span(coefficients), span(at)); }));
      });
  py::class_<cx::Spar>(module, "Spar")
      .def(py::init(&restore_spar))
      .def_static("fit", &fit_spar)
      .def("tails",
           [](const cx::Spar& spar, const Vector& angles) {
             const auto tails = without_gil([&] { return spar.tails(span(angles)); });
             cx::Matrix parts(4, tails.size());
             for (std::size_t i = 0; i < tails.size(); ++i) {
               const double own[] = {tails[i].threshold, tails[i].scale, tails[i].shape,
                                     tails[i].room};
               for (std::size_t k = 0; k < 4; ++k) parts(k, i) = own[k];
             }
             return to_numpy(std::move(parts));
           })
      .def("radius", py::vectorize([](const cx::Spar* spar, double threshold, double scale,
                                      double shape, double room, double probability) {
             return spar->radius({threshold, scale, shape, room}, probability);
           }));
  py::class_<cx::SparRefitter>(module, "SparRefitter")
      .def(py::init([](const cx::Spar& spar, const Table& states) {
        return cx::SparRefitter(spar, view(states));
      }))
      .def("refit", [](const cx::SparRefitter& own, const Vector& weights) {
        return fields_of(without_gil([&] { return own.refit(span(weights)); }));
      });

  // The passes are bound for the tests, which check their derivatives.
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

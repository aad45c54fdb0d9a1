#include "convert.hpp"
#include "spar/spar_passes.hpp"

namespace {

py::tuple as_tuple(cx::detail::Quadratic found) {
  return py::make_tuple(found.loss, to_numpy(std::move(found.gradient)),
                        to_numpy(std::move(found.hessian)));
}

using Splines = std::array<Vector, 3>;
using Penalties = std::array<double, 3>;

cx::SparModel fit_spar(const cx::Series& series, double exceedance, double bandwidth,
                       std::array<std::size_t, 3> knots, std::optional<Penalties> penalties,
                       Ends bounds, std::optional<cx::Pair> origin, bool median, bool l1,
                       cx::Pair floors, std::array<bool, 2> unbounded) {
  return cx::SparModel(series, {exceedance, bandwidth, knots, penalties, bounds_of(bounds), origin,
                                l1, floors, unbounded, median});
}

cx::SparModel restore_spar(const cx::Series& series, double exceedance, double bandwidth,
                           Penalties penalties, Ends bounds, cx::Pair floors,
                           const cx::PolarFrame& frame, const Splines& knots,
                           const cx::SparCurves& curves) {
  return cx::SparModel::restored(series, {exceedance,
                                          bandwidth,
                                          penalties,
                                          bounds_of(bounds),
                                          floors,
                                          frame,
                                          {copy(knots[0]), copy(knots[1]), copy(knots[2])},
                                          curves});
}

py::array pair_array(const cx::Pair& pair) {
  return frozen(to_numpy(std::vector<double>(pair.begin(), pair.end())));
}

void bind_spar_parts(py::module_& module) {
  using cx::PolarFrame, cx::RadialRegion, cx::Spar, cx::SparCurves;
  py::class_<PolarFrame>(module, "PolarFrame")
      .def(py::init([](cx::Pair center, cx::Pair spread, const std::string& norm) {
             return PolarFrame{center, spread, norm == "L1"};
           }),
           py::arg("center"), py::arg("spread"), py::arg("norm"))
      .def_property_readonly("center",
                             [](const PolarFrame& frame) { return pair_array(frame.center); })
      .def_property_readonly("spread",
                             [](const PolarFrame& frame) { return pair_array(frame.spread); })
      .def_property_readonly("norm", [](const PolarFrame& frame) { return frame.l1 ? "L1" : "L2"; })
      .def("state", &PolarFrame::state)
      .def("polar", [](const PolarFrame& frame, const Table& table) {
        const cx::MatrixView states = view(table);
        cx::Matrix found(2, states.rows);
        for (std::size_t i = 0; i < states.rows; ++i) {
          const auto [angle, radius] = frame.polar({states(i, 0), states(i, 1)});
          found(0, i) = angle;
          found(1, i) = radius;
        }
        return to_numpy(std::move(found));
      });
  py::class_<RadialRegion>(module, "RadialRegion")
      .def(py::init([](const PolarFrame& frame, const Vector& radii) {
             return RadialRegion{frame, copy(radii)};
           }),
           py::arg("frame"), py::arg("radii"))
      .def_readonly("frame", &RadialRegion::frame)
      .def_property_readonly("radii", array_field(&RadialRegion::radii))
      .def("__call__", on_table(&RadialRegion::level));
  const auto spline = [](std::size_t k) {
    return [k](const SparCurves& curves) { return frozen(to_numpy(curves.splines[k])); };
  };
  py::class_<SparCurves>(module, "SparCurves")
      .def(py::init([](const Vector& threshold, const Vector& scale, const Vector& shape,
                       const Vector& density) {
             return SparCurves{{copy(threshold), copy(scale), copy(shape)}, copy(density)};
           }),
           py::arg("log_threshold"), py::arg("log_scale"), py::arg("shape"),
           py::arg("angle_density"))
      .def_property_readonly("log_threshold", spline(0))
      .def_property_readonly("log_scale", spline(1))
      .def_property_readonly("shape", spline(2))
      .def_property_readonly("angle_density", array_field(&SparCurves::angle_density));
  py::class_<Spar>(module, "Spar")
      .def_readonly("exceedance", &Spar::exceedance)
      .def_readonly("bandwidth", &Spar::bandwidth)
      .def_readonly("frame", &Spar::frame)
      .def_readonly("curves", &Spar::curves)
      .def_property_readonly("penalties",
                             [](const Spar& spar) { return py::tuple(py::cast(spar.penalties)); })
      .def_property_readonly("floors",
                             [](const Spar& spar) { return py::tuple(py::cast(spar.floors)); })
      .def_property_readonly("shape_bounds",
                             [](const Spar& spar) { return ends_of(spar.shape_bounds); })
      .def_property_readonly("knots",
                             [](const Spar& spar) {
                               return py::make_tuple(to_numpy(spar.knots[0]),
                                                     to_numpy(spar.knots[1]),
                                                     to_numpy(spar.knots[2]));
                             })
      .def("tails", [](const Spar& spar, const Vector& angles) {
        const auto tails = without_gil([&] { return spar.tails(span(angles)); });
        const auto part = [&](double cx::RadialTail::* field) {
          std::vector<double> values;
          for (const cx::RadialTail& tail : tails) values.push_back(tail.*field);
          return to_numpy(std::move(values)).attr("reshape")(angles.attr("shape"));
        };
        return py::dict(py::arg("threshold") = part(&cx::RadialTail::threshold),
                        py::arg("scale") = part(&cx::RadialTail::scale),
                        py::arg("shape") = part(&cx::RadialTail::shape));
      });
}

}  // namespace

void bind_spar(py::module_& module) {
  using cx::detail::CyclicSpline, cx::detail::SparRows, cx::detail::SparTail;
  module.def(
      "cyclic_spline", [](const Vector& knots, const Vector& coefficients, const Vector& at) {
        return to_numpy(without_gil(
            [&] { return CyclicSpline(span(knots)).evaluate(span(coefficients), span(at)); }));
      });
  using cx::SparModel;
  bind_spar_parts(module);
  py::class_<SparModel, cx::JointDistribution>(module, "SparModel")
      .def(py::init(&restore_spar))
      .def_static("fitted", &fit_spar, py::call_guard<py::gil_scoped_release>())
      .def_property_readonly("fit", &SparModel::fit)
      .def_property_readonly("series", [](const SparModel& model) { return model.series(); })
      .def_property_readonly("evidence", [](const SparModel& model) { return model.evidence(); })
      .def_property_readonly("fit_doubts",
                             [](const SparModel& model) { return model.fit_doubts(); })
      .def_static("contour_angles", [] { return to_numpy(SparModel::contour_angles()); })
      .def("radii",
           [](const SparModel& model, const Vector& angles, const Vector& probabilities) {
             return to_numpy(model.radii(span(angles), span(probabilities)));
           })
      .def("region",
           [](const SparModel& model, const Vector& radii) { return model.region(copy(radii)); })
      .def("boundary",
           [](const SparModel& model, const cx::RadialRegion& region) {
             return to_numpy(model.boundary(region));
           })
      .def("angle_density", py::vectorize(&SparModel::angle_density))
      .def("probability",
           [](const SparModel& model, const Table& box) { return model.probability(view(box)); })
      .def("with_curves", &SparModel::with_curves)
      .def("bootstrap", [](const SparModel& model, double block, const Draws& draws,
                           unsigned threads, py::handle progress) {
        const cx::BootstrapOptions options = bootstrap_options(block, draws);
        return without_gil([&] { return model.bootstrap(options, execution(threads, progress)); });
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

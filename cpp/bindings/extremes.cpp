#include "convert.hpp"

void bind_extremes(py::module_& module) {
  module.def("decluster", [](const Vector& values, std::size_t half_window) {
    const auto peaks = without_gil([&] { return cx::decluster(span(values), half_window); });
    return signed_indices(peaks);
  });
  module.def("fit_gp", [](const Vector& excesses, double lower, double upper) {
    const cx::GpFit fit = without_gil([&] { return cx::fit_gp(span(excesses), {lower, upper}); });
    return py::make_tuple(fit.scale, fit.shape, fit.nll, static_cast<int>(fit.bound));
  });
  module.def("gp_misfit", [](const Vector& excesses, double scale, double shape) {
    return cx::gp_misfit(span(excesses), {scale, shape});
  });
  module.def("wave_numbers", py::vectorize(cx::wave_number));
  module.def("period_ratios", [](double gamma) {
    const cx::PeriodRatios r = cx::period_ratios(gamma);
    return py::make_tuple(r.zero_crossing, r.first_moment, r.energy);
  });
  module.def("response_moments", [](const Vector& frequencies, const Table& amplitudes,
                                    double gamma, const Vector& periods) {
    auto found = without_gil([&] {
      return cx::response_moments(span(frequencies), view(amplitudes), gamma, span(periods));
    });
    return py::make_tuple(to_numpy(std::move(found.m0)), to_numpy(std::move(found.m2)));
  });
  module.def("fit_gev", [](const Vector& maxima, const Vector& coverage, Ends bounds) {
    const cx::GevFit fit = cx::fit_gev(span(maxima), span(coverage), bounds_of(bounds));
    return py::make_tuple(fit.location, fit.tail.scale, fit.tail.shape, fit.tail.nll);
  });
  module.attr("resample_spread") = cx::resample_spread;
  py::class_<cx::BlockBootstrap>(module, "BlockBootstrap")
      .def(py::init([](const Flat<std::int64_t>& slots, double time_step, double block) {
        return cx::BlockBootstrap(span(slots), time_step, block);
      }))
      .def_property_readonly(
          "choices", [](const cx::BlockBootstrap& own) { return signed_indices(own.choices()); })
      .def("resample", [](const cx::BlockBootstrap& own, const Flat<std::size_t>& draw) {
        auto found = without_gil([&] { return own.resample(span(draw)); });
        return py::make_tuple(to_numpy(std::move(found.rows)), to_numpy(std::move(found.slots)));
      });
  module.def("gp_level", py::vectorize(cx::gp_level));
  module.def("gp_events", py::vectorize(cx::gp_events));
}

#include "convert.hpp"
#include "extremes/high_peaks.hpp"

void bind_extremes(py::module_& module) {
  module.def("decluster", [](const Vector& values, std::size_t half_window) {
    const auto peaks = without_gil([&] { return cx::decluster(span(values), half_window); });
    return to_numpy(std::vector<std::int64_t>(peaks.begin(), peaks.end()));
  });
  module.def("high_peaks",
             [](const Table& states, const Flat<std::int64_t>& slots, const Table& directions,
                const Vector& floors, std::size_t half_window, unsigned threads) {
               py::list peaks;
               for (auto& rows : without_gil([&] {
                      return cx::detail::high_peaks(view(states), span(slots), view(directions),
                                                    span(floors), half_window, execution(threads));
                    }))
                 peaks.append(to_numpy(std::move(rows)));
               return peaks;
             });
  module.def("fit_gp", [](const Vector& excesses, double lower, double upper) {
    const cx::GpFit fit = without_gil([&] { return cx::fit_gp(span(excesses), {lower, upper}); });
    return py::make_tuple(fit.scale, fit.shape, fit.nll, static_cast<int>(fit.bound));
  });
  module.def("gp_misfit", [](const Vector& excesses, double scale, double shape) {
    return cx::gp_misfit(span(excesses), {scale, shape});
  });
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
  module.def("steady_tail", &cx::steady_tail);
  module.def(
      "steady_level", py::vectorize([](double threshold, double log_rate, double log_mean,
                                       double stable, double period, double lower, double upper) {
        return cx::steady_level({threshold, log_rate, log_mean, stable}, period, {lower, upper});
      }));
  module.def("relaxed",
             [](Ends bounds) { return Ends{bounds.first, cx::relaxed(bounds_of(bounds)).upper}; });
  py::class_<cx::BlockBootstrap>(module, "BlockBootstrap")
      .def(py::init([](const Flat<std::int64_t>& slots, double time_step, double block) {
        return cx::BlockBootstrap(span(slots), time_step, block);
      }))
      .def_property_readonly(
          "choices",
          [](const cx::BlockBootstrap& own) {
            return to_numpy(std::vector<std::int64_t>(own.choices().begin(), own.choices().end()));
          })
      .def("resample", [](const cx::BlockBootstrap& own, const Flat<std::size_t>& draw) {
        auto found = without_gil([&] { return own.resample(span(draw)); });
        return py::make_tuple(to_numpy(std::move(found.rows)), to_numpy(std::move(found.slots)));
      });
  module.def("gp_level", py::vectorize(cx::gp_level));
  module.def("gp_events", py::vectorize(cx::gp_events));
}

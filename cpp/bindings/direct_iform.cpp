#include "convert.hpp"

namespace {

// In Python the tails are a table with these columns.
enum Column { n_peaks, n_exceedances, threshold, scale, shape, nll, bound, misfit, n_columns };

cx::Matrix tails_to_table(const cx::DirectIform& fit) {
  cx::Matrix table(0, n_columns);
  for (const cx::Tail& t : fit.tails)
    table.values.insert(table.values.end(),
                        {static_cast<double>(t.n_peaks), static_cast<double>(t.n_exceedances),
                         t.threshold, t.gp.scale, t.gp.shape, t.gp.nll,
                         static_cast<double>(static_cast<int>(t.gp.bound)), t.misfit});
  table.rows = fit.tails.size();
  return table;
}

cx::DirectIform restore(const Table& directions, const Table& tails, const Vector& center,
                        const Vector& spread, double years, const std::optional<Table>& curves) {
  cx::DirectIform fit{cx::Matrix(view(directions)), {}, copy(center), copy(spread), years};
  if (curves) fit.curves = cx::Matrix(view(*curves));
  const cx::MatrixView t = view(tails);
  if (t.cols != n_columns) throw cx::InputError("the table of tails has the wrong columns.");
  for (std::size_t i = 0; i < t.rows; ++i)
    fit.tails.push_back({static_cast<std::size_t>(t(i, n_peaks)),
                         static_cast<std::size_t>(t(i, n_exceedances)),
                         t(i, threshold),
                         {t(i, scale), t(i, shape), t(i, nll),
                          static_cast<cx::Bound>(static_cast<int>(t(i, bound)))},
                         t(i, misfit)});
  return fit;
}

cx::DirectIform fit(const Table& values, const Flat<std::int64_t>& slots, double time_step,
                    std::vector<std::string> names, double separation, double exceedance,
                    const Table& directions, std::pair<double, double> shape_bounds, double years,
                    const Vector& center, const Vector& spread, bool measure_misfit,
                    bool predictive, std::optional<std::pair<double, double>> shape_prior,
                    double smoothing, unsigned threads, py::handle progress) {
  const cx::Record record{view(values), time_step, span(slots), std::move(names)};
  cx::DirectIformOptions options;
  options.separation = separation;
  options.exceedance = exceedance;
  options.directions = view(directions);
  options.shape_bounds = {shape_bounds.first, shape_bounds.second};
  options.years = years;
  options.measure_misfit = measure_misfit;
  options.tail = predictive ? cx::TailModel::predictive : cx::TailModel::likelihood;
  if (shape_prior) options.shape_prior = {shape_prior->first, shape_prior->second};
  options.smoothing = smoothing;
  options.center = copy(center);
  options.spread = copy(spread);
  return without_gil(
      [&] { return cx::DirectIform::fit(record, options, execution(threads, progress)); });
}

}  // namespace

void bind_direct_iform(py::module_& module) {
  using cx::DirectIform;
  module.def("lattice_directions", [](std::size_t dimensions, std::size_t resolution) {
    return to_numpy(without_gil([&] { return cx::lattice_directions(dimensions, resolution); }));
  });
  module.attr("short_gap") = cx::short_gap;
  module.attr("curve_knots") = cx::curve_knots;
  module.def("observed_years", [](const Flat<std::int64_t>& slots, double time_step) {
    return cx::observed_years({{nullptr, span(slots).size()}, time_step, span(slots)});
  });
  module.def("curve_events", [](const Vector& curve, const Vector& excesses) {
    std::vector<double> events = copy(excesses);
    for (double& value : events) value = cx::curve_events(span(curve), value);
    return to_numpy(std::move(events));
  });
  module.def("smooth_over_directions", [](const Table& directions, const Table& values,
                                          double width, unsigned threads) {
    return to_numpy(without_gil([&] {
      return cx::smooth_over_directions(view(directions), view(values), width, execution(threads));
    }));
  });
  py::class_<DirectIform>(module, "DirectIform")
      .def(py::init(&restore))
      .def_static("fit", &fit)
      .def_property_readonly("directions",
                             [](const DirectIform& f) { return to_numpy(f.directions); })
      .def_property_readonly("tails",
                             [](const DirectIform& f) { return to_numpy(tails_to_table(f)); })
      .def_property_readonly("center", [](const DirectIform& f) { return to_numpy(f.center); })
      .def_property_readonly("spread", [](const DirectIform& f) { return to_numpy(f.spread); })
      .def_property_readonly("curves", [](const DirectIform& f) { return to_numpy(f.curves); })
      .def_readonly("years", &DirectIform::years)
      .def("return_values",
           [](const DirectIform& f, double period) { return to_numpy(f.return_values(period)); })
      .def("contour", &DirectIform::contour, py::call_guard<py::gil_scoped_release>())
      .def("return_period_of",
           [](const DirectIform& f, const Table& states, unsigned threads, py::handle progress) {
             return to_numpy(without_gil(
                 [&] { return f.return_period_of(view(states), execution(threads, progress)); }));
           });
}

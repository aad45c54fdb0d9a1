#include "convert.hpp"
#include "direct_iform/block_maxima.hpp"

namespace {

// In Python the tails are a table with these columns.
namespace column {
enum { n_peaks, n_exceedances, threshold, scale, shape, nll, bound, misfit, count };
}

cx::Matrix tails_to_table(const cx::DirectIform& fit) {
  cx::Matrix table(0, column::count);
  for (const cx::Tail& t : fit.tails)
    table.values.insert(table.values.end(),
                        {static_cast<double>(t.n_peaks), static_cast<double>(t.n_exceedances),
                         t.threshold, t.gp.scale, t.gp.shape, t.gp.nll,
                         static_cast<double>(static_cast<int>(t.gp.bound)), t.misfit});
  table.rows = fit.tails.size();
  return table;
}

cx::DirectIform restore(const Table& directions, const Table& tails, const Vector& center,
                        const Vector& spread, double years, const std::optional<Table>& curves,
                        double block_years) {
  cx::DirectIform fit{cx::Matrix(view(directions)), {}, copy(center), copy(spread), years};
  fit.block_years = block_years;
  if (curves) fit.curves = cx::Matrix(view(*curves));
  const cx::MatrixView t = view(tails);
  if (t.cols != column::count) throw cx::InputError("the table of tails has the wrong columns.");
  for (std::size_t i = 0; i < t.rows; ++i)
    fit.tails.push_back({static_cast<std::size_t>(t(i, column::n_peaks)),
                         static_cast<std::size_t>(t(i, column::n_exceedances)),
                         t(i, column::threshold),
                         {t(i, column::scale), t(i, column::shape), t(i, column::nll),
                          static_cast<cx::Bound>(static_cast<int>(t(i, column::bound)))},
                         t(i, column::misfit)});
  return fit;
}

// A record and the options of its fit, read by name from Python's `Tails`.
struct Request {
  Request(py::handle working, py::handle tails)
      : values(working.attr("values")),
        directions(tails.attr("directions")),
        slots(working.attr("slots")) {
    const auto number = [&](const char* name) { return tails.attr(name).cast<double>(); };
    record = {view(values), working.attr("step").cast<double>(), span(slots),
              working.attr("variables").attr("names").cast<std::vector<std::string>>()};
    options.separation = number("separation");
    options.exceedance = number("exceedance");
    options.years = number("years");
    options.smoothing = number("smoothing");
    options.block = number("block");
    options.directions = view(directions);
    options.shape_bounds = bounds_of(tails.attr("shape_bounds").cast<Ends>());
    const auto tail = tails.attr("tail").cast<std::string>();
    options.tail = tail == "likelihood"   ? cx::TailModel::likelihood
                   : tail == "predictive" ? cx::TailModel::predictive
                                          : cx::TailModel::block_maxima;
    if (const auto prior = tails.attr("shape_prior").cast<std::optional<Ends>>())
      options.shape_prior = {prior->first, prior->second};
    options.center = copy(tails.attr("center").cast<Vector>());
    options.spread = copy(tails.attr("spread").cast<Vector>());
    options.find_doubts = false;  // Python knows what its columns are, and words them itself.
  }

  Table values, directions;
  Flat<std::int64_t> slots;
  cx::Record record;
  cx::DirectIformOptions options;
};

cx::DirectIform fit_tails(py::handle working, py::handle tails, bool measure_misfit,
                          unsigned threads, py::handle progress) {
  Request request(working, tails);
  request.options.measure_misfit = measure_misfit;
  return without_gil([&] {
    return cx::DirectIform::fit(request.record, request.options, execution(threads, progress));
  });
}

Vector bootstrap_errors(const cx::DirectIform& own, py::handle working, py::handle tails,
                        double block, std::vector<std::vector<std::size_t>> draws, unsigned threads,
                        py::handle progress) {
  const Request request(working, tails);
  const cx::BootstrapOptions options{0, 0, block, std::move(draws)};
  return to_numpy(without_gil([&] {
    return cx::DirectIformBootstrap::of(own, request.record, request.options, options,
                                        execution(threads, progress))
        .errors;
  }));
}

Vector replicated_levels(const cx::DirectIform& own, Ends bounds, double smoothing,
                         const Table& errors, double period, unsigned threads) {
  return to_numpy(without_gil([&] {
    return cx::DirectIformBootstrap{own, bounds_of(bounds), smoothing, cx::Matrix(view(errors))}
        .return_values(period, execution(threads));
  }));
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
  py::class_<DirectIform>(module, "DirectIform")
      .def(py::init(&restore))
      .def_static("fit", &fit_tails)
      .def("bootstrap_errors", &bootstrap_errors)
      .def("replicated_levels", &replicated_levels)
      .def("block_maxima",
           [](const DirectIform& f, py::handle working, py::handle tails) {
             const Request request(working, tails);
             auto found = cx::detail::block_maxima(f, request.record, request.options.block, {});
             return py::make_tuple(to_numpy(std::move(found.maxima)),
                                   to_numpy(std::move(found.coverage)));
           })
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

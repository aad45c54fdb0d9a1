#include "convert.hpp"
#include "direct_iform/block_maxima.hpp"

namespace {

using cx::ContourModel, cx::DirectIform, cx::DirectIformBootstrap, cx::DirectIformOptions, cx::Tail;

const std::vector<std::string> tail_names = {"likelihood", "predictive", "block-maxima"};

// In a saved file the tails are a table with these columns.
namespace saved {
enum { n_peaks, n_exceedances, threshold, scale, shape, nll, bound, misfit, count };
}

cx::Matrix tails_to_table(const std::vector<Tail>& tails) {
  cx::Matrix table(0, saved::count);
  for (const Tail& t : tails)
    table.values.insert(table.values.end(),
                        {static_cast<double>(t.n_peaks), static_cast<double>(t.n_exceedances),
                         t.threshold, t.gp.scale, t.gp.shape, t.gp.nll,
                         static_cast<double>(static_cast<int>(t.gp.bound)), t.misfit});
  table.rows = tails.size();
  return table;
}

std::vector<Tail> tails_from(const Table& tails) {
  std::vector<Tail> found;
  const cx::MatrixView t = view(tails);
  if (t.cols != saved::count) throw cx::InputError("the table of tails has the wrong columns.");
  for (std::size_t i = 0; i < t.rows; ++i)
    found.push_back({static_cast<std::size_t>(t(i, saved::n_peaks)),
                     static_cast<std::size_t>(t(i, saved::n_exceedances)),
                     t(i, saved::threshold),
                     {t(i, saved::scale), t(i, saved::shape), t(i, saved::nll),
                      static_cast<cx::Bound>(static_cast<int>(t(i, saved::bound)))},
                     t(i, saved::misfit)});
  return found;
}

cx::Matrix curves_from(const std::optional<Table>& curves) {
  return curves ? cx::Matrix(view(*curves)) : cx::Matrix();
}

py::object curves_to_numpy(const cx::Matrix& curves) {
  if (curves.rows == 0) return py::none();
  return frozen(to_numpy(curves));
}

DirectIform restore(const Table& directions, const Table& tails, const Vector& center,
                    const Vector& spread, double years, const std::optional<Table>& curves,
                    double block_years, const std::vector<cx::Population>& others) {
  DirectIform fit{
      cx::Matrix(view(directions)), tails_from(tails), copy(center), copy(spread), years,
      curves_from(curves),          block_years};
  fit.others = others;
  return fit;
}

template <class Pick>
auto of_each_tail(Pick pick) {
  return [pick](const DirectIform& fit) {
    std::vector<decltype(pick(Tail{}))> values;
    for (const Tail& tail : fit.tails) values.push_back(pick(tail));
    return frozen(to_numpy(std::move(values)));
  };
}

DirectIformOptions along(DirectIformOptions options, const std::optional<Table>& directions) {
  if (directions) options.directions = view(*directions);
  return options;
}

void bind_options(py::module_& module) {
  using Options = DirectIformOptions;
  py::class_<Options>(module, "DirectIformOptions")
      .def(py::init())
      .def_readwrite("separation", &Options::separation)
      .def_readwrite("exceedance", &Options::exceedance)
      .def_readwrite("resolution", &Options::resolution)
      .def_readwrite("years", &Options::years)
      .def_readwrite("smoothing", &Options::smoothing)
      .def_readwrite("block", &Options::block)
      .def_readwrite("measure_misfit", &Options::measure_misfit)
      .def_property(
          "shape_bounds", [](const Options& options) { return ends_of(options.shape_bounds); },
          [](Options& options, Ends ends) { options.shape_bounds = bounds_of(ends); })
      .def_property(
          "shape_prior",
          [](const Options& options) {
            const auto& prior = options.shape_prior;
            return prior ? std::optional(Ends{prior->mean, prior->deviation}) : std::nullopt;
          },
          [](Options& options, std::optional<Ends> prior) {
            options.shape_prior =
                prior ? std::optional(cx::ShapePrior{prior->first, prior->second}) : std::nullopt;
          })
      .def_property(
          "tail",
          [](const Options& options) {
            return tail_names.at(static_cast<std::size_t>(options.tail));
          },
          [](Options& options, const std::string& name) {
            options.tail = static_cast<cx::TailModel>(
                std::find(tail_names.begin(), tail_names.end(), name) - tail_names.begin());
          });
}

void bind_tails(py::module_& module) {
  using cx::Population;
  py::class_<Population>(module, "Population")
      .def(py::init([](int label, const Table& tails, const Vector& lowest,
                       const std::optional<Table>& curves) {
        return Population{label, tails_from(tails), copy(lowest), curves_from(curves)};
      }))
      .def_readonly("label", &Population::label)
      .def_property_readonly(
          "tails", [](const Population& one) { return to_numpy(tails_to_table(one.tails)); })
      .def_property_readonly("lowest", array_field(&Population::lowest))
      .def_property_readonly("curves",
                             [](const Population& one) { return curves_to_numpy(one.curves); });
  py::class_<DirectIform>(module, "DirectIform")
      .def(py::init(&restore))
      .def_property_readonly("directions",
                             [](const py::object& self) {
                               return lent(self.cast<const DirectIform&>().directions, self);
                             })
      .def_property_readonly("curves",
                             [](const DirectIform& fit) { return curves_to_numpy(fit.curves); })
      .def_property_readonly(
          "table", [](const DirectIform& fit) { return to_numpy(tails_to_table(fit.tails)); })
      .def_property_readonly("center", array_field(&DirectIform::center))
      .def_property_readonly("spread", array_field(&DirectIform::spread))
      .def_readonly("years", &DirectIform::years)
      .def_readonly("block_years", &DirectIform::block_years)
      .def_property_readonly("n_peaks", of_each_tail([](const Tail& t) {
                               return static_cast<std::int64_t>(t.n_peaks);
                             }))
      .def_property_readonly("n_exceedances", of_each_tail([](const Tail& t) {
                               return static_cast<std::int64_t>(t.n_exceedances);
                             }))
      .def_property_readonly("threshold", of_each_tail([](const Tail& t) { return t.threshold; }))
      .def_property_readonly("scale", of_each_tail([](const Tail& t) { return t.gp.scale; }))
      .def_property_readonly("shape", of_each_tail([](const Tail& t) { return t.gp.shape; }))
      .def_property_readonly("nll", of_each_tail([](const Tail& t) { return t.gp.nll; }))
      .def_property_readonly(
          "bound", of_each_tail([](const Tail& t) { return static_cast<int>(t.gp.bound); }))
      .def_property_readonly("misfit", of_each_tail([](const Tail& t) { return t.misfit; }))
      .def_property_readonly("others", [](const DirectIform& fit) { return fit.others; })
      .def("population_values",
           [](const DirectIform& fit, double period) {
             return to_numpy(fit.population_values(period));
           })
      .def("share_beyond", py::vectorize(&DirectIform::share_beyond))
      .def("return_values", [](const DirectIform& fit,
                               double period) { return to_numpy(fit.return_values(period)); })
      .def("contour", &DirectIform::contour, py::call_guard<py::gil_scoped_release>());
}

}  // namespace

void bind_direct_iform(py::module_& module) {
  const auto released = py::call_guard<py::gil_scoped_release>();
  module.def("lattice_directions", [](std::size_t dimensions, std::size_t resolution) {
    return to_numpy(without_gil([&] { return cx::lattice_directions(dimensions, resolution); }));
  });
  module.attr("curve_knots") = cx::curve_knots;
  bind_options(module);
  bind_tails(module);

  py::class_<DirectIformBootstrap>(module, "DirectIformBootstrap")
      .def(py::init([](const ContourModel& model, const Table& errors) {
        return DirectIformBootstrap::restored(model.fit(), model.options(),
                                              cx::Matrix(view(errors)));
      }))
      .def_property_readonly("errors",
                             [](const py::object& self) {
                               return lent(self.cast<const DirectIformBootstrap&>().errors, self);
                             })
      .def("return_values",
           [](const DirectIformBootstrap& again, double period, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return again.return_values(period, execution(threads)); }));
           })
      .def("levels_at",
           [](const DirectIformBootstrap& again, double period, double quantile, unsigned threads) {
             return to_numpy(without_gil(
                 [&] { return again.levels_at(period, quantile, execution(threads)); }));
           })
      .def(
          "contour",
          [](const DirectIformBootstrap& again, double period, double quantile, unsigned threads) {
            return again.contour(period, quantile, execution(threads));
          },
          released);

  py::class_<cx::ReturnLevel>(module, "ReturnLevel")
      .def_readonly("value", &cx::ReturnLevel::value)
      .def_readonly("best", &cx::ReturnLevel::best)
      .def_readonly("doubt", &cx::ReturnLevel::doubt);

  py::class_<ContourModel>(module, "ContourModel")
      .def(py::init([](const cx::Series& series, const cx::Space& space,
                       const DirectIformOptions& given, const std::optional<Table>& directions,
                       unsigned threads, py::handle progress) {
        const DirectIformOptions options = along(given, directions);
        return without_gil([&] {
          return ContourModel::in_space(series, space, options, execution(threads, progress));
        });
      }))
      .def_static("restored", &ContourModel::restored, released)
      .def_property_readonly("fit", &ContourModel::fit)
      .def_property_readonly("rating", &ContourModel::rating)
      .def_property_readonly("working", [](const ContourModel& model) { return model.working(); })
      .def_property_readonly("options", [](const ContourModel& model) { return model.options(); })
      .def_property_readonly("turns", [](const ContourModel& model) { return model.turns(); })
      .def_property_readonly("fit_doubts",
                             [](const ContourModel& model) { return model.fit_doubts(); })
      .def("within_floors", &ContourModel::within_floors, released)
      .def("raised_to", &ContourModel::raised_to, released)
      .def("return_level", &cx::return_level, released)
      .def("review", &review<ContourModel>)
      .def(
          "return_periods_of",
          [](const ContourModel& model, const Table& table, unsigned threads, py::handle progress) {
            const cx::MatrixView states = view(table);
            return to_numpy(without_gil(
                [&] { return model.return_periods_of(states, execution(threads, progress)); }));
          })
      .def("refit",
           [](const ContourModel& model, const DirectIformOptions& given,
              const std::optional<Table>& directions, unsigned threads, py::handle progress) {
             const DirectIformOptions options = along(given, directions);
             return without_gil([&] { return model.refit(options, execution(threads, progress)); });
           })
      .def("bootstrap",
           [](const ContourModel& model, double block, const Draws& draws, unsigned threads,
              py::handle progress) {
             const cx::BootstrapOptions options = bootstrap_options(block, draws);
             return without_gil(
                 [&] { return model.bootstrap(options, execution(threads, progress)); });
           })
      .def("block_maxima", [](const ContourModel& model, const DirectIform& fit) {
        return to_numpy(
            cx::detail::block_maxima(fit, model.working().record(), model.options().block, {})
                .maxima);
      });
}

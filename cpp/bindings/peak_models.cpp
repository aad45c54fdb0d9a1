// The peak models' fields live in Python's own classes, and are read from them by name.
#include "convert.hpp"

namespace {

// NumPy's generator, so that a seed means the same in every release.
class NumpyRandom : public cx::Random {
 public:
  explicit NumpyRandom(py::handle generator) : generator_(generator) {}

  std::vector<double> uniform(std::size_t n) override { return drawn<double>("random", n); }
  std::vector<double> normal(std::size_t n) override { return drawn<double>("standard_normal", n); }
  std::vector<double> exponential(std::size_t n) override {
    return drawn<double>("standard_exponential", n);
  }
  std::vector<double> laplace(std::size_t n) override { return drawn<double>("laplace", 0, 1, n); }
  std::vector<std::size_t> integers(std::size_t below, std::size_t n) override {
    return drawn<std::size_t>("integers", 0, below, n);
  }
  std::vector<std::size_t> permutation(std::size_t n) override {
    return drawn<std::size_t>("permutation", n);
  }
  std::size_t poisson(double mean) override {
    const py::gil_scoped_acquire held;
    return generator_.attr("poisson")(mean).cast<std::size_t>();
  }
  // The signs of NumPy's eigenvectors are part of what a seed means.
  cx::Matrix correlated(const cx::Matrix& covariance, std::size_t n) override {
    const std::size_t d = covariance.rows;
    cx::Matrix factors, rows(n, d);
    {
      const py::gil_scoped_acquire held;
      const py::tuple eigen = py::module_::import("numpy.linalg").attr("eigh")(copied(covariance));
      const std::vector<double> values = copy(eigen[0].cast<Vector>());
      factors = cx::Matrix(view(eigen[1].cast<Table>()));
      for (std::size_t k = 0; k < d * d; ++k)
        factors.values[k] *= std::sqrt(std::abs(values[k % d]));
    }
    const std::vector<double> plain = normal(n * d);
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < d; ++j)
        for (std::size_t k = 0; k < d; ++k) rows(i, j) += plain[i * d + k] * factors(j, k);
    return rows;
  }

 private:
  template <class T, class... Arguments>
  std::vector<T> drawn(const char* name, Arguments... arguments) {
    const py::gil_scoped_acquire held;
    return copy(generator_.attr(name)(arguments...).template cast<Flat<T>>());
  }

  py::handle generator_;
};

double number(py::handle own, const char* name) { return own.attr(name).cast<double>(); }
std::vector<double> numbers(py::handle own, const char* name) {
  return copy(own.attr(name).cast<Vector>());
}
cx::Matrix table(py::handle own, const char* name) {
  const auto values = own.attr(name).cast<Vector>();
  const auto rows = static_cast<std::size_t>(values.shape(0));
  return cx::Matrix(
      cx::MatrixView::row_major(values.data(), rows, rows ? span(values).size() / rows : 0));
}

cx::PeakMargin margin_of(py::handle own) {
  return {number(own, "threshold"), number(own, "exceedance"), number(own, "scale"),
          number(own, "shape"),     numbers(own, "_values"),   numbers(own, "_below")};
}

std::vector<cx::PeakMargin> margins_of(py::handle margins) {
  std::vector<cx::PeakMargin> found;
  for (const py::handle own : margins) found.push_back(margin_of(own));
  return found;
}

cx::ConditionalExtremes conditional_of(py::handle own) {
  return {numbers(own, "alpha"), numbers(own, "beta"), number(own, "threshold"),
          table(own, "residuals")};
}

cx::PiecewiseGp piecewise_of(py::handle own) {
  return {numbers(own, "nodes"),
          numbers(own, "thresholds"),
          numbers(own, "scales"),
          number(own, "shape"),
          number(own, "exceedance"),
          0,
          {}};
}

py::tuple fields_of(const cx::ConditionalExtremes& own) {
  return py::make_tuple(to_numpy(own.alpha), to_numpy(own.beta), own.threshold,
                        to_numpy(own.residuals));
}

template <class Model>
py::tuple draw(const Model& model, std::size_t n, py::handle generator) {
  NumpyRandom random(generator);
  cx::DrawnPeaks drawn = without_gil([&] { return model.draw(n, random); });
  return py::make_tuple(to_numpy(std::move(drawn.peaks)), to_numpy(std::move(drawn.scores)));
}

}  // namespace

void bind_peak_models(py::module_& module) {
  using cx::PeakMargin;
  module.def("excesses_of", [](const Vector& peaks, double exceedance) {
    cx::Excesses found = cx::Excesses::of(span(peaks), exceedance);
    return py::make_tuple(found.threshold, to_numpy(std::move(found.values)));
  });
  module.def("fit_peak_margin", [](const Vector& peaks, double exceedance, Ends bounds) {
    const PeakMargin own =
        without_gil([&] { return PeakMargin::fit(span(peaks), exceedance, bounds_of(bounds)); });
    return py::make_tuple(own.threshold, own.exceedance, own.scale, own.shape, to_numpy(own.values),
                          to_numpy(own.below));
  });
  py::class_<PeakMargin>(module, "PeakMargin")
      .def(py::init(&margin_of))
      .def("beyond", py::vectorize(&PeakMargin::beyond))
      .def("level", py::vectorize(&PeakMargin::level))
      .def("score", py::vectorize(&PeakMargin::score))
      .def("from_score", py::vectorize(&PeakMargin::from_score));
  module.def("scores_of", [](py::handle margins, const Table& peaks) {
    return to_numpy(cx::scores_of(margins_of(margins), view(peaks)));
  });

  module.def("fit_conditional", [](const Vector& x, const Table& y, double exceedance) {
    return fields_of(cx::ConditionalExtremes::fit(span(x), view(y), exceedance));
  });
  module.def("sample_conditional", [](py::handle model, const Vector& x, py::handle generator) {
    NumpyRandom random(generator);
    return to_numpy(conditional_of(model).sample(span(x), random));
  });

  module.def("fit_piecewise", [](const Vector& x, const Vector& y, std::size_t nodes,
                                 std::optional<Ends> limits, double exceedance,
                                 const Vector& penalties, std::size_t folds, std::size_t repeats,
                                 Ends bounds, py::handle generator, unsigned threads) {
    NumpyRandom random(generator);
    const cx::PiecewiseOptions options{nodes, limits,  exceedance,       copy(penalties),
                                       folds, repeats, bounds_of(bounds)};
    const cx::PiecewiseGp own = without_gil([&] {
      return cx::PiecewiseGp::fit(span(x), span(y), options, random, execution(threads));
    });
    return py::make_tuple(to_numpy(own.nodes), to_numpy(own.thresholds), to_numpy(own.scales),
                          own.shape, own.penalty, to_numpy(own.scores));
  });

  module.def("fit_blended_peaks",
             [](const Table& peaks, py::handle margins, double exceedance, py::handle generator) {
               NumpyRandom random(generator);
               const auto own_margins = margins_of(margins);
               const auto own = without_gil([&] {
                 return cx::BlendedPeaks::fit(view(peaks), own_margins, exceedance, random);
               });
               py::list conditionals;
               for (const auto& conditional : own.conditionals)
                 conditionals.append(fields_of(conditional));
               return py::make_tuple(conditionals, to_numpy(own.normal_scores), own.body_rate,
                                     to_numpy(own.pilot_quantiles));
             });
  module.def("draw_blended_peaks", [](py::handle own, std::size_t n, py::handle generator) {
    cx::BlendedPeaks model{margins_of(own.attr("margins")),
                           {},
                           table(own, "normal_scores"),
                           number(own, "body_rate"),
                           table(own, "pilot_quantiles")};
    for (const py::handle conditional : own.attr("conditionals"))
      model.conditionals.push_back(conditional_of(conditional));
    return draw(model, n, generator);
  });

  module.def("fit_wind_wave_peaks", [](const Table& peaks, py::handle margins, std::size_t wind,
                                       double exceedance) {
    const auto own = cx::WindWavePeaks::fit(view(peaks), margins_of(margins), wind, exceedance, {});
    return py::make_tuple(fields_of(own.conditional), to_numpy(own.normal_scores));
  });
  module.def("draw_wind_wave_peaks", [](py::handle own, std::size_t n, py::handle generator) {
    return draw(
        cx::WindWavePeaks{margins_of(own.attr("margins")),
                          own.attr("wind_column").cast<std::size_t>(),
                          piecewise_of(own.attr("piecewise")),
                          conditional_of(own.attr("conditional")), table(own, "normal_scores")},
        n, generator);
  });
}

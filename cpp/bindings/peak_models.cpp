#include "numpy_random.hpp"

namespace {

using cx::BlendedPeaks, cx::ConditionalExtremes, cx::PeakMargin, cx::PiecewiseGp,
    cx::PiecewiseOptions, cx::WindWavePeaks;

void bind_parts(py::module_& module) {
  py::class_<PeakMargin>(module, "PeakMargin")
      .def(py::init([](double threshold, double exceedance, double scale, double shape,
                       const Vector& values, const Vector& below) {
        return PeakMargin{threshold, exceedance, scale, shape, copy(values), copy(below)};
      }))
      .def_static("fit",
                  [](const Vector& peaks, double exceedance, Ends bounds) {
                    return without_gil([&] {
                      return PeakMargin::fit(span(peaks), exceedance, bounds_of(bounds));
                    });
                  })
      .def_readonly("threshold", &PeakMargin::threshold)
      .def_readonly("exceedance", &PeakMargin::exceedance)
      .def_readonly("scale", &PeakMargin::scale)
      .def_readonly("shape", &PeakMargin::shape)
      .def_property_readonly("values", array_field(&PeakMargin::values))
      .def_property_readonly("below", array_field(&PeakMargin::below))
      .def("beyond", py::vectorize(&PeakMargin::beyond))
      .def("level", py::vectorize(&PeakMargin::level))
      .def("score", py::vectorize(&PeakMargin::score))
      .def("from_score", py::vectorize(&PeakMargin::from_score));

  py::class_<ConditionalExtremes>(module, "ConditionalExtremes")
      .def(py::init([](const Vector& alpha, const Vector& beta, double threshold,
                       const Table& residuals) {
        return ConditionalExtremes{copy(alpha), copy(beta), threshold, cx::Matrix(view(residuals))};
      }))
      .def_static("fit",
                  [](const Vector& x, const Table& y, double exceedance) {
                    return ConditionalExtremes::fit(span(x), view(y), exceedance);
                  })
      .def_property_readonly("alpha", array_field(&ConditionalExtremes::alpha))
      .def_property_readonly("beta", array_field(&ConditionalExtremes::beta))
      .def_readonly("threshold", &ConditionalExtremes::threshold)
      .def_property_readonly("residuals", array_field(&ConditionalExtremes::residuals))
      .def("sample",
           [](const ConditionalExtremes& model, const Vector& x, const py::object& generator) {
             NumpyRandom random(generator);
             return to_numpy(model.sample(span(x), random));
           });

  py::class_<PiecewiseOptions>(module, "PiecewiseOptions")
      .def(py::init([](std::size_t nodes, std::optional<Ends> limits, double exceedance,
                       const Vector& penalties, std::size_t folds, std::size_t repeats,
                       Ends bounds) {
        return PiecewiseOptions{nodes, limits,  exceedance,       copy(penalties),
                                folds, repeats, bounds_of(bounds)};
      }));
  py::class_<PiecewiseGp>(module, "PiecewiseGp")
      .def(py::init([](const Vector& nodes, const Vector& thresholds, const Vector& scales,
                       double shape, double exceedance, double penalty, const Vector& penalties,
                       const Table& scores) {
        return PiecewiseGp{copy(nodes), copy(thresholds),         copy(scales),   shape, exceedance,
                           penalty,     cx::Matrix(view(scores)), copy(penalties)};
      }))
      .def_static("fit",
                  [](const Vector& x, const Vector& y, const PiecewiseOptions& options,
                     const py::object& generator, unsigned threads) {
                    NumpyRandom random(generator);
                    return without_gil([&] {
                      return PiecewiseGp::fit(span(x), span(y), options, random,
                                              execution(threads));
                    });
                  })
      .def_property_readonly("nodes", array_field(&PiecewiseGp::nodes))
      .def_property_readonly("thresholds", array_field(&PiecewiseGp::thresholds))
      .def_property_readonly("scales", array_field(&PiecewiseGp::scales))
      .def_readonly("shape", &PiecewiseGp::shape)
      .def_readonly("exceedance", &PiecewiseGp::exceedance)
      .def_readonly("penalty", &PiecewiseGp::penalty)
      .def_property_readonly("penalties", array_field(&PiecewiseGp::penalties))
      .def_property_readonly("scores", array_field(&PiecewiseGp::scores));
}

}  // namespace

void bind_peak_models(py::module_& module) {
  using Margins = std::vector<PeakMargin>;
  bind_parts(module);
  py::class_<BlendedPeaks>(module, "BlendedPeaks")
      .def(py::init([](const Margins& margins, const std::vector<ConditionalExtremes>& conditionals,
                       const Table& scores, double body_rate, const Table& pilot) {
        return BlendedPeaks{margins, conditionals, cx::Matrix(view(scores)), body_rate,
                            cx::Matrix(view(pilot))};
      }))
      .def_readonly("margins", &BlendedPeaks::margins)
      .def_readonly("conditionals", &BlendedPeaks::conditionals)
      .def_readonly("body_rate", &BlendedPeaks::body_rate)
      .def_property_readonly("normal_scores", array_field(&BlendedPeaks::normal_scores))
      .def_property_readonly("pilot_quantiles", array_field(&BlendedPeaks::pilot_quantiles));
  py::class_<WindWavePeaks>(module, "WindWavePeaks")
      .def(py::init([](const Margins& margins, std::size_t wind, const PiecewiseGp& piecewise,
                       const ConditionalExtremes& conditional, const Table& scores) {
        return WindWavePeaks{margins, wind, piecewise, conditional, cx::Matrix(view(scores))};
      }))
      .def_readonly("margins", &WindWavePeaks::margins)
      .def_readonly("wind_column", &WindWavePeaks::wind_column)
      .def_readonly("piecewise", &WindWavePeaks::piecewise)
      .def_readonly("conditional", &WindWavePeaks::conditional)
      .def_property_readonly("normal_scores", array_field(&WindWavePeaks::normal_scores));
}

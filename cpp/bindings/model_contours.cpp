#include "numpy_random.hpp"

namespace {

using cx::Histogram, cx::JointDistribution, cx::MildRegion, cx::ModelContour;

// One of Python's laws, whose members are called by name.
class PythonDistribution : public JointDistribution {
 public:
  PythonDistribution(py::object law, std::size_t dimensions, std::size_t first,
                     const std::optional<Table>& bulk)
      : law_(std::move(law)),
        dimensions_(dimensions),
        first_(first),
        bulk_(bulk ? cx::Matrix(view(*bulk)) : cx::Matrix()) {}

  std::size_t dimensions() const override { return dimensions_; }
  std::size_t first() const override { return first_; }
  cx::Matrix from_normal(cx::MatrixView normal) const override {
    return mapped("from_normal", normal);
  }
  cx::Matrix draw(cx::MatrixView normal) const override { return mapped("draw", normal); }

  std::vector<double> density(cx::MatrixView states) const override {
    return with_gil([&] {
      return copy(law_.attr("density")(py::list(by_columns(states).attr("T"))).cast<Vector>());
    });
  }

  cx::DensitySlab density_on(const cx::Axes& axes) const override {
    return with_gil([&] {
      py::list arrays;
      for (const auto& axis : axes) arrays.append(to_numpy(axis));
      const auto [scales, lines, numbers] =
          law_.attr("density_on")(arrays).cast<std::tuple<Vector, Vector, Flat<std::int64_t>>>();
      return cx::DensitySlab{span(scales), span(lines), span(numbers),
                             held(py::make_tuple(scales, lines, numbers))};
    });
  }

  cx::Matrix box(double probability) const override {
    return bulk_.rows ? cx::box_around(*this, bulk_, probability)
                      : JointDistribution::box(probability);
  }

 private:
  cx::Matrix mapped(const char* name, cx::MatrixView points) const {
    return with_gil(
        [&] { return cx::Matrix(view(law_.attr(name)(by_columns(points)).cast<Table>())); });
  }

  py::object law_;
  std::size_t dimensions_, first_;
  cx::Matrix bulk_;
};

py::array flags(std::vector<char> marks) { return to_numpy(std::move(marks)).view("bool"); }

py::tuple as_pair(cx::WeightedStates found) {
  return py::make_tuple(to_numpy(std::move(found.states)), to_numpy(std::move(found.weights)));
}

MildRegion mild_region(std::vector<cx::Limit> ranges, const std::optional<py::function>& test) {
  if (!test) return {std::move(ranges)};
  return {std::move(ranges), [kept = held(*test)](cx::MatrixView states) {
            return with_gil([&] {
              const auto marks = (*kept)(by_columns(states)).cast<Flat<bool>>();
              return std::vector<char>(marks.data(), marks.data() + marks.size());
            });
          }};
}

// It keeps what a Sampling points to.
struct SamplingArgument {
  SamplingArgument(std::size_t samples, const std::optional<Table>& states,
                   const py::object& generator)
      : kept(states),
        random(generator),
        sampling{samples, states ? view(*states) : cx::MatrixView{}, &random} {}
  std::optional<Table> kept;
  NumpyRandom random;
  cx::Sampling sampling;
};

void bind_distributions(py::module_& module) {
  py::class_<JointDistribution>(module, "JointDistribution")
      .def_property_readonly("modelled_share", &JointDistribution::modelled_share)
      .def("density", on_table(&JointDistribution::density))
      .def("from_normal", on_table(&JointDistribution::from_normal))
      .def("draw", on_table(&JointDistribution::draw))
      .def("in_body", [](const JointDistribution& law,
                         const Table& states) { return flags(law.in_body(view(states))); })
      .def("box", [](const JointDistribution& law,
                     double probability) { return to_numpy(law.box(probability)); })
      .def("inner_edge", [](const JointDistribution& law,
                            double probability) { return to_numpy(law.inner_edge(probability)); })
      .def("typical_states", [](const JointDistribution& law,
                                std::size_t n) { return by_columns(cx::typical_states(law, n)); })
      .def("weighted_states", [](const JointDistribution& law, double least, std::size_t n) {
        cx::WeightedStates found = without_gil([&] { return cx::weighted_states(law, least, n); });
        return py::make_tuple(by_columns(found.states), to_numpy(std::move(found.weights)));
      });
  py::class_<PythonDistribution, JointDistribution>(module, "PythonDistribution")
      .def(py::init<py::object, std::size_t, std::size_t, const std::optional<Table>&>());
  module.def("normal_quadrature",
             [](std::size_t dimensions) { return as_pair(cx::normal_quadrature(dimensions)); });

  py::class_<Histogram, JointDistribution>(module, "Histogram")
      .def(py::init([](const Vector& counts, const std::vector<Vector>& edges) {
        cx::Axes axes;
        for (const Vector& axis : edges) axes.push_back(copy(axis));
        return Histogram(copy(counts), std::move(axes));
      }))
      .def_static("of", &Histogram::of, py::call_guard<py::gil_scoped_release>())
      .def_property_readonly(
          "counts",
          [](const py::object& self) {
            const auto& histogram = self.cast<const Histogram&>();
            std::vector<std::size_t> shape;
            for (const auto& axis : histogram.edges()) shape.push_back(axis.size() - 1);
            return frozen(py::array_t<double>(shape, histogram.counts().data(), self));
          })
      .def_property_readonly("edges",
                             [](const Histogram& histogram) {
                               py::list axes;
                               for (const auto& axis : histogram.edges())
                                 axes.append(frozen(to_numpy(axis)));
                               return py::tuple(axes);
                             })
      .def_property_readonly("states", &Histogram::states)
      .def("marginal", &Histogram::marginal)
      .def("to_normal", on_table(&Histogram::to_normal))
      .def("share", py::vectorize(&Histogram::share))
      .def("quantile", py::vectorize(&Histogram::quantile));
  module.def("usual_cells", &cx::usual_cells);
  module.attr("max_histogram_cells") = cx::max_histogram_cells;
}

}  // namespace

void bind_model_contours(py::module_& module) {
  using cx::JointExceedance, cx::SampledContour;
  using Figure = std::optional<double>;
  const auto released = py::call_guard<py::gil_scoped_release>();
  bind_distributions(module);
  py::class_<ModelContour>(module, "ModelContour")
      .def_readonly("boundary", &ModelContour::boundary)
      .def_readonly("doubts", &ModelContour::doubts)
      .def_readonly("beta", &ModelContour::beta)
      .def_readonly("angles", &ModelContour::angles)
      .def_readonly("density", &ModelContour::density)
      .def_readonly("cells", &ModelContour::cells)
      .def_readonly("samples", &ModelContour::samples);
  py::class_<SampledContour>(module, "SampledContour")
      .def_property_readonly("body", [](const SampledContour& found) { return found.body; })
      .def_readonly("samples", &SampledContour::samples)
      .def_readonly("doubts", &SampledContour::doubts);
  py::class_<SamplingArgument>(module, "Sampling")
      .def(py::init<std::size_t, const std::optional<Table>&, const py::object&>());
  py::class_<MildRegion>(module, "MildRegion").def(py::init(&mild_region));
  py::class_<cx::GridChoice>(module, "GridChoice")
      .def(py::init<Figure, Figure, Figure, std::optional<std::size_t>>());
  py::class_<JointExceedance>(module, "JointExceedance")
      .def(py::init<bool, std::array<double, 2>>())
      .def("level",
           [](const JointExceedance& exceedance, const Table& vertices, const Table& states) {
             return to_numpy(exceedance.level(view(vertices), view(states)));
           });

  module.def("exceedance_probability", &cx::exceedance_probability);
  module.def("iform", &cx::iform, released);
  module.def("isorm", &cx::isorm, released);
  module.def("inverse_directional_simulation", &cx::inverse_directional_simulation, released);
  module.def("one_sided_density", &cx::one_sided_density, released);
  module.def("direct_sampling", [](const JointDistribution& law, double probability,
                                   const SamplingArgument& given, std::size_t resolution,
                                   const std::optional<Table>& directions, const cx::Space& space,
                                   unsigned threads) {
    const cx::DirectSamplingOptions options{
        given.sampling, resolution, directions ? view(*directions) : cx::MatrixView{}, space};
    return without_gil(
        [&] { return cx::direct_sampling(law, probability, options, execution(threads)); });
  });
  module.def(
      "exceedance_curve",
      [](const JointDistribution& law, double probability, const JointExceedance& exceedance,
         const SamplingArgument& given) {
        return cx::exceedance_curve(law, probability, exceedance, given.sampling);
      },
      released);
  module.def("highest_density", [](const JointDistribution& law, double probability,
                                   const std::vector<cx::GridChoice>& grid, const MildRegion& mild,
                                   py::handle progress) {
    return without_gil([&] {
      return cx::highest_density(law, probability, {grid, mild}, execution(1, progress));
    });
  });
  module.def(
      "constant_density",
      [](const JointDistribution& law, double probability) {
        return cx::constant_density(law, probability, execution(1));
      },
      released);
  module.def(
      "isodensity",
      [](const JointDistribution& law, double density) {
        return cx::isodensity(law, density, execution(1));
      },
      released);
  module.def("density_level", [](const JointDistribution& law, double density,
                                 const MildRegion& mild, const Table& states) {
    return to_numpy(cx::density_level(law, density, mild, view(states)));
  });
}

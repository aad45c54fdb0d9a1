#include "convert.hpp"

namespace {

using Floors = std::array<std::optional<double>, 2>;

using Curve = std::tuple<double, std::vector<double>, std::vector<double>>;

cx::SpaceBlock block_of(int formula, std::size_t first, std::size_t second, double scale,
                        double seam, bool mirrored, Floors floors, const Curve& curve) {
  return {static_cast<cx::Formula>(formula),
          first,
          second,
          scale,
          seam,
          mirrored,
          {floors[0], floors[1]},
          {std::get<0>(curve), std::get<1>(curve), std::get<2>(curve)}};
}

using Custom =
    std::tuple<std::vector<std::size_t>, std::vector<std::string>, py::function, py::function>;

std::function<cx::Matrix(cx::MatrixView)> conversion(const py::function& function) {
  return [kept = held(function)](cx::MatrixView states) {
    return with_gil([&] { return cx::Matrix(view((*kept)(copied(states)).cast<Table>())); });
  };
}

cx::Space space_of(std::size_t dimensions, const std::vector<cx::SpaceBlock>& blocks,
                   const std::vector<Custom>& given) {
  std::vector<cx::CustomBlock> custom;
  for (const auto& [columns, names, forward, inverse] : given)
    custom.push_back({columns, names, conversion(forward), conversion(inverse)});
  return cx::Space(dimensions, blocks, custom);
}

cx::Planes planes_of(const Table& normals, const Vector& offsets) {
  return {cx::Matrix(view(normals)), copy(offsets)};
}

}  // namespace

void bind_contour(py::module_& module) {
  using cx::Contour, cx::Limit, cx::Polytope, cx::Space, cx::SpaceBlock;
  const auto released = py::call_guard<py::gil_scoped_release>();
  py::class_<SpaceBlock>(module, "SpaceBlock")
      .def(py::init(&block_of))
      .def("adapted_to", &SpaceBlock::adapted_to_series, released)
      .def_readonly("scale", &SpaceBlock::scale)
      .def_property_readonly("curve",
                             [](const SpaceBlock& block) {
                               return Curve{block.curve.step, block.curve.medians,
                                            block.curve.spreads};
                             })
      .def_readonly("seam", &SpaceBlock::seam)
      .def_readonly("mirrored", &SpaceBlock::mirrored)
      .def_property_readonly("floors", [](const SpaceBlock& block) {
        return py::make_tuple(block.floors[0], block.floors[1]);
      });
  py::class_<Space>(module, "Space")
      .def(py::init(&space_of))
      .def("working_names",
           [](const Space& space, const cx::Variables& physical) {
             return space.working_variables(physical).names();
           })
      .def("convert", [](const Space& space, const Table& states, bool forwards, unsigned threads) {
        const cx::MatrixView own = view(states);
        py::array_t<double, py::array::f_style> result({own.rows, own.cols});
        double* const out = result.mutable_data();
        without_gil([&] { space.convert(own, forwards, out, execution(threads)); });
        return result;
      });
  py::class_<Limit>(module, "Limit")
      .def(py::init<std::size_t, double, double, std::optional<std::size_t>, double>())
      .def("excess", py::vectorize([](const Limit* limit, double value, double other) {
             return limit->excess(value, other);
           }))
      .def("planes", [](const Limit& limit, const Space& space) -> py::object {
        std::optional<cx::Planes> found = limit.planes(space);
        if (!found) return py::none();
        found->normals.cols = space.dimensions();
        return py::make_tuple(to_numpy(found->normals), to_numpy(found->offsets));
      });

  module.def("cut", [](const Polytope& body, const Table& normals, const Vector& offsets) {
    return cx::cut(body, planes_of(normals, offsets));
  });
  module.def("slice", &cx::slice, released);
  module.def("room_at", &cx::room_at, released);
  module.def("within_floors", &cx::within_floors, released);
  module.attr("max_projected_dimensions") = cx::max_projected_dimensions;
  module.def("project",
             [](const Polytope& body, const std::vector<std::size_t>& columns, unsigned threads) {
               cx::Projection found =
                   without_gil([&] { return cx::project(body, columns, execution(threads)); });
               return py::make_tuple(found.body, to_numpy(std::move(found.vertices)));
             });
  // Its threads never call back, so the GIL can stay with the function.
  module.def("largest_on_body", [](const Polytope& body, const py::function& value,
                                   const Table& corners, unsigned threads) {
    return to_numpy(cx::largest_on(body, values_of(value), view(corners), {threads, {}}));
  });
  module.def("largest_on_level",
             [](const py::function& level, const py::function& value, const Table& starts) {
               return to_numpy(cx::largest_on(values_of(level), values_of(value), view(starts)));
             });

  py::class_<Contour>(module, "Contour")
      .def(py::init<Polytope, Space>())
      .def_static(
          "enclosing",
          [](const Polytope& body, const Space& space) { return Contour::enclosing(body, space); },
          released)
      .def_property_readonly("body", [](const Contour& contour) { return contour.body(); })
      .def("has_upper", &Contour::has_upper)
      .def("upper",
           [](const Contour& contour, std::size_t variable, const std::vector<std::size_t>& given,
              const Table& values, unsigned threads) {
             return to_numpy(without_gil(
                 [&] { return contour.upper(variable, given, view(values), execution(threads)); }));
           });

  py::class_<cx::ExportedContour>(module, "ExportedContour")
      .def(py::init(&cx::ExportedContour::read))
      .def_property_readonly("units", &cx::ExportedContour::units)
      .def_property_readonly("doubts",
                             [](const cx::ExportedContour& contour) { return contour.doubts(); })
      .def("contains", [](const cx::ExportedContour& own,
                          const Vector& state) { return own.contains(span(state)); })
      .def("return_period_of", [](const cx::ExportedContour& own, const Vector& state) {
        return own.return_period_of(span(state));
      });
}

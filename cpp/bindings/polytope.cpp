#include "boundary/level_crossings.hpp"
#include "boundary/ring_distance.hpp"
#include "convert.hpp"

void bind_polytope(py::module_& module) {
  using cx::Polytope;
  py::class_<Polytope>(module, "Polytope")
      .def(py::init([](const Table& normals, const Vector& offsets, const Vector& center,
                       const Vector& spread) {
        return Polytope(view(normals), span(offsets), copy(center), copy(spread));
      }))
      .def("__reduce__",
           [](const py::object& self) {
             return py::make_tuple(py::type::of(self),
                                   py::make_tuple(self.attr("normals"), self.attr("offsets"),
                                                  self.attr("center"), self.attr("spread")));
           })
      .def_property_readonly("normals", [](const Polytope& p) { return to_numpy(p.normals()); })
      .def_property_readonly("offsets", [](const Polytope& p) { return to_numpy(p.offsets()); })
      .def_property_readonly("center", [](const Polytope& p) { return to_numpy(p.center()); })
      .def_property_readonly("spread", [](const Polytope& p) { return to_numpy(p.spread()); })
      .def("excess",
           [](const Polytope& p, const Table& points, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return p.excess(view(points), execution(threads)); }));
           })
      .def("contains",
           [](const Polytope& p, const Table& points, unsigned threads) {
             auto inside =
                 without_gil([&] { return p.contains(view(points), execution(threads)); });
             return to_numpy(std::move(inside)).view("bool");
           })
      .def("farthest",
           [](const Polytope& p, const Table& directions, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return p.farthest(view(directions), execution(threads)); }));
           })
      .def("inscribed_ball",
           [](const Polytope& p) {
             const cx::Ball ball = without_gil([&] { return p.inscribed_ball(); });
             return py::make_tuple(to_numpy(ball.center), ball.radius);
           })
      .def("bounded", &Polytope::bounded, py::call_guard<py::gil_scoped_release>())
      .def("vertices", [](const Polytope& p) {
        return to_numpy(without_gil([&] { return p.vertices(execution(1)); }));
      });
  module.def("ring_distance", [](const Table& edges, const Table& points, unsigned threads) {
    return to_numpy(without_gil(
        [&] { return cx::detail::ring_distance(view(edges), view(points), execution(threads)); }));
  });
  module.def("level_crossings", [](const Flat<bool>& nodes) {
    const std::vector<std::size_t> shape(nodes.shape(), nodes.shape() + nodes.ndim());
    auto found = without_gil([&] { return cx::detail::level_crossings(nodes.data(), shape); });
    const std::size_t edges = found.edges.size() / 2, triangles = found.triangles.size() / 3;
    return py::make_tuple(to_numpy(std::move(found.edges), {edges, 2}),
                          to_numpy(std::move(found.triangles), {triangles, 3}),
                          to_numpy(std::move(found.surfaces)));
  });
}

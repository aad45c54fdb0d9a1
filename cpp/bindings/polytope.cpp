#include "boundary/ring_distance.hpp"
#include "boundary/trace.hpp"
#include "convert.hpp"
#include "support/sphere.hpp"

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
  module.def("sphere_points", [](std::size_t n, std::size_t dimensions) {
    return to_numpy(cx::detail::sphere_points(n, dimensions));
  });

  py::class_<cx::Boundary>(module, "Boundary")
      .def_property_readonly("vertices",
                             [](const py::object& self) {
                               return lent(self.cast<const cx::Boundary&>().vertices, self);
                             })
      .def_property_readonly(
          "triangles",
          [](const cx::Boundary& boundary) {
            return frozen(to_numpy(boundary.triangles, {boundary.triangles.size() / 3, 3}));
          })
      .def_readonly("sizes", &cx::Boundary::sizes)
      .def_readonly("closed", &cx::Boundary::closed);
  module.def("trace_nodes", [](const Flat<bool>& nodes, const py::function& locate) {
    const std::vector<std::size_t> shape(nodes.shape(), nodes.shape() + nodes.ndim());
    return cx::detail::trace_nodes(nodes.data(), shape, [&](auto inside, auto outside) {
      return cx::Matrix(
          view(locate(signed_indices(inside), signed_indices(outside)).template cast<Table>()));
    });
  });
}

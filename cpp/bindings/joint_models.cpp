#include "convert.hpp"
#include "density/condense.hpp"
#include "density/projected_levels.hpp"
#include "support/nelder_mead.hpp"

void bind_joint_models(py::module_& module) {
  using cx::DensityGrid, cx::KernelDensity;
  module.def("condense", [](const Vector& positions, const Table& weights) {
    auto found = without_gil([&] { return cx::detail::condense(span(positions), view(weights)); });
    return py::make_tuple(to_numpy(std::move(found.nodes)), to_numpy(std::move(found.weights)));
  });
  module.def("minimise",
             [](const py::function& objective, const Vector& start, const std::string& what) {
               const auto call = [&](const double* point) {
                 return objective(Vector(start.size(), point)).cast<double>();
               };
               return to_numpy(cx::detail::minimise(call, copy(start), what));
             });
  module.def("projected_levels", [](const Table& states, const Table& directions, double rank,
                                    unsigned threads) {
    return to_numpy(without_gil([&] {
      return cx::detail::projected_levels(view(states), view(directions), rank, execution(threads));
    }));
  });
  // The grid calls back for each slab, so it keeps the GIL.
  py::class_<DensityGrid>(module, "DensityGrid")
      .def(py::init(
          [](const std::vector<Vector>& edges, const py::function& slabs, std::size_t layers) {
            DensityGrid::Edges own;
            for (const Vector& axis : edges) own.push_back(copy(axis));
            const auto source = [slabs](std::size_t first, std::size_t last) {
              using Parts = std::tuple<Vector, Vector, Flat<std::int64_t>>;
              const auto parts = std::make_shared<Parts>(slabs(first, last).cast<Parts>());
              return cx::DensitySlab{span(std::get<0>(*parts)), span(std::get<1>(*parts)),
                                     span(std::get<2>(*parts)), parts};
            };
            return DensityGrid(own, source, layers);
          }))
      .def("level",
           [](const DensityGrid& grid, double probability, py::handle progress) {
             const DensityGrid::Level found = grid.level(probability, execution(1, progress));
             return py::make_tuple(found.density, found.total);
           })
      .def("inside",
           [](const DensityGrid& grid, double density, py::handle progress) {
             py::array_t<bool> nodes(grid.node_shape());
             grid.mark_inside(density, nodes.mutable_data(), execution(1, progress));
             return nodes;
           })
      .def("refined", &DensityGrid::refined)
      .def("locate",
           [](const DensityGrid& grid, const py::function& density, double level,
              const Flat<std::int64_t>& inside, const Flat<std::int64_t>& outside, int halvings) {
             return to_numpy(
                 grid.locate(values_of(density), level, span(inside), span(outside), halvings));
           });

  py::class_<KernelDensity>(module, "KernelDensity")
      .def(py::init(
          [](const Vector& start, const Vector& step, const Vector& width, const Table& weights) {
            return KernelDensity{copy(start), copy(step), copy(width), cx::Matrix(view(weights))};
          }))
      .def_static("fit",
                  [](const Table& states, const Vector& bandwidths) {
                    KernelDensity own = without_gil(
                        [&] { return KernelDensity::fit(view(states), span(bandwidths)); });
                    return py::make_tuple(to_numpy(own.start), to_numpy(own.step),
                                          to_numpy(own.width), to_numpy(std::move(own.weights)));
                  })
      .def("density",
           [](const KernelDensity& own, const Table& states, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return own.density(view(states), execution(threads)); }));
           })
      .def("to_normal",
           [](const KernelDensity& own, const Table& states, unsigned threads) {
             return to_numpy(
                 without_gil([&] { return own.to_normal(view(states), execution(threads)); }));
           })
      .def("from_normal", [](const KernelDensity& own, const Table& normal, unsigned threads) {
        return to_numpy(
            without_gil([&] { return own.from_normal(view(normal), execution(threads)); }));
      });
}

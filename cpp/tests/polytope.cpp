#include "check.hpp"
#include "polytope/cell_graph.hpp"

TEST(cube_has_only_its_corners_however_many_planes_touch_it) {
  for (std::size_t d = 1; d <= 5; ++d) {
    const cx::Matrix normals = cx::lattice_directions(d, 4);
    std::vector<double> offsets(normals.rows);
    for (std::size_t i = 0; i < normals.rows; ++i)
      for (const double u : normals.row(i)) offsets[i] += std::abs(u) + 7 * u;
    const cx::Polytope cube(normals, offsets);
    const cx::Matrix corners = cube.vertices();
    CHECK(corners.rows == std::size_t{1} << d);
    for (const double x : corners.values) CHECK(near(std::abs(x - 7), 1, 1e-10));
    CHECK(near(cube.inscribed_ball().radius, 1, 1e-10));
    CHECK(near(cube.farthest(std::vector<double>(d, -1.0))[0], 6, 1e-10));
    CHECK(cube.contains(corners.row(0)) && !cube.contains(std::vector<double>(d, 8.001)));
  }
}

TEST(empty_unbounded_and_huge_bodies_are_refused) {
  const cx::Matrix square = cx::lattice_directions(2, 1), many = cx::lattice_directions(7, 6);
  CHECK(
      refuses("empty", [&] { cx::Polytope(square, std::vector<double>{1, 1, 1, -2}).vertices(); }));
  const cx::Polytope open(cx::MatrixView::row_major(square.values.data(), 3, 2),
                          std::vector<double>(3, 1.0));
  CHECK(!open.bounded());
  CHECK(refuses("do not enclose", [&] { open.vertices(); }));
  const cx::Polytope huge(many, std::vector<double>(many.rows, 1.0));
  CHECK(refuses("too many vertices", [&] { huge.vertices(); }));
}

TEST(verification_catches_a_damaged_cell) {
  using Graph = cx::detail::CellGraph<2>;
  const double far = 0x1p-30;
  const Graph good(
      {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {0.25, 0.25}, {far, 0}, {0, far}, {-far, -far}}, {});
  CHECK(verify(good));
  Graph::Id id = 0;
  while (!good.vertex(id).alive) ++id;
  Graph moved = good, torn = good, uncut = good;
  moved.vertex(id).at.x[0] += 1e-6;
  torn.vertex(id).next[0] = torn.vertex(id).next[1];
  uncut.poles[4] = {0.75, 0.75};
  CHECK(!verify(moved) && !verify(torn) && !verify(uncut));
}

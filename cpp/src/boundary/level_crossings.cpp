#include "boundary/level_crossings.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>

#include "boundary/cube_cases.hpp"

namespace contourx::detail {
namespace {

void add_edge(Crossings& found, std::size_t a, std::size_t b, bool a_inside) {
  found.edges.push_back(static_cast<std::int64_t>(a_inside ? a : b));
  found.edges.push_back(static_cast<std::int64_t>(a_inside ? b : a));
}

Crossings along_axes(const bool* nodes, const std::vector<std::size_t>& shape) {
  Crossings found;
  std::size_t size = 1;
  for (const std::size_t length : shape) size *= length;
  std::size_t block = size;
  for (const std::size_t length : shape) {
    const std::size_t stride = block / length;
    for (std::size_t start = 0; start < size; start += block)
      for (std::size_t a = start; a + stride < start + block; ++a)
        if (nodes[a] != nodes[a + stride]) add_edge(found, a, a + stride, nodes[a]);
    block = stride;
  }
  return found;
}

// Marching cubes (Lorensen and Cline, 1987).
class Marcher {
 public:
  Marcher(const bool* nodes, const std::vector<std::size_t>& shape)
      : nodes_(nodes), strides_{1, shape[2], shape[1] * shape[2]} {
    const std::size_t row = strides_[1], slab = strides_[2];
    for (std::vector<std::int32_t>& known : known_) known.assign(3 * slab, -1);
    std::vector<bool> filled(shape[0] * shape[1]);
    for (std::size_t r = 0; r < filled.size(); ++r)
      filled[r] = std::memchr(nodes + r * row, true, row) != nullptr;

    std::vector<unsigned char> sides(row);
    for (std::size_t i = 0; i + 1 < shape[0]; ++i) {
      // Edges that were numbered before the slab below began are stale.
      fresh_ = {fresh_[1], static_cast<std::int32_t>(found.edges.size() / 2)};
      std::swap(known_[0], known_[1]);
      for (std::size_t j = 0; j + 1 < shape[1]; ++j) {
        const std::size_t r = i * shape[1] + j, above = r + shape[1];
        if (!(filled[r] || filled[r + 1] || filled[above] || filled[above + 1])) continue;
        const auto* const line = reinterpret_cast<const unsigned char*>(nodes + r * row);
        unsigned char* const side = sides.data();
        for (std::size_t k = 0; k < row; ++k)
          side[k] = static_cast<unsigned char>(line[k] | line[k + row] << 2 | line[k + slab] << 4 |
                                               line[k + slab + row] << 6);
        for (std::size_t k = 0; k + 1 < row; ++k) {
          const unsigned corners = side[k] | unsigned{side[k + 1]} << 1;
          if ((corners + 1) % 256 > 1) march(i * slab, j * row + k, corners);
        }
      }
    }
  }

  Crossings found;

 private:
  void march(std::size_t slab_start, std::size_t place, unsigned corners) {
    for (const CubeEdge edge : cases_[corners]) {
      const std::size_t upper = edge.corner >> 2;
      const std::size_t start = place + (edge.corner >> 1 & 1) * strides_[1] + (edge.corner & 1);
      std::int32_t& id = known_[upper][3 * start + edge.axis];
      if (id < fresh_[upper]) {
        id = static_cast<std::int32_t>(found.edges.size() / 2);
        const std::size_t node = slab_start + upper * strides_[2] + start;
        add_edge(found, node, node + strides_[edge.axis], nodes_[node]);
      }
      found.triangles.push_back(id);
    }
  }

  const CubeCases& cases_ = cube_cases();
  const bool* nodes_;
  std::array<std::size_t, 3> strides_;
  std::array<std::vector<std::int32_t>, 2> known_;  // The edges that start in the two slabs.
  std::array<std::int32_t, 2> fresh_{};
};

void label_surfaces(Crossings& found) {
  std::vector<std::int32_t>& parent = found.surfaces;
  parent.resize(found.edges.size() / 2);
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [up = parent.data()](std::int32_t at) {
    for (; up[at] != at; at = up[at]) up[at] = up[up[at]];
    return at;
  };
  for (std::size_t k = 0; k < found.triangles.size(); ++k) {
    const std::int32_t a = root(found.triangles[k]), b = root(found.triangles[k - k % 3]);
    parent[static_cast<std::size_t>(std::max(a, b))] = std::min(a, b);
  }
  for (std::int32_t& label : parent) label = root(label);
}

}  // namespace

Crossings level_crossings(const bool* nodes, const std::vector<std::size_t>& shape) {
  if (shape.size() != 3) return along_axes(nodes, shape);
  Crossings found = std::move(Marcher(nodes, shape).found);
  label_surfaces(found);
  return found;
}

}  // namespace contourx::detail

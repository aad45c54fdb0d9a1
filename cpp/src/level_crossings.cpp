#include "level_crossings.hpp"

#include <algorithm>
#include <array>
#include <numeric>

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

class Marcher {
 public:
  Marcher(const bool* nodes, const std::vector<std::size_t>& shape)
      : nodes_(nodes), row_(shape[2]), slab_(shape[1] * shape[2]) {
    for (std::vector<std::int32_t>& known : known_) known.assign(8 * slab_, -1);
    std::vector<unsigned char> faces(row_);
    for (std::size_t i = 0; i + 1 < shape[0]; ++i) {
      // Edges that were numbered before the slab below began are stale.
      fresh_ = {fresh_[1], static_cast<std::int32_t>(found.edges.size() / 2)};
      std::swap(known_[0], known_[1]);
      for (std::size_t j = 0; j + 1 < shape[1]; ++j) {
        const bool* const line = nodes + i * slab_ + j * row_;
        for (std::size_t k = 0, row = row_, slab = slab_; k < row; ++k)
          faces[k] = static_cast<unsigned char>(line[k] + line[k + row] + line[k + slab] +
                                                line[k + slab + row]);
        for (std::size_t k = 0; k + 1 < row_; ++k)
          if ((faces[k] + faces[k + 1]) % 8 != 0) march(i * slab_, j * row_ + k);
      }
    }
  }

  Crossings found;

 private:
  std::size_t within_slab(unsigned corner) const { return (corner >> 1 & 1) * row_ + (corner & 1); }
  std::size_t offset(unsigned corner) const { return (corner >> 2) * slab_ + within_slab(corner); }

  // A cube's corners are numbered by their steps along the axes: 4, 2 and 1.
  void march(std::size_t slab_start, std::size_t place) {
    static constexpr unsigned tetrahedra[6][4] = {{0, 4, 6, 7}, {0, 2, 3, 7}, {0, 1, 5, 7},
                                                  {0, 5, 4, 7}, {0, 6, 2, 7}, {0, 3, 1, 7}};
    const std::size_t base = slab_start + place;
    std::array<bool, 8> inside{};
    for (unsigned c = 0; c < 8; ++c) inside[c] = nodes_[base + offset(c)];
    const auto edge = [&](unsigned a, unsigned b) {
      if (a > b) std::swap(a, b);
      std::int32_t& id = known_[a >> 2][8 * (place + within_slab(a)) + (a ^ b)];
      if (id < fresh_[a >> 2]) {
        id = static_cast<std::int32_t>(found.edges.size() / 2);
        add_edge(found, base + offset(a), base + offset(b), inside[a]);
      }
      return id;
    };
    for (const auto& corners : tetrahedra) {
      // Inside corners first, counting the swaps that turn the tetrahedron over.
      std::array<unsigned, 4> c = {corners[0], corners[1], corners[2], corners[3]};
      std::size_t count = 0;
      bool flipped = false;
      for (std::size_t k = 0; k < 4; ++k) {
        if (!inside[c[k]]) continue;
        flipped ^= k != count;
        std::swap(c[k], c[count++]);
      }
      const auto add = [&](std::int32_t p, std::int32_t q, std::int32_t r) {
        found.triangles.insert(found.triangles.end(), {p, flipped ? r : q, flipped ? q : r});
      };
      if (count == 1) {
        const std::array<std::int32_t, 3> e = {edge(c[0], c[1]), edge(c[0], c[2]),
                                               edge(c[0], c[3])};
        add(e[0], e[1], e[2]);
      } else if (count == 3) {
        const std::array<std::int32_t, 3> e = {edge(c[0], c[3]), edge(c[1], c[3]),
                                               edge(c[2], c[3])};
        add(e[0], e[1], e[2]);
      } else if (count == 2) {
        const std::array<std::int32_t, 4> e = {edge(c[0], c[2]), edge(c[0], c[3]), edge(c[1], c[3]),
                                               edge(c[1], c[2])};
        add(e[0], e[1], e[2]);
        add(e[0], e[2], e[3]);
      }
    }
  }

  const bool* nodes_;
  std::size_t row_, slab_;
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

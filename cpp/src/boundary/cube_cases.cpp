// The cut through each face depends on that face alone, so neighbouring cubes agree on it and the
// surface is closed. The cuts join into loops, and each loop is filled with a fan.
#include "boundary/cube_cases.hpp"

#include <algorithm>
#include <utility>

namespace contourx::detail {
namespace {

constexpr unsigned none = 24;

unsigned edge_between(unsigned a, unsigned b) { return 3 * (a & b) + (a ^ b) / 2; }
CubeEdge edge_of(unsigned number) { return {number / 3, number % 3}; }

bool share_a_face(CubeEdge a, CubeEdge b) {
  return ((a.corner ^ b.corner) | 1u << a.axis | 1u << b.axis) != 7;
}

// For each edge that the surface crosses, the next one along its loop.
std::array<unsigned, none> cuts(unsigned inside) {
  std::array<unsigned, none> next;
  next.fill(none);
  for (unsigned face = 0; face < 6; ++face) {
    const unsigned axis = face / 2, base = face % 2 << axis;
    const unsigned u = 1u << (axis + 1 + face % 2) % 3, v = 7 - u - (1u << axis);
    const unsigned ring[4] = {base, base + u, base + u + v, base + v};
    const auto is_inside = [&](unsigned k) { return inside >> ring[k % 4] & 1; };
    const auto edge = [&](unsigned k) { return edge_between(ring[k % 4], ring[(k + 1) % 4]); };
    for (unsigned leave = 0; leave < 4; ++leave) {
      if (!is_inside(leave) || is_inside(leave + 1)) continue;
      unsigned enter = leave + 1;
      while (!is_inside(enter + 1)) ++enter;
      next[edge(enter)] = edge(leave);
    }
  }
  return next;
}

std::vector<CubeEdge> triangles(unsigned inside) {
  std::vector<CubeEdge> found;
  std::array<unsigned, none> next = cuts(inside);
  for (unsigned first = 0; first < none; ++first) {
    std::vector<CubeEdge> loop;
    for (unsigned at = first; next[at] != none; at = std::exchange(next[at], none))
      loop.push_back(edge_of(at));
    if (loop.empty()) continue;
    // A spoke that lay in a face could be the neighbouring cube's too.
    const auto in_a_face = [&](CubeEdge end) { return share_a_face(loop[0], end); };
    for (std::size_t turn = 0; turn < loop.size(); ++turn)
      if (std::any_of(loop.begin() + 2, loop.end() - 1, in_a_face))
        std::rotate(loop.begin(), loop.begin() + 1, loop.end());
    for (std::size_t k = 1; k + 1 < loop.size(); ++k)
      found.insert(found.end(), {loop[0], loop[k], loop[k + 1]});
  }
  return found;
}

}  // namespace

const CubeCases& cube_cases() {
  static const CubeCases cases = [] {
    CubeCases made;
    for (unsigned inside = 0; inside < made.size(); ++inside) made[inside] = triangles(inside);
    return made;
  }();
  return cases;
}

}  // namespace contourx::detail

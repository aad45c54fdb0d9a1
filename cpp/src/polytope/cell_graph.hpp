// The vertices and edges of a cell, cut down one plane at a time. On the poles this is Quickhull
// (Barber et al., 1996). Each side test has the exact sign, so the graph stays consistent however
// many planes meet in a point: such a point is simply held as several vertices.
#pragma once

#include <contourx/errors.hpp>
#include <contourx/execution.hpp>
#include <deque>
#include <vector>

#include "polytope/corner.hpp"
#include "support/random.hpp"

namespace contourx::detail {

inline constexpr std::size_t max_cell_vertices = 4'000'000;

[[noreturn]] void refuse_vertices(std::size_t planes, std::size_t dimensions);

template <std::size_t D>
class CellGraph {
 public:
  using Id = std::int32_t;
  static constexpr Id none = -1;

  struct Vertex {
    typename Corner<D>::Position at;
    std::array<Id, D> planes;
    std::array<Id, D> next;  ///< next[i] shares all the planes but planes[i].
    Id waiting;              ///< A list of planes that cut this vertex off, deepest first.
    Id seen;                 ///< The last plane that it was tested against.
    bool alive;
  };

  /// The last D + 1 poles are a simplex around the origin, far outside the body.
  CellGraph(std::vector<Point<D>> all_poles, const Execution& execution)
      : poles(std::move(all_poles)),
        n_planes(static_cast<Id>(poles.size() - D - 1)),
        later_(poles.size()),
        depth_(poles.size()) {
    vertices.reserve(std::min<std::size_t>(poles.size() << (D - 1), max_cell_vertices));
    for (Id corner = 0; corner <= static_cast<Id>(D); ++corner) {
      std::array<Id, D> planes{}, next{};
      for (std::size_t i = 0; i < D; ++i) {
        next[i] = static_cast<Id>(i) + (static_cast<Id>(i) >= corner);
        planes[i] = n_planes + next[i];
      }
      created_.push_back(add_vertex(planes, next));
    }
    for (Id plane = 0; plane < n_planes; ++plane) assign(plane);
    for (std::size_t cuts = 0; !pending_.empty(); pending_.pop_front()) {
      if (vertex(pending_.front()).waiting == none) continue;
      cut(pending_.front());
      if (++cuts % 4096 == 0 && execution.progress) execution.progress(cuts, poles.size());
    }
  }

  Vertex& vertex(Id id) { return vertices[static_cast<std::size_t>(id)]; }
  const Vertex& vertex(Id id) const { return vertices[static_cast<std::size_t>(id)]; }
  const Point<D>& pole(Id plane) const { return poles[static_cast<std::size_t>(plane)]; }
  double height(const Vertex& v, Id plane) const { return dot(pole(plane), v.at.x) - 1; }

  std::vector<Point<D>> poles;
  Id n_planes;
  std::vector<Vertex> vertices;

 private:
  // The height, with the right sign.
  double sure_height(const Vertex& v, Id plane) const {
    const double rough = height(v, plane);
    if (std::abs(rough) > v.at.error) return rough;
    return Corner<D>(poles.data(), v.planes).exact_height(pole(plane));
  }

  Id add_vertex(const std::array<Id, D>& planes, const std::array<Id, D>& next) {
    const Vertex fresh{Corner<D>(poles.data(), planes).position(), planes, next, none, none, true};
    if (!unused_.empty()) {
      const Id id = unused_.back();
      unused_.pop_back();
      vertex(id) = fresh;
      return id;
    }
    if (vertices.size() == max_cell_vertices) refuse_vertices(poles.size() - D - 1, D);
    vertices.push_back(fresh);
    return static_cast<Id>(vertices.size() - 1);
  }

  // A plane that cuts off none of the new vertices is redundant from now on.
  void assign(Id plane) {
    const auto slot = [](Id id) { return static_cast<std::size_t>(id); };
    for (const Id id : created_) {
      Vertex& v = vertex(id);
      const double depth = sure_height(v, plane);
      if (depth <= 1e-13) continue;
      depth_[slot(plane)] = depth;
      if (v.waiting == none) pending_.push_back(id);
      Id& link = v.waiting == none || depth > depth_[slot(v.waiting)] ? v.waiting
                                                                      : later_[slot(v.waiting)];
      later_[slot(plane)] = link;
      link = plane;
      return;
    }
  }

  void cut(Id start) {
    const Id plane = vertex(start).waiting;
    vertex(start).seen = plane;
    vertex(start).alive = false;
    removed_.assign(1, start);
    created_.clear();
    places_.clear();
    for (std::size_t k = 0; k < removed_.size(); ++k) {
      const Id lost = removed_[k];
      for (std::size_t i = 0; i < D; ++i) {
        const Id neighbour = vertex(lost).next[i];
        Vertex& other = vertex(neighbour);
        if (other.seen != plane) {
          other.seen = plane;
          other.alive = sure_height(other, plane) <= 0;
          if (!other.alive) removed_.push_back(neighbour);
        }
        if (!other.alive) continue;
        std::array<Id, D> planes = vertex(lost).planes, next{};
        planes[i] = plane;
        next[i] = neighbour;
        const Id id = add_vertex(planes, next);
        for (Id& back : vertex(neighbour).next) back = back == lost ? id : back;
        created_.push_back(id);
        places_.push_back(i);
      }
    }
    join_created();
    for (const Id lost : removed_) {
      for (Id waiting = vertex(lost).waiting; waiting != none;) {
        const Id following = later_[static_cast<std::size_t>(waiting)];
        if (waiting != plane) assign(waiting);
        waiting = following;
      }
      vertex(lost).waiting = none;
      unused_.push_back(lost);
    }
  }

  // New vertices that share D - 1 planes are neighbours. An edge is known by its planes' hashes.
  void join_created() {
    std::size_t size = 64;
    while (size < 4 * D * created_.size()) size *= 2;
    if (edges_.size() < size) edges_.resize(size);
    ++round_;
    for (std::size_t k = 0; k < created_.size(); ++k) {
      Vertex& v = vertex(created_[k]);
      std::array<std::uint64_t, D> hashes;
      std::uint64_t all = 0;
      for (std::size_t i = 0; i < D; ++i)
        all += hashes[i] = scramble(static_cast<std::uint64_t>(v.planes[i]) + 1);
      for (std::size_t step = 1; step < D; ++step) {
        const std::size_t i = (places_[k] + step) % D;
        const std::uint64_t key = all - hashes[i];
        std::size_t at = key & (size - 1);
        while (edges_[at].round == round_ && edges_[at].key != key) at = (at + 1) & (size - 1);
        Edge& edge = edges_[at];
        if (edge.round == round_) {
          v.next[i] = edge.vertex;
          vertex(edge.vertex).next[edge.side] = created_[k];
        } else {
          edge = {key, round_, created_[k], i};
        }
      }
    }
  }

  struct Edge {
    std::uint64_t key = 0;
    std::uint32_t round = 0;
    Id vertex = none;
    std::size_t side = 0;
  };

  std::vector<Id> later_, removed_, created_, unused_;
  std::vector<double> depth_;
  std::vector<std::size_t> places_;
  std::deque<Id> pending_;
  std::vector<Edge> edges_;
  std::uint32_t round_ = 0;
};

/// Checks a finished graph by plain arithmetic: it is closed, each vertex is on its own planes and
/// inside its neighbours', and no plane at all cuts off the vertex that reaches farthest towards
/// it.
template <std::size_t D>
bool verify(const CellGraph<D>& graph) {
  using Id = typename CellGraph<D>::Id;
  const auto slack = [](const auto& v) { return 1e-9 * sum_of_sizes(v.at.x); };
  Id top = 0;
  for (Id id = 0; id < static_cast<Id>(graph.vertices.size()); ++id) {
    const auto& v = graph.vertex(id);
    if (!v.alive) continue;
    top = id;
    for (std::size_t i = 0; i < D; ++i) {
      const auto& other = graph.vertex(v.next[i]);
      std::size_t back = 0;
      for (std::size_t k = 0; k < D; ++k) back = other.next[k] == id ? k : back;
      std::int64_t unshared = v.planes[i] - other.planes[back];
      for (std::size_t k = 0; k < D; ++k) unshared += other.planes[k] - v.planes[k];
      if (!other.alive || other.next[back] != id || unshared != 0) return false;
      if (!(std::abs(graph.height(v, v.planes[i])) <= slack(v))) return false;
      if (!(graph.height(v, other.planes[back]) <= slack(v))) return false;
    }
  }
  for (Id plane = 0; plane < graph.n_planes; ++plane) {
    double highest = graph.height(graph.vertex(top), plane);
    for (Id from = CellGraph<D>::none; from != top;) {
      from = top;
      for (const Id neighbour : graph.vertex(from).next) {
        const double height = graph.height(graph.vertex(neighbour), plane);
        if (height > highest) {
          highest = height;
          top = neighbour;
        }
      }
    }
    if (!(highest <= slack(graph.vertex(top)))) return false;
  }
  return true;
}

}  // namespace contourx::detail

// Half-spaces, with a k-d tree that finds those which a point violates without trying them all.
#pragma once

#include <algorithm>
#include <cmath>
#include <contourx/views.hpp>
#include <mutex>

#include "numbers.hpp"

namespace contourx::detail {

class PlaneIndex {
 public:
  static constexpr std::size_t none = static_cast<std::size_t>(-1);

  struct Violation {
    std::size_t plane;
    double excess;
  };

  PlaneIndex(Matrix plane_normals, std::vector<double> plane_offsets)
      : normals(std::move(plane_normals)), offsets(std::move(plane_offsets)) {
    for (const double offset : offsets) largest_offset = std::max(largest_offset, std::abs(offset));
  }

  /// Calls visit(plane, excess) wherever excess = normal . point - offset is above `floor`.
  /// The call returns the floor for the rest of the search.
  template <class Visit>
  void visit_beyond(const double* point, double floor, Visit visit) const {
    std::call_once(built_, [this] { build(); });
    descend(0, point, floor, visit);
  }

  /// The plane with the largest excess above `floor`, or none.
  Violation most_violated(const double* point, double floor) const {
    Violation worst{none, floor};
    visit_beyond(point, floor, [&](std::size_t plane, double excess) {
      worst = {plane, excess};
      return excess;
    });
    return worst;
  }

  const Matrix normals;
  const std::vector<double> offsets;
  double largest_offset = 1e-100;

 private:
  static constexpr std::size_t leaf_size = 16;

  struct Node {
    std::size_t begin, end;
    std::size_t second_child;  // The first child follows its parent. 0 in a leaf.
  };

  void build() const;
  std::size_t build_node(std::size_t begin, std::size_t end) const;

  // The most that a node's planes can be exceeded by.
  double bound(std::size_t node, const double* point) const {
    const std::size_t d = normals.cols;
    const double *const low = boxes_.data() + node * 2 * (d + 1), *const high = low + d + 1;
    double sum = -low[d];
    for (std::size_t j = 0; j < d; ++j) sum += std::max(low[j] * point[j], high[j] * point[j]);
    return sum;
  }

  template <class Visit>
  void descend(std::size_t node, const double* point, double& floor, Visit& visit) const {
    const Node& here = nodes_[node];
    if (here.second_child == 0) {
      const std::size_t d = normals.cols;
      for (std::size_t k = here.begin; k < here.end; ++k) {
        const double* const plane = sorted_.data() + k * (d + 1);
        const double excess = dot(plane, point, d) - plane[d];
        if (excess > floor) floor = visit(order_[k], excess);
      }
      return;
    }
    std::size_t children[2] = {node + 1, here.second_child};
    double bounds[2] = {bound(children[0], point), bound(children[1], point)};
    const int first = bounds[1] > bounds[0];
    if (bounds[first] > floor) descend(children[first], point, floor, visit);
    if (bounds[1 - first] > floor) descend(children[1 - first], point, floor, visit);
  }

  // Built on the first search: a body that is only asked for its vertices needs no tree.
  mutable std::once_flag built_;
  mutable std::vector<double> boxes_, sorted_;
  mutable std::vector<std::size_t> order_;
  mutable std::vector<Node> nodes_;
};

}  // namespace contourx::detail

// The one k-d tree. Its users differ only in how they bound a box and what they do at a leaf.
#pragma once

#include <algorithm>
#include <contourx/views.hpp>

namespace contourx::detail {

class KdTree {
 public:
  KdTree() = default;

  /// Splits on the first `split_columns`. Boxes cover every column.
  KdTree(const Matrix& rows, std::size_t split_columns, std::size_t leaf_size = 16);

  /// The rows, leaf by leaf. Every leaf but the last is full.
  const std::vector<std::size_t>& order() const { return order_; }

  /// Calls visit(index, row) for the rows of each leaf whose bound(low, high) is above `floor`,
  /// most promising first. The visitor may raise the floor, which it must hold by reference.
  template <class Bound, class Visit>
  void search(const double& floor, Bound bound, Visit visit, std::size_t node = 0) const {
    const Node& here = nodes_[node];
    if (here.second_child == 0) {
      for (std::size_t k = here.begin; k < here.end; ++k) visit(order_[k], sorted_.row(k).data());
      return;
    }
    const std::size_t children[2] = {node + 1, here.second_child}, width = sorted_.cols;
    double bounds[2];
    for (int side = 0; side < 2; ++side) {
      const double* const low = boxes_.data() + children[side] * 2 * width;
      bounds[side] = bound(low, low + width);
    }
    const int first = bounds[1] > bounds[0];
    if (bounds[first] > floor) search(floor, bound, visit, children[first]);
    if (bounds[1 - first] > floor) search(floor, bound, visit, children[1 - first]);
  }

 private:
  struct Node {
    std::size_t begin, end;
    std::size_t second_child;  // The first child follows its parent. 0 in a leaf.
  };

  struct Key {
    double value;
    std::size_t row;
  };

  std::size_t add_node(std::vector<Key>& keys, std::size_t split_columns, std::size_t begin,
                       std::size_t end);

  std::size_t leaf_size_ = 0;
  Matrix sorted_;
  std::vector<double> boxes_;
  std::vector<std::size_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace contourx::detail

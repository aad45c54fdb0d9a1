#include "support/kd_tree.hpp"

#include <numeric>

#include "support/numbers.hpp"

namespace contourx::detail {

KdTree::KdTree(const Matrix& rows, std::size_t split_columns, std::size_t leaf_size)
    : leaf_size_(leaf_size), sorted_(rows.rows, rows.cols), order_(rows.rows) {
  std::iota(order_.begin(), order_.end(), 0);
  add_node(rows, split_columns, 0, rows.rows);
  for (std::size_t k = 0; k < rows.rows; ++k) copy_row(rows, order_[k], &sorted_(k, 0));
}

std::size_t KdTree::add_node(const Matrix& rows, std::size_t split_columns, std::size_t begin,
                             std::size_t end) {
  const std::size_t node = nodes_.size(), width = rows.cols;
  nodes_.push_back({begin, end, 0});
  boxes_.insert(boxes_.end(), width, infinity);
  boxes_.insert(boxes_.end(), width, -infinity);
  double *const low = boxes_.data() + node * 2 * width, *const high = low + width;
  for (std::size_t k = begin; k < end; ++k) {
    for (std::size_t j = 0; j < width; ++j) {
      low[j] = std::min(low[j], rows(order_[k], j));
      high[j] = std::max(high[j], rows(order_[k], j));
    }
  }
  if (end - begin <= leaf_size_) return node;

  std::size_t widest = 0;
  for (std::size_t j = 1; j < split_columns; ++j)
    if (high[j] - low[j] > high[widest] - low[widest]) widest = j;
  const std::size_t middle = begin + ((end - begin - 1) / leaf_size_ + 1) / 2 * leaf_size_;
  std::nth_element(order_.data() + begin, order_.data() + middle, order_.data() + end,
                   [&](std::size_t a, std::size_t b) { return rows(a, widest) < rows(b, widest); });
  add_node(rows, split_columns, begin, middle);
  const std::size_t second = add_node(rows, split_columns, middle, end);
  nodes_[node].second_child = second;
  return node;
}

}  // namespace contourx::detail

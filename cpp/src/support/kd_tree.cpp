#include "support/kd_tree.hpp"

#include <numeric>

#include "support/numbers.hpp"

namespace contourx::detail {

KdTree::KdTree(const Matrix& rows, std::size_t split_columns, std::size_t leaf_size)
    : leaf_size_(leaf_size), sorted_(rows), order_(rows.rows) {
  std::iota(order_.begin(), order_.end(), 0);
  std::vector<Key> keys(rows.rows);
  add_node(keys, split_columns, 0, rows.rows);
}

std::size_t KdTree::add_node(std::vector<Key>& keys, std::size_t split_columns, std::size_t begin,
                             std::size_t end) {
  const std::size_t node = nodes_.size(), width = sorted_.cols;
  nodes_.push_back({begin, end, 0});
  boxes_.insert(boxes_.end(), width, infinity);
  boxes_.insert(boxes_.end(), width, -infinity);
  double *const low = boxes_.data() + node * 2 * width, *const high = low + width;
  double* const rows = sorted_.values.data();
  // Four rows at a time, so that few steps wait for the one before.
  for (std::size_t k = begin; k < end; k += 4) {
    const auto row = [&](std::size_t later) { return rows + std::min(k + later, end - 1) * width; };
    const double *a = row(0), *b = row(1), *c = row(2), *d = row(3);
    for (std::size_t j = 0; j < width; ++j) {
      low[j] = std::min(low[j], std::min(std::min(a[j], b[j]), std::min(c[j], d[j])));
      high[j] = std::max(high[j], std::max(std::max(a[j], b[j]), std::max(c[j], d[j])));
    }
  }
  if (end - begin <= leaf_size_) return node;

  std::size_t widest = 0;
  for (std::size_t j = 1; j < split_columns; ++j)
    if (high[j] - low[j] > high[widest] - low[widest]) widest = j;
  const std::size_t middle = begin + ((end - begin - 1) / leaf_size_ + 1) / 2 * leaf_size_;
  for (std::size_t k = begin; k < end; ++k) keys[k] = {rows[k * width + widest], k};
  std::nth_element(keys.data() + begin, keys.data() + middle, keys.data() + end,
                   [](const Key& a, const Key& b) { return a.value < b.value; });
  // The rows themselves change sides, so that each node's lie together in memory.
  for (std::size_t left = begin, right = middle; left < middle; ++left) {
    if (keys[left].row < middle) continue;
    while (keys[right].row >= middle) ++right;
    const std::size_t a = keys[left].row, b = keys[right++].row;
    std::swap_ranges(rows + a * width, rows + (a + 1) * width, rows + b * width);
    std::swap(order_[a], order_[b]);
  }
  add_node(keys, split_columns, begin, middle);
  const std::size_t second = add_node(keys, split_columns, middle, end);
  nodes_[node].second_child = second;
  return node;
}

}  // namespace contourx::detail

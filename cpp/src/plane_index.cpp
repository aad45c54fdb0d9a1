#include "plane_index.hpp"

#include <numeric>

namespace contourx::detail {

void PlaneIndex::build() const {
  order_.resize(offsets.size());
  std::iota(order_.begin(), order_.end(), 0);
  build_node(0, order_.size());
  sorted_.reserve(order_.size() * (normals.cols + 1));
  for (const std::size_t plane : order_) {
    sorted_.insert(sorted_.end(), normals.row(plane).begin(), normals.row(plane).end());
    sorted_.push_back(offsets[plane]);
  }
}

std::size_t PlaneIndex::build_node(std::size_t begin, std::size_t end) const {
  const std::size_t node = nodes_.size(), d = normals.cols;
  nodes_.push_back({begin, end, 0});
  boxes_.insert(boxes_.end(), d + 1, infinity);
  boxes_.insert(boxes_.end(), d + 1, -infinity);
  double *const low = boxes_.data() + node * 2 * (d + 1), *const high = low + d + 1;
  for (std::size_t k = begin; k < end; ++k) {
    for (std::size_t j = 0; j < d; ++j) {
      low[j] = std::min(low[j], normals(order_[k], j));
      high[j] = std::max(high[j], normals(order_[k], j));
    }
    low[d] = std::min(low[d], offsets[order_[k]]);
  }
  if (end - begin <= leaf_size) return node;

  std::size_t widest = 0;
  for (std::size_t j = 1; j < d; ++j)
    if (high[j] - low[j] > high[widest] - low[widest]) widest = j;
  const std::size_t middle = begin + (end - begin) / 2;
  std::nth_element(
      order_.data() + begin, order_.data() + middle, order_.data() + end,
      [&](std::size_t a, std::size_t b) { return normals(a, widest) < normals(b, widest); });
  build_node(begin, middle);
  const std::size_t second = build_node(middle, end);
  nodes_[node].second_child = second;
  return node;
}

}  // namespace contourx::detail

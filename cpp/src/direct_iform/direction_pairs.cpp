#include "direct_iform/direction_pairs.hpp"

#include <algorithm>
#include <numeric>

#include "support/kd_tree.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

std::vector<DirectionPair> pair_opposites(const Matrix& directions) {
  std::vector<double> sign(directions.rows);
  for (std::size_t i = 0; i < directions.rows; ++i) {
    const Span<double> row = directions.row(i);
    sign[i] = *std::find_if(row.begin(), row.end(), [](double u) { return u != 0; }) > 0 ? 1 : -1;
  }
  const auto before = [&](std::size_t a, std::size_t b) {
    for (std::size_t j = 0; j < directions.cols; ++j)
      if (sign[a] * directions(a, j) != sign[b] * directions(b, j))
        return sign[a] * directions(a, j) < sign[b] * directions(b, j);
    return false;
  };
  std::vector<std::size_t> order(directions.rows);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), before);

  std::vector<DirectionPair> pairs;
  for (std::size_t k = 0; k < order.size(); ++k) {
    const std::size_t i = order[k];
    const bool paired =
        k + 1 < order.size() && sign[i] != sign[order[k + 1]] && !before(i, order[k + 1]);
    pairs.push_back({i, paired ? order[++k] : unpaired});
    if (paired && sign[i] < 0) std::swap(pairs.back().direction, pairs.back().opposite);
  }
  return pairs;
}

}  // namespace

std::vector<DirectionPair> pairs_in_batches(const Matrix& directions, std::size_t batch_size) {
  const std::vector<DirectionPair> pairs = pair_opposites(directions);
  Matrix firsts(pairs.size(), directions.cols);
  for (std::size_t k = 0; k < pairs.size(); ++k)
    copy_row(directions, pairs[k].direction, &firsts(k, 0));
  const KdTree tree(firsts, firsts.cols, batch_size);
  std::vector<DirectionPair> ordered;
  for (const std::size_t k : tree.order()) ordered.push_back(pairs[k]);
  return ordered;
}

}  // namespace contourx::detail

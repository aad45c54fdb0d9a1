#include "resampling/point_index.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

// The grid covers all but a few in a thousand Laplace scores.
constexpr std::size_t cells = 128, leaf_size = 16, most_ranks = 32, longest_list = 96;
constexpr double reach = 6, cell_width = 2 * reach / cells;

// Of equals, the earlier stays ahead.
void offer(PointIndex::Found& found, double distance, std::size_t index) {
  std::size_t k = found.size() - 1;
  for (; k > 0 && found[k - 1].first > distance; --k) found[k] = found[k - 1];
  found[k] = {distance, index};
}

}  // namespace

struct PointIndex::Shortlists {
  std::size_t ranks;
  std::vector<std::size_t> starts;
  std::vector<std::uint8_t> lengths;  // As (cell, rank); 0 where the list would be long.
  std::vector<std::uint32_t> numbers;
  // Points with an equal in another leaf, whose order in the tree's answer follows the query.
  std::vector<char> scattered;
};

PointIndex::PointIndex(const Matrix& points)
    : points_(points), tree_(points, points.cols, leaf_size) {}

template <class Visit>
void PointIndex::search(const double* point, const double& floor, Visit visit) const {
  const std::size_t width = points_.cols;
  const auto closeness = [&](const double* low, const double* high) {
    double sum = 0;
    for (std::size_t j = 0; j < width; ++j) {
      const double apart = point[j] - std::min(std::max(point[j], low[j]), high[j]);
      sum -= apart * apart;
    }
    return sum;
  };
  tree_.search(floor, closeness, [&](std::size_t index, const double* row) {
    double distance = 0;
    for (std::size_t j = 0; j < width; ++j) distance += (point[j] - row[j]) * (point[j] - row[j]);
    if (distance < -floor) visit(distance, index);
  });
}

void PointIndex::nearest(const double* point, std::size_t count, Found& found) const {
  found.assign(count, {infinity, 0});
  double floor = -infinity;
  search(point, floor, [&](double distance, std::size_t index) {
    offer(found, distance, index);
    floor = -found.back().first;
  });
}

PointIndex::Shortlists PointIndex::listed(std::size_t ranks) const {
  Shortlists lists{ranks, {}, {}, {}, std::vector<char>(points_.rows)};
  std::vector<std::size_t> places(points_.rows);
  std::map<std::pair<double, double>, std::vector<std::size_t>> equals;
  for (std::size_t place = 0; place < places.size(); ++place) {
    const std::size_t i = tree_.order()[place];
    places[i] = place;
    equals[{points_(i, 0), points_(i, 1)}].push_back(i);
  }
  for (const auto& group : equals)
    for (const std::size_t i : group.second)
      lists.scattered[i] =
          places[group.second.front()] / leaf_size != places[group.second.back()] / leaf_size;

  Found found, near;
  for (std::size_t cell = 0; cell < cells * cells; ++cell) {
    const double middle[2] = {(static_cast<double>(cell / cells) + 0.5) * cell_width - reach,
                              (static_cast<double>(cell % cells) + 0.5) * cell_width - reach};
    nearest(middle, ranks, found);
    // A query is within half a diagonal of the middle, so its neighbours are within a whole one
    // more.
    const auto within = [&](std::size_t rank) {
      return std::pow(std::sqrt(found[rank].first) + 1.415 * cell_width, 2);
    };
    near.clear();
    search(middle, -within(ranks - 1),
           [&](double distance, std::size_t index) { near.emplace_back(distance, places[index]); });
    std::sort(near.begin(), near.end());
    lists.starts.push_back(lists.numbers.size());
    for (std::size_t rank = 0, length = 0; rank < ranks; ++rank) {
      for (const double limit = within(rank); length < near.size() && near[length].first < limit;)
        ++length;
      lists.lengths.push_back(static_cast<std::uint8_t>(length <= longest_list ? length : 0));
    }
    for (std::size_t k = 0; k < std::min(near.size(), longest_list); ++k)
      lists.numbers.push_back(static_cast<std::uint32_t>(tree_.order()[near[k].second]));
  }
  return lists;
}

std::shared_ptr<const PointIndex::Shortlists> PointIndex::shortlists(std::size_t ranks,
                                                                     std::size_t queries) const {
  if (points_.cols != 2 || ranks > most_ranks) return nullptr;
  const std::lock_guard<std::mutex> lock(mutex_);
  if ((queries_ += queries) > 6 * cells * cells && !(shortlists_ && shortlists_->ranks >= ranks))
    shortlists_ = std::make_shared<Shortlists>(listed(ranks));
  return shortlists_ && shortlists_->ranks >= ranks ? shortlists_ : nullptr;
}

std::size_t PointIndex::at_rank(const double* point, std::size_t rank, const Shortlists* lists,
                                Found& scratch) const {
  if (lists && std::abs(point[0]) < reach - 1e-9 && std::abs(point[1]) < reach - 1e-9) {
    const auto along = [&](std::size_t j) {
      return static_cast<std::size_t>((point[j] + reach) / cell_width);
    };
    const std::size_t cell = along(0) * cells + along(1),
                      length = lists->lengths[cell * lists->ranks + rank];
    const std::uint32_t* const numbers = lists->numbers.data() + lists->starts[cell];
    scratch.assign(rank + 1, {infinity, 0});
    for (std::size_t k = 0; k < length; ++k) {
      const double x = point[0] - points_.values[2 * numbers[k]],
                   y = point[1] - points_.values[2 * numbers[k] + 1];
      if (const double distance = x * x + y * y; distance < scratch.back().first)
        offer(scratch, distance, numbers[k]);
    }
    if (length > 0 && !lists->scattered[scratch.back().second]) return scratch.back().second;
  }
  nearest(point, rank + 1, scratch);
  return scratch.back().second;
}

}  // namespace contourx::detail

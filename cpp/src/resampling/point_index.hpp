// The nearest of a set of points.
#pragma once

#include <cstdint>
#include <memory>
#include <mutex>

#include "support/kd_tree.hpp"

namespace contourx::detail {

class PointIndex {
 public:
  using Found = std::vector<std::pair<double, std::size_t>>;
  /// For each cell of a plane grid, the few points that can be among the nearest anywhere in it.
  struct Shortlists;

  explicit PointIndex(const Matrix& points);

  /// The squared distances and numbers of the nearest points, ascending.
  void nearest(const double* point, std::size_t count, Found& found) const;
  /// The number of the point at a rank, where 0 is the nearest. Shortlists only make it quicker.
  std::size_t at_rank(const double* point, std::size_t rank, const Shortlists* lists,
                      Found& scratch) const;
  /// Null until enough queries have been announced to pay for them.
  std::shared_ptr<const Shortlists> shortlists(std::size_t ranks, std::size_t queries) const;

 private:
  template <class Visit>
  void search(const double* point, const double& floor, Visit visit) const;
  Shortlists listed(std::size_t ranks) const;

  Matrix points_;
  KdTree tree_;
  mutable std::mutex mutex_;
  mutable std::size_t queries_ = 0;
  mutable std::shared_ptr<const Shortlists> shortlists_;
};

}  // namespace contourx::detail

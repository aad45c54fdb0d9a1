// Half-spaces, with a k-d tree that finds those which a point violates without trying them all.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <contourx/views.hpp>
#include <mutex>

#include "support/kd_tree.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {

class PlaneIndex {
 public:
  static constexpr std::size_t none = static_cast<std::size_t>(-1);

  struct Violation {
    std::size_t plane;
    double excess;
  };

  /// An index that is searched only a few times is quicker without its tree.
  PlaneIndex(Matrix plane_normals, std::vector<double> plane_offsets, bool with_tree = true)
      : normals(std::move(plane_normals)),
        offsets(std::move(plane_offsets)),
        with_tree_(with_tree) {
    for (const double offset : offsets) largest_offset = std::max(largest_offset, std::abs(offset));
  }

  /// Calls visit(plane, excess) wherever excess = normal . point - offset is above `floor`.
  /// The call returns the floor for the rest of the search.
  template <class Visit>
  void visit_beyond(const double* point, double floor, Visit visit) const {
    const std::size_t d = normals.cols;
    if (!with_tree_) {
      for (std::size_t i = 0; i < normals.rows; ++i)
        if (const double excess = dot(normals.row(i).data(), point, d) - offsets[i]; excess > floor)
          floor = visit(i, excess);
      return;
    }
    // Built on the first search: a body that is only asked for its vertices needs no tree.
    if (!ready_.load(std::memory_order_acquire))
      std::call_once(built_, [&] {
        Matrix rows(normals.rows, d + 1);
        for (std::size_t i = 0; i < rows.rows; ++i)
          for (std::size_t j = 0; j <= d; ++j) rows(i, j) = j < d ? normals(i, j) : offsets[i];
        tree_ = KdTree(rows, d);
        ready_.store(true, std::memory_order_release);
      });
    const auto most_excess = [&](const double* low, const double* high) {
      double sum = -low[d];
      for (std::size_t j = 0; j < d; ++j) sum += std::max(low[j] * point[j], high[j] * point[j]);
      return sum;
    };
    tree_.search(floor, most_excess, [&](std::size_t plane, const double* row) {
      const double excess = dot(row, point, d) - row[d];
      if (excess > floor) floor = visit(plane, excess);
    });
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
  bool with_tree_;
  mutable std::once_flag built_;
  mutable std::atomic<bool> ready_{false};
  mutable KdTree tree_;
};

}  // namespace contourx::detail

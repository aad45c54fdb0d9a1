#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/direct_iform.hpp>
#include <contourx/directions.hpp>

#include "direct_iform/exceedances.hpp"
#include "direct_iform/record_summary.hpp"
#include "polytope/plane_index.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

// The return period of a state. A simulation asks for one at a time, so the index is kept.
#include <mutex>

namespace contourx {

struct detail::RatingIndex {
  using Signature = std::array<double, 7>;

  // A fit's fields are public, so a few of them are compared at each call.
  static Signature signature_of(const DirectIform& fit) {
    const std::size_t n = fit.tails.size();
    const std::vector<double>& all = fit.directions.values;
    return {static_cast<double>(n),
            static_cast<double>(all.size()),
            fit.tails[0].threshold,
            fit.tails[n / 2].threshold,
            fit.tails[n - 1].threshold,
            all.front(),
            all.back()};
  }

  static std::vector<double> thresholds_of(const DirectIform& fit) {
    std::vector<double> thresholds;
    for (const Tail& tail : fit.tails) thresholds.push_back(tail.threshold);
    return thresholds;
  }

  explicit RatingIndex(const DirectIform& fit)
      : signature(signature_of(fit)), planes(fit.directions, thresholds_of(fit)) {}

  Signature signature;
  PlaneIndex planes;
};

namespace {

using detail::RatingIndex;

const detail::PlaneIndex& index_of(const DirectIform& fit, std::size_t columns) {
  detail::check_shape(fit);
  detail::require(columns == fit.center.size() && columns <= max_dimensions, "states have ",
                  columns, " columns, but the fit has ", fit.center.size(), " variables.");
  const auto current = [&] {
    const RatingIndex* const index = fit.index.ready.load(std::memory_order_acquire);
    return index && index->signature == RatingIndex::signature_of(fit) ? index : nullptr;
  };
  if (const RatingIndex* const index = current()) return index->planes;
  static std::mutex building;
  const std::lock_guard<std::mutex> lock(building);
  if (const RatingIndex* const index = current()) return index->planes;
  // Another thread may still be comparing with the last one.
  auto& built = fit.index.built;
  if (built.size() > 1) built.erase(built.begin());
  built.push_back(std::make_shared<RatingIndex>(fit));
  fit.index.ready.store(built.back().get(), std::memory_order_release);
  return built.back()->planes;
}

double rated(const DirectIform& fit, const detail::PlaneIndex& index, MatrixView states,
             std::size_t row) {
  double y[max_dimensions], size = 0, longest = 0;
  for (std::size_t j = 0; j < states.cols; ++j)
    size += std::abs(y[j] = (states(row, j) - fit.center[j]) / fit.spread[j]);
  if (!std::isfinite(size)) return size;
  index.visit_beyond(y, 0, [&](std::size_t i, double excess) {
    if (!fit.others.empty()) {
      longest = std::max(longest, 1 / detail::rate_above(fit, i, fit.tails[i].threshold + excess));
      return 0.0;
    }
    const GpFit& gp = fit.tails[i].gp;
    const double events = fit.curves.rows ? curve_events(fit.curves.row(i), excess)
                                          : gp_events(gp.scale, gp.shape, excess);
    longest = std::max(longest, events / fit.rate(i));
    return 0.0;
  });
  return longest;
}

}  // namespace

double DirectIform::return_period_of_state(Span<double> state) const {
  const detail::UsualArithmetic usual;
  return rated(*this, index_of(*this, state.size()),
               MatrixView::row_major(state.data(), 1, state.size()), 0);
}

std::vector<double> DirectIform::return_period_of(MatrixView states,
                                                  const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const detail::PlaneIndex& planes = index_of(*this, states.cols);
  std::vector<double> periods(states.rows);
  const auto rate_rows = [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row)
      periods[row] = rated(*this, planes, states, row);
  };
  constexpr std::size_t grain = 256;
  if (states.rows <= grain)
    rate_rows(0, states.rows);
  else
    detail::parallel_ranges(states.rows, grain, execution, rate_rows);
  return periods;
}

}  // namespace contourx

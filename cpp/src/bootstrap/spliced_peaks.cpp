#include "bootstrap/spliced_peaks.hpp"

#include <algorithm>
#include <cmath>

#include "extremes/window_maxima.hpp"
#include "kernels/kernels.hpp"

namespace contourx::detail {
namespace {

constexpr std::size_t stride = 32;

}  // namespace

SplicedPeaks::Settled SplicedPeaks::settle_join(const Join& join) const {
  const Kernels& vector = kernels();
  const std::size_t reach = reach_;
  const double *const last = series.data() + join.end - reach, *const next =
                                                                   series.data() + join.begin;
  const std::size_t i = vector.only_highest(last, reach), j = vector.only_highest(next, reach);
  if (i == reach || j == reach) return {};
  const double before = last[i], after = next[j];
  const bool first_loses = (after > before && (j <= i || vector.any_above(next, i + 1, before))) ||
                           vector.any_above(last + i - reach, reach - i, before);
  const bool second_loses =
      (before > after && (j <= i || vector.any_above(last + j, reach - j, after))) ||
      vector.any_above(next + reach, j + 1, after);
  return {first_loses ? not_a_number : before, second_loses ? not_a_number : after,
          static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(j), true};
}

void SplicedPeaks::scan(const std::vector<Join>& joins, std::size_t pieces) {
  settled_.resize(pieces);
  for (const Join& join : joins) settled_[join.number] = settle_join(join);
  places_.clear();
  kept_.clear();
  values_.clear();
  kept_before_.assign(1, 0);
  TieRule ties(reach_);
  by_stride_.clear();
  for_each_maximum(series, reach_, 0, series.size(), [&](std::size_t i) {
    by_stride_.resize(i / stride + 1, places_.size());
    places_.push_back(i);
    values_.push_back(series[i]);
    if (ties.keeps(i)) kept_.push_back(series[i]);
    kept_before_.push_back(kept_.size());
  });
  by_stride_.resize(series.size() / stride + 1, places_.size());
  places_.push_back(series.size());
}

std::size_t SplicedPeaks::first_maximum_from(std::size_t place) const {
  std::size_t k = by_stride_[place / stride];
  k += places_[k] < place;
  while (places_[k] < place) ++k;
  return k;
}

Span<double> SplicedPeaks::peaks_of(const std::vector<Piece>& pieces, std::size_t first_number) {
  const std::size_t reach = reach_;
  std::size_t total = 0, count = 0;
  for (const Piece& piece : pieces) total += piece.end - piece.begin;
  if (peaks_.size() < total / (reach + 1) + 2) peaks_.resize(total / (reach + 1) + 2);
  double* const peaks = peaks_.data();
  TieRule ties(reach);
  // The joint holds the samples around a join, with any pieces too short to have an inside.
  std::size_t place = 0, joint_place = 0, context = 0;
  joint_.clear();
  const auto extend = [&](std::size_t begin, std::size_t end) {
    joint_.insert(joint_.end(), series.data() + begin, series.data() + end);
  };
  const auto settle = [&](std::size_t later_context) {
    for_each_maximum(joint_, reach, context, joint_.size() - later_context, [&](std::size_t i) {
      peaks[count] = joint_[i];
      count += ties.keeps(joint_place + i);
    });
    joint_.clear();
  };
  const auto add = [&](double value, std::size_t at) {
    peaks[count] = value;
    if (!std::isnan(value)) count += ties.keeps(at);
  };
  std::size_t waiting = 0;  // The end of a long piece whose last samples are not yet in the joint.
  const auto catch_up = [&] {
    if (waiting) extend(waiting - 2 * reach, waiting);
    waiting = 0;
  };
  for (std::size_t p = 0; p < pieces.size(); ++p) {
    const auto [begin, end] = pieces[p];
    if (end - begin < 2 * reach) {
      catch_up();
      extend(begin, end);
    } else {
      if (const Settled& join = settled_[first_number + p]; join.known) {
        add(join.before, place - reach + join.i);
        add(join.after, place + join.j);
      } else {
        catch_up();
        extend(begin, begin + 2 * reach);
        settle(reach);
      }
      const std::size_t first = first_maximum_from(begin + reach),
                        last = first_maximum_from(end - reach);
      if (first < last) {
        // After the first, each follows the same maximum as in the record, and so has the same
        // ties.
        add(values_[first], place + places_[first] - begin);
        const double* const own = kept_.data();
        count = static_cast<std::size_t>(
            std::copy(own + kept_before_[first + 1], own + kept_before_[last], peaks + count) -
            peaks);
        ties.keeps(place + places_[last - 1] - begin);
      }
      waiting = end;
      joint_place = place + end - begin - 2 * reach;
      context = reach;
    }
    place += end - begin;
  }
  catch_up();
  settle(0);
  return {peaks, count};
}

}  // namespace contourx::detail

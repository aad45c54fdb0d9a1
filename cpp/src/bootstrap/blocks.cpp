#include <algorithm>
#include <cmath>
#include <contourx/bootstrap.hpp>

#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace contourx {

BlockBootstrap::BlockBootstrap(Span<std::int64_t> slots, double time_step, double block)
    : slots_(slots.begin(), slots.end()), by_season_(slots.size()) {
  const detail::UsualArithmetic usual;
  detail::require(time_step > 0 && block > 0 && block / time_step < 1e15, "block is ", block,
                  " hours and time_step ", time_step, "; both must be positive.");
  const double length = std::max(1.0, std::floor(block / time_step + 1e-9));
  const std::size_t n = slots.size();
  std::vector<std::pair<double, std::size_t>> seasons(n);
  const auto season_of = [&](std::size_t row) {
    const double hours = std::fmod(static_cast<double>(slots[row]) * time_step, hours_per_year);
    return hours < 0 ? hours + hours_per_year : hours;
  };
  const auto block_of = [&](std::size_t row) {
    return std::floor(static_cast<double>(slots[row]) / length);
  };
  for (std::size_t row = 0; row < n; ++row) {
    if (row == 0 || block_of(row) != block_of(row - 1)) starts_.push_back(row);
    seasons[row] = {season_of(row), row};
  }
  detail::require(starts_.size() >= 8, "the record holds ", starts_.size(), " blocks of ",
                  block / 24, " days; a bootstrap needs at least 8. Shorten block.");
  std::stable_sort(seasons.begin(), seasons.end());
  for (std::size_t k = 0; k < n; ++k) by_season_[k] = seasons[k].second;
  // The year's rows are counted three times over, so that a season can pass the new year.
  const auto rows_before = [&](double season, bool or_at) {
    std::size_t count = 0;
    for (const double shift : {-hours_per_year, 0.0, hours_per_year})
      count +=
          static_cast<std::size_t>(std::partition_point(seasons.begin(), seasons.end(),
                                                        [&](const auto& own) {
                                                          return or_at ? own.first + shift <= season
                                                                       : own.first + shift < season;
                                                        }) -
                                   seasons.begin());
    return count;
  };
  constexpr double half_width = 15 * 24;
  for (const std::size_t start : starts_) {
    first_.push_back(rows_before(season_of(start) - half_width, false));
    choices_.push_back(rows_before(season_of(start) + half_width, true) - first_.back());
  }
  starts_.push_back(n);
}

std::vector<std::size_t> BlockBootstrap::draw(Random& random) const {
  std::vector<std::size_t> chosen;
  for (const std::size_t count : choices_) chosen.push_back(random.integers(count, 1).at(0));
  return chosen;
}

std::vector<BlockBootstrap::Run> BlockBootstrap::runs(Span<std::size_t> draw) const {
  detail::require(draw.size() == choices_.size(), "a draw needs a choice for each of the ",
                  choices_.size(), " blocks.");
  const std::size_t n = slots_.size();
  std::vector<Run> found;
  for (std::size_t b = 0; b < draw.size(); ++b) {
    const std::size_t source = by_season_[(first_[b] + draw[b]) % n],
                      count = starts_[b + 1] - starts_[b];
    found.push_back({source, std::min(count, n - source)});
    if (count > n - source) found.push_back({0, count - (n - source)});
  }
  return found;
}

BlockBootstrap::Resample BlockBootstrap::resample(Span<std::size_t> draw) const {
  Resample found{std::vector<std::int64_t>(slots_.size()),
                 std::vector<std::int64_t>(slots_.size())};
  std::size_t at = 0;
  for (const Run& run : runs(draw)) {
    const std::int64_t shift = (at ? found.slots[at - 1] + 1 : 0) - slots_[run.row];
    for (std::size_t row = run.row; row < run.row + run.count; ++row, ++at) {
      found.rows[at] = static_cast<std::int64_t>(row);
      found.slots[at] = slots_[row] + shift;
    }
  }
  return found;
}

}  // namespace contourx

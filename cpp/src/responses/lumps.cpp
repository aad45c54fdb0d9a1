#include "responses/lumps.hpp"

#include <algorithm>

namespace contourx::detail {
namespace {

struct Cut {
  double gain = 0, level = 0;
  std::size_t feature = 0;
};

// Tries each feature at its mean, and at a few of the group's own values.
Cut best_cut(const Rows& rows, const std::vector<Feature>& features, Random& random) {
  constexpr std::size_t drawn = 3;
  Cut best;
  for (std::size_t j = 0; j < features.size(); ++j) {
    const auto& [values, weights] = features[j];
    double weight = 0, sum = 0;
    for (const std::size_t row : rows) {
      weight += weights[row];
      sum += weights[row] * values[row];
    }
    std::vector<double> levels{sum / weight};
    for (const std::size_t k : random.integers(rows.size(), drawn))
      levels.push_back(values[rows[k]]);
    for (const double level : levels) {
      double lower = 0, upper = 0, offset = 0;
      for (const std::size_t row : rows) {
        const double part = values[row] <= level ? weights[row] : 0;
        lower += part;
        upper += weights[row] - part;
        offset += part * (values[row] - levels[0]);
      }
      const double gain = lower > 0 && upper > 0 ? offset * offset * weight / (lower * upper) : 0;
      if (gain > best.gain) best = {gain, level, j};
    }
  }
  return best;
}

}  // namespace

std::vector<Rows> cut_into(std::size_t count, std::vector<Rows> groups,
                           const std::vector<Feature>& features, Random& random) {
  std::vector<Cut> cuts;
  for (const Rows& rows : groups) cuts.push_back(best_cut(rows, features, random));
  while (groups.size() < count) {
    const auto best = std::max_element(cuts.begin(), cuts.end(),
                                       [](const Cut& a, const Cut& b) { return a.gain < b.gain; });
    if (best->gain == 0) break;
    Rows& rows = groups[static_cast<std::size_t>(best - cuts.begin())];
    const auto middle = std::stable_partition(rows.begin(), rows.end(), [&](std::size_t row) {
      return features[best->feature].values[row] <= best->level;
    });
    Rows upper(middle, rows.end());
    rows.erase(middle, rows.end());
    *best = best_cut(rows, features, random);
    cuts.push_back(best_cut(upper, features, random));
    groups.push_back(std::move(upper));
  }
  return groups;
}

}  // namespace contourx::detail

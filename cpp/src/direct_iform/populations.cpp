#include "direct_iform/populations.hpp"

#include <algorithm>

#include "direct_iform/threshold.hpp"
#include "record/wording.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {

Populations::Populations(const Record& record, const PackedRecord& packed)
    : record_(record), packed_(packed) {
  const Span<int> labels = record.populations;
  if (labels.empty()) return;
  require(labels.size() == record.values.rows, "the record has ", record.values.rows, " rows but ",
          labels.size(), " labels of populations. Give one for each row.");
  std::array<std::size_t, max_populations> counts{};
  for (std::size_t row = 0; row < labels.size(); ++row) {
    if (labels[row] < 0 || labels[row] >= max_populations)
      throw InputError(message("row ", row, " is of population ", labels[row],
                               "; labels run from 0 to ", max_populations - 1, "."));
    counts[static_cast<std::size_t>(labels[row])] += is_valid(record.values, row);
  }
  const auto main = std::max_element(counts.begin(), counts.end()) - counts.begin();
  for (int label = 0; label < max_populations; ++label)
    if (label != main && counts[static_cast<std::size_t>(label)] > 0) others_.push_back(label);
  chunks_.resize(packed.chunk_of(labels.size()));
  for (std::size_t row = 0; row < labels.size(); ++row)
    if (labels[row] != main && is_valid(record.values, row)) chunks_[packed.chunk_of(row)] = true;
}

Peaks::const_iterator Populations::move_to_end(Peaks& peaks, int label) const {
  return std::stable_partition(peaks.begin(), peaks.end(), [&](const PeakFinder::Peak& peak) {
    return !chunks_[peak.chunk] ||
           record_.populations[packed_.row_at(peak.chunk, peak.sample)] != label;
  });
}

std::vector<double> values_of(Peaks::const_iterator first, Peaks::const_iterator last) {
  std::vector<double> values;
  for (; first != last; ++first) values.push_back(first->value);
  return values;
}

std::vector<double> rare_excesses(std::vector<double> peaks, double exceedance, Tail& tail) {
  // Such storms are extreme by their kind, so most of them make the tail.
  constexpr double most_share = 0.6, enough = 60;
  const double share = std::min(most_share, enough / static_cast<double>(peaks.size()));
  return choose_threshold(
      peaks.size(), [&](std::size_t) { return peaks; }, std::max(exceedance, share), tail);
}

void drop_scarce(DirectIform& fit, const Record& record) {
  std::vector<Population> kept;
  for (Population& population : fit.others) {
    std::size_t storms = 0, exceedances = 0;
    for (const Tail& tail : population.tails) {
      storms = std::max(storms, tail.n_peaks);
      exceedances += tail.n_exceedances;
    }
    if (exceedances > 0) {
      kept.push_back(std::move(population));
      continue;
    }
    const auto label = static_cast<std::size_t>(population.label);
    const std::string name = label < record.population_names.size()
                                 ? "'" + record.population_names[label] + "'"
                                 : std::to_string(label);
    const std::string finding =
        message("the population ", name, " has ", storms, " storms in ", fit.years,
                " years, and a tail of its own needs ", min_population_storms, ".");
    require(record.share < 1, finding,
            " Use a longer record or a wider radius, or join it to another population.");
    fit.doubts.push_back(doubt(Doubt::Kind::few_storms, 0, static_cast<double>(storms), finding,
                               "Its storms are fitted with the others.", min_population_storms));
  }
  fit.others = std::move(kept);
}

void smooth_curves(Population& population, const Matrix& directions, double width,
                   const Execution& execution) {
  Matrix ways(0, directions.cols), curves(0, curve_knots);
  std::vector<std::size_t> fitted;
  for (std::size_t i = 0; i < directions.rows; ++i) {
    if (population.tails[i].n_exceedances == 0) continue;
    fitted.push_back(i);
    add_row(ways, directions.row(i));
    add_row(curves, population.curves.row(i));
  }
  curves = smooth_over_directions(ways, curves, width, execution);
  for (std::size_t k = 0; k < fitted.size(); ++k)
    copy_row(curves, k, &population.curves(fitted[k], 0));
}

}  // namespace contourx::detail

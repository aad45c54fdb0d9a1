#include "density/density_levels.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <numeric>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {
namespace {

// A bin is a float's exponent and first eight fraction bits: at most 0.4% wide.
constexpr unsigned dropped_bits = 15;
constexpr double negligible = 1e-36, largest = 1e38;

float lower_edge(std::size_t bin) {
  const auto bits = static_cast<std::uint32_t>(bin << dropped_bits);
  float edge;
  std::memcpy(&edge, &bits, sizeof edge);
  return edge;
}

}  // namespace

DensityLevels::DensityLevels() : mass_(std::size_t{1} << (31 - dropped_bits)) {}

void DensityLevels::add(double scale, const double* line, double size, Span<double> widths) {
  // Comparing before multiplying avoids underflow, which is many times slower.
  const double least = negligible / scale;
  double* const mass = mass_.data();
  for (std::size_t k = 0; k < widths.size(); ++k) {
    if (line[k] >= 0 && line[k] < least) continue;
    const double density = scale * line[k];
    require(density > 0 && density < largest, "the density is ", density,
            " in a cell; it must be finite and not negative.");
    const auto rough = static_cast<float>(density);
    std::uint32_t bits;
    std::memcpy(&bits, &rough, sizeof bits);
    mass[bits >> dropped_bits] += density * size * widths[k];
  }
}

void DensityLevels::add(Span<double> scales, Span<double> lines, Span<std::int64_t> line_of_row,
                        Span<double> sizes, Span<double> widths) {
  const std::size_t length = widths.size(), n_lines = lines.size() / length;
  require(line_of_row.size() == scales.size() && sizes.size() == scales.size(),
          "each row needs a scale, a line and a size.");
  // The peak of a line with an invalid value is NaN, so that no row of it is passed over.
  std::vector<double> peaks(n_lines, n_lines < scales.size() ? 0 : not_a_number);
  for (std::size_t i = 0; i < n_lines && n_lines < scales.size(); ++i)
    for (const double value : Span<double>(lines.data() + i * length, length))
      peaks[i] = value >= 0 ? std::max(peaks[i], value) : not_a_number;

  for (std::size_t row = 0; row < scales.size(); ++row) {
    const auto line = static_cast<std::size_t>(line_of_row[row]);
    if (scales[row] >= 0 && scales[row] * peaks.at(line) < negligible) continue;
    add(scales[row], lines.data() + line * length, sizes[row], widths);
  }
}

double DensityLevels::total() const { return std::accumulate(mass_.begin(), mass_.end(), 0.0); }

double DensityLevels::level(double probability) const {
  double below = 0;
  for (std::size_t bin = 0; bin < mass_.size(); below += mass_[bin++]) {
    if (below + mass_[bin] <= probability) continue;
    const double share = (probability - below) / mass_[bin];
    return (1 - share) * lower_edge(bin) + share * lower_edge(bin + 1);
  }
  return not_a_number;
}

}  // namespace contourx::detail

#include "density_levels.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <numeric>

#include "message.hpp"

namespace contourx::detail {
namespace {

// A bin is a float's exponent and first eight fraction bits: at most 0.4% wide.
constexpr unsigned dropped_bits = 15;
constexpr float largest = 1e38f;

float lower_edge(std::size_t bin) {
  const auto bits = static_cast<std::uint32_t>(bin << dropped_bits);
  float edge;
  std::memcpy(&edge, &bits, sizeof edge);
  return edge;
}

}  // namespace

DensityLevels::DensityLevels() : mass_(std::size_t{1} << (31 - dropped_bits)) {}

void DensityLevels::add(const double* densities, double size, Span<double> widths) {
  for (std::size_t k = 0; k < widths.size(); ++k) {
    const double density = densities[k];
    if (density >= 0 && density < 1e-36) continue;
    require(density > 0 && density < largest, "the density is ", density,
            " in a cell; it must be finite and not negative.");
    const auto rough = static_cast<float>(density);
    std::uint32_t bits;
    std::memcpy(&bits, &rough, sizeof bits);
    mass_[bits >> dropped_bits] += density * size * widths[k];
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
  throw InputError(message("the grid holds a probability of only ", below,
                           ". Check the density and the limits."));
}

}  // namespace contourx::detail

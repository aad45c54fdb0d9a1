#include "joint/density_field.hpp"

#include <algorithm>
#include <cmath>

#include "joint/grids.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"

namespace contourx {
namespace detail {
namespace {

constexpr double most_cells = 1e9;
constexpr std::size_t slab_cells = 1 << 16, kept_cells = 1 << 20;

void raise_where(std::vector<double>& values, const std::vector<char>& marks) {
  require(marks.size() == values.size(), "mild must give true or false for each state.");
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = marks[i] ? mild_density : values[i];
}

void raise_by_tests(std::vector<double>& values, const DensityField& field, MatrixView states) {
  if (field.distribution.modelled_share() < 1)
    raise_where(values, field.distribution.in_body(states));
  if (field.mild.test) raise_where(values, field.mild.test(states));
}

bool in_ranges(const std::vector<Limit>& ranges, std::size_t column, double value) {
  return std::all_of(ranges.begin(), ranges.end(), [&](const Limit& range) {
    return range.column != column || range.excess(value) <= 0;
  });
}

std::vector<char> in_ranges(const std::vector<Limit>& ranges, const Axes& axes) {
  std::vector<char> marks{1};
  for (std::size_t j = 0; j < axes.size(); ++j) {
    std::vector<char> line, wider;
    for (const double x : axes[j]) line.push_back(in_ranges(ranges, j, x));
    for (const char mark : marks)
      mark ? wider.insert(wider.end(), line.begin(), line.end())
           : wider.insert(wider.end(), line.size(), 0);
    marks = std::move(wider);
  }
  return marks;
}

}  // namespace

std::vector<double> DensityField::at(MatrixView states) const {
  std::vector<double> values =
      histogram ? histogram->smooth_density(states) : density_at(distribution, states);
  raise_by_tests(values, *this, states);
  for (std::size_t i = 0; i < states.rows && !mild.ranges.empty(); ++i) {
    bool within = true;
    for (std::size_t j = 0; j < states.cols && within; ++j)
      within = in_ranges(mild.ranges, j, states(i, j));
    if (within) values[i] = mild_density;
  }
  return values;
}

DensitySlab DensityField::on(const Axes& axes, bool raised) const {
  raised &= is_raised();
  if (!raised && !histogram) return distribution.density_on(axes);
  const bool needs_states = histogram || mild.test || distribution.modelled_share() < 1;
  const std::vector<double> columns = needs_states ? grid_columns(axes) : std::vector<double>();
  const MatrixView states = MatrixView::column_major(columns.data(), points_in(axes), axes.size());
  std::vector<double> values = histogram ? histogram->smooth_density(states)
                                         : values_of(distribution.density_on(axes), axes);
  if (raised) raise_by_tests(values, *this, states);
  if (raised && !mild.ranges.empty()) raise_where(values, in_ranges(mild.ranges, axes));
  return whole_slab(std::move(values), axes.back().size());
}

void check_cells(double count) {
  require(count <= most_cells, "the grid would have ", count, " cells; the limit is ", most_cells,
          ". Use larger cells.");
}

DensityGrid grid_of(const DensityField& field, const Axes& edges, bool raised) {
  const Axes centres = centres_of_cells(edges);
  double count = 1;
  for (const auto& axis : centres) count *= static_cast<double>(axis.size());
  check_cells(count);
  const bool small = count <= kept_cells;
  const auto kept = std::make_shared<std::map<std::size_t, DensitySlab>>();
  const auto slab = [&field, centres, raised, small, kept](std::size_t first, std::size_t last) {
    if (const auto known = kept->find(first); known != kept->end()) return known->second;
    Axes axes = centres;
    axes[0].assign(centres[0].data() + first, centres[0].data() + last);
    const DensitySlab made = field.on(axes, raised);
    if (small) kept->emplace(first, made);
    return made;
  };
  std::size_t layer = points_in(centres) / centres[0].size();
  if (!small && centres.size() > 1 && centres[0].size() > 1) {
    // Where all layers share their lines, each adds only its scales.
    const DensitySlab two = slab(0, 2);
    const std::int64_t *const lines = two.line_of_row.data(), *const second =
                                                                  lines +
                                                                  two.line_of_row.size() / 2;
    if (std::equal(lines, second, second)) layer /= centres.back().size();
  }
  // Several layers at once share the work that does not depend on the first variable.
  return {edges, slab, std::max<std::size_t>(slab_cells / layer, layer < 300'000 ? 8 : 1)};
}

Matrix whole_box(const JointDistribution& distribution, double probability) {
  try {
    return checked(distribution.box(1e-4 * probability), 2, distribution.dimensions());
  } catch (const InputError&) {
    // A dependence function may hold where it matters and fail farther out.
    return checked(distribution.box(2e-2 * probability), 2, distribution.dimensions());
  }
}

}  // namespace detail

std::vector<double> density_level(const JointDistribution& distribution, double density,
                                  const MildRegion& mild, MatrixView states) {
  const detail::UsualArithmetic usual;
  std::vector<double> levels = detail::DensityField(distribution, mild).at(states);
  // The margin lets a traced vertex count as inside.
  for (double& level : levels) level = std::clamp(std::log(density / level), -50.0, 700.0) - 1e-5;
  return levels;
}

}  // namespace contourx

#include <algorithm>
#include <array>
#include <cmath>
#include <contourx/histogram.hpp>
#include <numeric>

#include "joint/grids.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/lazy.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

constexpr double enough_beyond = 20;
constexpr std::size_t blur_reach = 3;

std::size_t cell_of(const std::vector<double>& edges, double x) {
  return static_cast<std::size_t>(std::upper_bound(edges.begin() + 1, edges.end() - 1, x) -
                                  edges.begin() - 1);
}

// One variable given the cells of those before it, which number the rows. Its shares are summed
// from each end, so that both tails keep their digits.
struct Conditional {
  Conditional(Span<double> counts, const std::vector<double>& cell_edges)
      : edges(cell_edges), below(counts.size() / (edges.size() - 1), edges.size()), above(below) {
    const std::size_t cells = edges.size() - 1;
    for (std::size_t row = 0; row < below.rows; ++row) {
      for (std::size_t k = 0; k < cells; ++k) {
        below(row, k + 1) = below(row, k) + counts[row * cells + k];
        above(row, cells - k - 1) = above(row, cells - k) + counts[(row + 1) * cells - k - 1];
      }
    }
  }

  double share(std::size_t row, double x, bool upper) const {
    const Matrix& sums = upper ? above : below;
    const std::size_t cell = cell_of(edges, x);
    const double part = std::clamp((x - edges[cell]) / (edges[cell + 1] - edges[cell]), 0.0, 1.0);
    return ((1 - part) * sums(row, cell) + part * sums(row, cell + 1)) /
           sums(row, upper ? 0 : edges.size() - 1);
  }

  double quantile(std::size_t row, double probability, bool upper) const {
    const std::size_t cells = edges.size() - 1;
    const auto edge = [&](std::size_t k) { return upper ? cells - k : k; };
    const Span<double> sums = (upper ? above : below).row(row);
    const double wanted = std::max(probability, 1e-300) * sums[edge(cells)];
    std::size_t low = 0, high = cells;
    while (high - low > 1) (sums[edge((low + high) / 2)] < wanted ? low : high) = (low + high) / 2;
    const double part = (wanted - sums[edge(low)]) / (sums[edge(high)] - sums[edge(low)]);
    return edges[edge(low)] +
           std::clamp(part, 1e-9, 1 - 1e-9) * (edges[edge(high)] - edges[edge(low)]);
  }

  std::vector<double> edges;
  Matrix below, above;
};

struct Smooth {
  Axes centres;
  std::vector<double> logs;  // The first is the floor, which stands for no density.
};

void blur(std::vector<double>& values, std::size_t stride) {
  std::array<double, blur_reach + 1> weights;
  for (std::size_t k = 0; k <= blur_reach; ++k)
    weights[k] = std::exp(-0.5 * static_cast<double>(k * k));
  const double total = 2 * std::accumulate(weights.begin(), weights.end(), 0.0) - weights[0];
  // The empty rim is wider than the blur, so nothing passes from one line into the next.
  std::vector<double> blurred(values.size());
  for (std::size_t cell = 0; cell < values.size(); ++cell) {
    if (values[cell] == 0) continue;
    const double part = values[cell] / total;
    blurred[cell] += weights[0] * part;
    for (std::size_t k = 1; k <= blur_reach; ++k) {
      blurred[cell - k * stride] += weights[k] * part;
      blurred[cell + k * stride] += weights[k] * part;
    }
  }
  values = std::move(blurred);
}

}  // namespace

struct detail::HistogramData {
  const std::vector<Conditional>& chain() const {
    return conditionals.get([&] {
      std::vector<Conditional> found;
      std::vector<double> sums = counts;
      for (std::size_t j = edges.size(); j-- > 0;) {
        const Conditional& last = found.emplace_back(sums, edges[j]);
        sums = column_of(last.above, 0);
      }
      std::reverse(found.begin(), found.end());
      return found;
    });
  }

  std::vector<double> counts;
  Axes edges;
  double total = 0;
  bool is_sample = true;
  Lazy<std::vector<Conditional>> conditionals;
  Lazy<Smooth> smooth;
};

Histogram::Histogram(std::vector<double> counts, Axes edges) {
  const detail::UsualArithmetic usual;
  double cells = 1;
  for (const auto& axis : edges) {
    require(axis.size() >= 2 &&
                std::adjacent_find(axis.begin(), axis.end(),
                                   [](double a, double b) { return !(a < b); }) == axis.end(),
            "each axis of a histogram needs two or more edges, rising.");
    cells *= static_cast<double>(axis.size() - 1);
  }
  require(!edges.empty() && cells == static_cast<double>(counts.size()), "there are ",
          counts.size(), " counts for ", cells, " cells.");
  const auto data = std::make_shared<detail::HistogramData>();
  bool valid = true;
  for (const double count : counts) {
    if (count == 0) continue;
    valid &= count > 0;
    data->total += count;
    data->is_sample = data->is_sample && count == std::floor(count);
  }
  require(valid && data->total > 0 && data->total < detail::infinity,
          "counts must be finite and not negative, and not all zero.");
  data->counts = std::move(counts);
  data->edges = std::move(edges);
  data_ = data;
}

Histogram Histogram::of(const JointDistribution& distribution) {
  const detail::UsualArithmetic usual;
  const std::size_t cells =
      std::min<std::size_t>(20'000, detail::nodes_within(2e6, distribution.dimensions()));
  require(cells >= 3, "a table of ", distribution.dimensions(), " variables would be too coarse.");
  const Matrix box = distribution.box(1e-10);
  const std::vector<double> scores = detail::evenly(-6.5, 6.5, cells * 3 / 4);
  Axes edges = detail::even_axes(box, cells + 1);
  // A long tail leaves few even cells for the bulk, so most edges move to the quantiles.
  for (int pass = 0; pass < 2; ++pass) {
    const Histogram table(detail::masses_of(distribution, edges), edges);
    edges = detail::even_axes(box, cells / 4 + 2);
    for (std::size_t j = 0; j < edges.size(); ++j) {
      const Matrix quantiles =
          table.marginal(j).from_normal(MatrixView::row_major(scores.data(), scores.size(), 1));
      edges[j].insert(edges[j].end(), quantiles.values.begin(), quantiles.values.end());
      edges[j] = detail::distinct(edges[j]);
    }
  }
  return {detail::masses_of(distribution, edges), edges};
}

const std::vector<double>& Histogram::counts() const { return data_->counts; }
const Axes& Histogram::edges() const { return data_->edges; }

std::optional<double> Histogram::states() const {
  return data_->is_sample ? std::optional(data_->total) : std::nullopt;
}

Histogram Histogram::marginal(std::size_t column) const {
  require(column < dimensions(), "there is no column ", column, " among ", dimensions(), ".");
  return {detail::sums_along(counts(), edges(), column), {edges()[column]}};
}

std::vector<double> Histogram::density(MatrixView states) const {
  const detail::UsualArithmetic usual;
  require(states.cols == dimensions(), "states need ", dimensions(), " columns.");
  std::vector<double> values(states.rows);
  for (std::size_t i = 0; i < states.rows; ++i) {
    std::size_t cell = 0;
    double volume = 1;
    bool inside = true;
    for (std::size_t j = 0; j < states.cols; ++j) {
      const std::vector<double>& axis = data_->edges[j];
      const std::size_t k = cell_of(axis, states(i, j));
      inside &= states(i, j) >= axis.front() && states(i, j) <= axis.back();
      cell = cell * (axis.size() - 1) + k;
      volume *= axis[k + 1] - axis[k];
    }
    values[i] = inside ? data_->counts[cell] / data_->total / volume : 0;
  }
  return values;
}

Matrix Histogram::from_normal(MatrixView normal) const {
  const detail::UsualArithmetic usual;
  require(normal.cols == dimensions(), "points need ", dimensions(), " columns.");
  const std::vector<Conditional>& chain = data_->chain();
  Matrix states(normal.rows, normal.cols);
  for (std::size_t i = 0; i < normal.rows; ++i)
    for (std::size_t j = 0, row = 0; j < normal.cols; ++j) {
      const double u = normal(i, j);
      states(i, j) = chain[j].quantile(row, detail::normal_cdf(-std::abs(u)), !(u < 0));
      row = row * (chain[j].edges.size() - 1) + cell_of(chain[j].edges, states(i, j));
    }
  return states;
}

Matrix Histogram::to_normal(MatrixView states) const {
  const detail::UsualArithmetic usual;
  require(states.cols == dimensions(), "states need ", dimensions(), " columns.");
  const std::vector<Conditional>& chain = data_->chain();
  Matrix normal(states.rows, states.cols);
  for (std::size_t i = 0; i < states.rows; ++i)
    for (std::size_t j = 0, row = 0; j < states.cols; ++j) {
      const double x = states(i, j), below = chain[j].share(row, x, false),
                   above = chain[j].share(row, x, true);
      normal(i, j) = std::copysign(detail::normal_quantile(std::min(below, above)), below - above);
      row = row * (chain[j].edges.size() - 1) + cell_of(chain[j].edges, x);
    }
  return normal;
}

double Histogram::share(double value, bool above) const {
  const detail::UsualArithmetic usual;
  return data_->chain()[0].share(0, value, above);
}

double Histogram::quantile(double probability, bool above) const {
  const detail::UsualArithmetic usual;
  return data_->chain()[0].quantile(0, probability, above);
}

std::vector<Doubt> Histogram::doubts_at(double probability) const {
  const double beyond = data_->total * probability;
  if (!data_->is_sample || beyond >= enough_beyond) return {};
  const Doubt doubt = detail::doubt(
      Doubt::Kind::few_states, 0, beyond,
      detail::message("only ", detail::digits(beyond, 2), " of the histogram's ",
                      detail::count_text(data_->total),
                      " states are expected beyond this contour."),
      "Use at least " + detail::count_text(enough_beyond / probability) + ".", enough_beyond);
  require(beyond >= 1, doubt.message);
  return {doubt};
}

Axes Histogram::smooth_edges() const {
  Axes wider = edges();
  for (std::vector<double>& axis : wider)
    for (std::size_t k = 0; k < (data_->is_sample ? blur_reach + 2 : 1); ++k) {
      // Each new cell is the mirror image of one within.
      const std::size_t last = axis.size() - 1;
      const double before = 2 * axis[k] - axis[2 * k + 1],
                   after = 2 * axis[last - k] - axis[last - 2 * k - 1];
      axis.push_back(after);
      axis.insert(axis.begin(), before);
    }
  return wider;
}

std::vector<double> Histogram::smooth_density(MatrixView states) const {
  const detail::UsualArithmetic usual;
  const std::size_t d = dimensions();
  require(states.cols == d, "states need ", d, " columns.");
  const Smooth& smooth = data_->smooth.get([&] {
    Smooth made{detail::centres_of_cells(smooth_edges()), {}};
    made.logs.resize(detail::points_in(made.centres));
    const std::size_t room = (made.centres[0].size() + 1 - edges()[0].size()) / 2;
    const std::vector<double> volumes = detail::volumes_of(edges());
    for (std::size_t cell = 0; cell < volumes.size(); ++cell) {
      if (data_->counts[cell] == 0) continue;
      std::size_t place = 0;
      for (std::size_t j = d, rest = cell, stride = 1; j-- > 0; stride *= made.centres[j].size()) {
        place += (rest % (edges()[j].size() - 1) + room) * stride;
        rest /= edges()[j].size() - 1;
      }
      made.logs[place] = data_->counts[cell] / data_->total / volumes[cell];
    }
    for (std::size_t j = d, stride = 1; j-- > 0 && data_->is_sample;
         stride *= made.centres[j].size())
      blur(made.logs, stride);
    double least = detail::infinity;
    for (const double value : made.logs) least = value > 0 ? std::min(least, value) : least;
    const double floor = std::log(1e-3 * least);
    for (double& value : made.logs) value = value > 0 ? std::log(value) : floor;
    return made;
  });
  std::vector<double> values(states.rows);
  std::vector<std::pair<std::size_t, double>> corners;  // Each one's place and weight.
  for (std::size_t i = 0; i < states.rows; ++i) {
    corners.assign(1, {0, 1.0});
    for (std::size_t j = 0; j < d; ++j) {
      const std::vector<double>& centres = smooth.centres[j];
      const std::size_t k = cell_of(centres, states(i, j));
      const double part =
          std::clamp((states(i, j) - centres[k]) / (centres[k + 1] - centres[k]), 0.0, 1.0);
      for (std::size_t c = 0, count = corners.size(); c < count; ++c) {
        const auto [place, weight] = corners[c];
        corners[c] = {place * centres.size() + k, weight * (1 - part)};
        if (part > 0) corners.emplace_back(corners[c].first + 1, weight * part);
      }
    }
    double log = 0;
    for (const auto& [place, weight] : corners) log += weight * smooth.logs[place];
    values[i] = log > smooth.logs[0] + 1e-9 ? std::exp(log) : 0;
  }
  return values;
}

std::size_t usual_cells(std::size_t dimensions) {
  constexpr std::size_t few[] = {0, 1000, 150, 70};
  return dimensions < 4 ? few[dimensions]
                        : std::max<std::size_t>(4, detail::nodes_within(2e6, dimensions));
}

}  // namespace contourx

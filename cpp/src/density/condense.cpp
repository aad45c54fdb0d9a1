#include "density/condense.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "support/message.hpp"
#include "support/numbers.hpp"

namespace contourx::detail {

// Each run of positions is narrow beside its distance from the ends. There g is close to its
// polynomial through five Chebyshev nodes, whose Lagrange weights add up over the run.
Condensed condense(Span<double> positions, MatrixView weights) {
  constexpr std::size_t order = 5;
  const std::size_t n = positions.size(), columns = weights.cols;
  require(n > 0 && weights.rows == n, "there must be one row of weights for each position.");
  std::array<double, order> places, scales;
  for (std::size_t k = 0; k < order; ++k)
    places[k] = 0.5 - 0.5 * std::cos(pi * (static_cast<double>(k) + 0.5) / order);
  for (std::size_t k = 0; k < order; ++k) {
    scales[k] = 1;
    for (std::size_t m = 0; m < order; ++m) scales[k] /= m == k ? 1 : places[k] - places[m];
  }

  Condensed out{{}, Matrix(0, columns)};
  const auto add_node = [&](double position) {
    out.nodes.push_back(position);
    out.weights.values.resize(++out.weights.rows * columns);
  };
  for (std::size_t begin = 0, end; begin < n; begin = end) {
    const double start = positions[begin];
    const double room = 0.08 * std::min(start - positions[0], positions[n - 1] - start);
    for (end = begin + 1; end < n && positions[end] <= start + room;) ++end;
    const double width = positions[end - 1] - start;
    if (end - begin <= order || width == 0) {
      for (std::size_t i = begin; i < end; ++i) {
        if (i == begin || positions[i] != positions[i - 1]) add_node(positions[i]);
        for (std::size_t c = 0; c < columns; ++c)
          out.weights(out.weights.rows - 1, c) += weights(i, c);
      }
      continue;
    }
    for (const double place : places) add_node(start + width * place);
    double* const sums = &out.weights(out.weights.rows - order, 0);
    for (std::size_t i = begin; i < end; ++i) {
      const double t = (positions[i] - start) / width;
      for (std::size_t k = 0; k < order; ++k) {
        double basis = scales[k];
        for (std::size_t m = 0; m < order; ++m) basis *= m == k ? 1 : t - places[m];
        for (std::size_t c = 0; c < columns; ++c) sums[k * columns + c] += basis * weights(i, c);
      }
    }
  }
  return out;
}

}  // namespace contourx::detail

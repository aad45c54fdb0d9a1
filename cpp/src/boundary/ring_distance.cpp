#include "boundary/ring_distance.hpp"

#include <algorithm>
#include <cmath>

#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace contourx::detail {

std::vector<double> ring_distance(MatrixView edges, MatrixView points, const Execution& execution) {
  require(edges.cols == 4 && points.cols == 2, "rings and their points have two dimensions.");
  // Runs of edges, each in a box, so that most are passed over at one test.
  constexpr std::size_t run = 16;
  struct Box {
    double left = infinity, right = -infinity, bottom = infinity, top = -infinity;
  };
  std::vector<Box> boxes((edges.rows + run - 1) / run);
  for (std::size_t e = 0; e < edges.rows; ++e) {
    Box& box = boxes[e / run];
    box = {std::min({box.left, edges(e, 0), edges(e, 2)}),
           std::max({box.right, edges(e, 0), edges(e, 2)}),
           std::min({box.bottom, edges(e, 1), edges(e, 3)}),
           std::max({box.top, edges(e, 1), edges(e, 3)})};
  }

  std::vector<double> distances(points.rows);
  parallel_ranges(points.rows, 1024, execution, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const double x = points(i, 0), y = points(i, 1);
      const auto square = [](double a, double b) { return a * a + b * b; };
      double nearest = infinity;
      for (std::size_t e = 0; e < edges.rows; e += run)
        nearest = std::min(nearest, square(edges(e, 0) - x, edges(e, 1) - y));
      bool inside = false;
      for (std::size_t b = 0; b < boxes.size(); ++b) {
        const double across = std::max({boxes[b].left - x, x - boxes[b].right, 0.0});
        const double up = std::max({boxes[b].bottom - y, y - boxes[b].top, 0.0});
        if (up > 0 && square(across, up) >= nearest) continue;
        for (std::size_t e = b * run; e < std::min(edges.rows, (b + 1) * run); ++e) {
          const double px = x - edges(e, 0), py = y - edges(e, 1);
          const double dx = edges(e, 2) - edges(e, 0), dy = edges(e, 3) - edges(e, 1);
          if ((edges(e, 1) > y) != (edges(e, 3) > y) && px < py / dy * dx) inside = !inside;
          const double along =
              std::clamp((px * dx + py * dy) / (square(dx, dy) + 1e-300), 0.0, 1.0);
          nearest = std::min(nearest, square(px - along * dx, py - along * dy));
        }
      }
      distances[i] = inside ? -std::sqrt(nearest) : std::sqrt(nearest);
    }
  });
  return distances;
}

}  // namespace contourx::detail

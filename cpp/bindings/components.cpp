#include <cmath>

#include "../src/numbers.hpp"
#include "../src/parallel.hpp"
#include "convert.hpp"

// A record's sines and cosines take NumPy a tenth of the time of the whole fit.
void bind_components(py::module_& module) {
  module.def("components", [](const Vector& magnitudes, const Vector& degrees, unsigned threads) {
    const cx::Span<double> sizes = span(magnitudes), angles = span(degrees);
    if (sizes.size() != angles.size()) throw cx::InputError("each magnitude needs a direction.");
    py::array_t<double> result(std::vector<std::size_t>{2, sizes.size()});
    double *const x = result.mutable_data(), *const y = x + sizes.size();
    without_gil([&] {
      cx::detail::parallel_ranges(
          sizes.size(), 16384, {threads, {}}, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) {
              const double size = sizes[i] < 0 ? cx::detail::not_a_number : sizes[i];
              const double angle = angles[i] * (cx::detail::pi / 180);
              x[i] = size * std::cos(angle);
              y[i] = size * std::sin(angle);
            }
          });
    });
    return result;
  });
}

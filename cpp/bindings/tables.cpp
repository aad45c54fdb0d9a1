// Passes over a whole table that would take Python longer than the fit itself.
#include <charconv>
#include <cmath>
#include <cstdio>

#include "convert.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

void bind_tables(py::module_& module) {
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
  module.def("text_rows", [](const Table& table, char separator) {
    const cx::MatrixView values = view(table);
    std::string text;
    char digits[32];
    for (std::size_t i = 0; i < values.rows; ++i)
      for (std::size_t j = 0; j < values.cols; ++j) {
#ifdef __cpp_lib_to_chars
        text.append(digits, std::to_chars(digits, std::end(digits), values(i, j)).ptr);
#else
        text.append(digits, digits + std::snprintf(digits, sizeof digits, "%.17g", values(i, j)));
#endif
        text += j + 1 < values.cols ? separator : '\n';
      }
    return text;
  });
}

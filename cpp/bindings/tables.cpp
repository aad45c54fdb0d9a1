// Passes over a whole table that would take Python longer than the fit itself.
#include <charconv>
#include <cstdio>

#include "convert.hpp"

void bind_tables(py::module_& module) {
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

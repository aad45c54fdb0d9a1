// Building error messages.
#pragma once

#include <contourx/errors.hpp>
#include <contourx/views.hpp>
#include <locale>
#include <sstream>
#include <string>

namespace contourx::detail {

template <class... Parts>
std::string message(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(3);
  (text << ... << parts);
  return text.str();
}

template <class... Parts>
void require(bool holds, const Parts&... parts) {
  if (!holds) throw InputError(message(parts...));
}

inline std::string tuple_text(Span<double> values) {
  std::string text = "(";
  for (std::size_t j = 0; j < values.size(); ++j) text += message(j ? ", " : "", values[j] + 0.0);
  return text + ")";
}

}  // namespace contourx::detail

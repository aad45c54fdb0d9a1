// Building error messages.
#pragma once

#include <contourx/errors.hpp>
#include <contourx/views.hpp>
#include <iomanip>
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

/// With so many significant digits.
inline std::string digits(double value, int count) {
  return message(std::setprecision(count), value);
}

inline std::string decimals(double value, int count) {
  return message(std::fixed, std::setprecision(count), value);
}

inline std::string percent(double share, int count = 0) {
  return decimals(100 * share, count) + "%";
}

/// A whole number that is not negative, such as "12,345".
inline std::string count_text(double count) {
  std::string text = decimals(count, 0);
  for (std::size_t place = text.size(); place > 3;) text.insert(place -= 3, 1, ',');
  return text;
}

inline std::string joined(const std::vector<std::string>& parts, const char* between) {
  std::string text;
  for (std::size_t k = 0; k < parts.size(); ++k) text += (k ? between : "") + parts[k];
  return text;
}

inline std::string tuple_text(Span<double> values) {
  std::string text = "(";
  for (std::size_t j = 0; j < values.size(); ++j) text += message(j ? ", " : "", values[j] + 0.0);
  return text + ")";
}

}  // namespace contourx::detail

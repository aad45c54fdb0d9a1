// The parts of a doubt's message.
#pragma once

#include <contourx/doubts.hpp>

#include "support/message.hpp"

namespace contourx::detail {

inline Doubt doubt(Doubt::Kind kind, std::size_t column, double value, const std::string& finding,
                   const std::string& remedy, double limit = 0) {
  return {kind, column, value, finding + " " + remedy, finding, limit};
}

inline void append(std::vector<Doubt>& doubts, const std::vector<Doubt>& more) {
  doubts.insert(doubts.end(), more.begin(), more.end());
}

/// Such as "Hs = 3.2, Tz = 7.1".
inline std::string state_text(const Series& series, std::size_t row) {
  std::vector<std::string> parts;
  for (std::size_t j = 0; j < series.variables().size(); ++j)
    parts.push_back(message(series.variables().name(j), " = ", series.column(j)[row]));
  return joined(parts, ", ");
}

}  // namespace contourx::detail

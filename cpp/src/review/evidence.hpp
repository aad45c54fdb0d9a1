#pragma once

#include <contourx/review.hpp>

#include "support/lazy.hpp"

namespace contourx::detail {

/// Quantiles of a physical variable: its median, and those with a hundredth beyond them.
struct Bulk {
  double low, median, high;
};

struct Storms {
  Probes probes;
  std::vector<std::vector<Probes::Peak>> ranked;  // For each probe, the highest first.
  std::vector<Bulk> bulks;
};

struct EvidenceData {
  const Storms& storms(const Execution& execution) const;

  Series series;
  Space space;
  Series working;
  double years, separation;
  Lazy<Storms> found = {};
};

/// Physical states on a contour, with each variable's ends and the steepest sea among them.
Matrix outer_states(const Outline& outline, const Variables& variables, const Execution& execution);

/// Such as "the 50-year contour".
std::string title_of(const Promise& promise);

void add_physical_checks(std::vector<Check>& checks, const Matrix& states,
                         const Variables& variables, const std::string& title);

/// `rarity` is the return period over the record's length.
void add_reach_checks(std::vector<Check>& checks, const Matrix& states, const Series& series,
                      Span<Bulk> bulks, double rarity, const std::string& title);

/// `expected` storms exceed the contour's `reach` in each probe.
void add_storm_checks(std::vector<Check>& checks, const Matrix& states, Span<double> reach,
                      const Series& series, const Storms& storms, double expected,
                      const Promise& promise);

}  // namespace contourx::detail

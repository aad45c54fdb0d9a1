// Telling the peaks of rare populations, such as cyclones, from those of the largest one.
#pragma once

#include "direct_iform/peak_finder.hpp"

namespace contourx::detail {

using Peaks = std::vector<PeakFinder::Peak>;

std::vector<double> values_of(Peaks::const_iterator first, Peaks::const_iterator last);

class Populations {
 public:
  /// Both must outlive this. Throws InputError for labels that do not suit the record.
  Populations(const Record& record, const PackedRecord& packed);

  /// The labels that valid rows have, but for that of most rows.
  const std::vector<int>& others() const { return others_; }
  /// Puts one population's peaks last, and returns the first of them.
  Peaks::const_iterator move_to_end(Peaks& peaks, int label) const;
  /// For each chunk, whether it holds a row of the others.
  const std::vector<char>& chunks_of_others() const { return chunks_; }

 private:
  const Record& record_;
  const PackedRecord& packed_;
  std::vector<int> others_;
  std::vector<char> chunks_;
};

/// Sets the threshold among a rare population's peaks, and returns the excesses over it.
std::vector<double> rare_excesses(std::vector<double> peaks, double exceedance, Tail& tail);

/// Drops the populations that have no tail in any direction. That is an InputError for a whole
/// record, and a doubt for a subset.
void drop_scarce(DirectIform& fit, const Record& record);

/// Over those directions in which it has a tail.
void smooth_curves(Population& population, const Matrix& directions, double width,
                   const Execution& execution);

}  // namespace contourx::detail

#pragma once

#include <contourx/direct_iform.hpp>

namespace contourx::detail {

/// At least so many of the highest peaks, in no order.
using HighestPeaks = std::function<std::vector<double>(std::size_t wanted)>;

/// Sets the threshold among n peaks, at plotting positions i / (n + 1), and returns the excesses
/// over it.
std::vector<double> choose_threshold(std::size_t n, const HighestPeaks& highest, double exceedance,
                                     Tail& tail);

/// The same, but it throws InputError, naming the direction, if they are too few.
std::vector<double> excesses_in(Span<double> direction, std::size_t n, const HighestPeaks& highest,
                                double exceedance, double years, Tail& tail);

/// For a direction of the normalised states that have this covariance.
ShapePrior usual_prior(Span<double> excesses, Span<double> direction, const Matrix& covariance);

}  // namespace contourx::detail

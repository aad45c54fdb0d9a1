// Moving-maximum declustering (Mackay and de Hauteclocque, 2023, section 3.4).
#pragma once

#include <contourx/views.hpp>

namespace contourx {

/// The indices, ascending, of the values that equal the maximum within +-half_window samples.
///
/// The window is cut short at the ends. NaN marks a gap, which takes up time and is never a peak.
/// A maximum that follows an equal one within half_window is dropped, so a plateau of any length
/// has one peak: its first sample. Takes linear time. Throws InputError for an infinite value.
std::vector<std::size_t> decluster(Span<double> values, std::size_t half_window);

}  // namespace contourx

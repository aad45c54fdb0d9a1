// Direction vectors for Direct-IFORM (Mackay and de Hauteclocque, 2023, section 3.2).
#pragma once

#include <contourx/views.hpp>

namespace contourx {

/// The most directions and variables that one analysis takes.
inline constexpr std::size_t max_directions = 5'000'000;
inline constexpr std::size_t max_dimensions = 64;

/// The unit vectors along every integer vector w with |w_1| + ... + |w_d| = resolution, in
/// ascending lexicographic order of w. Throws InputError beyond max_directions.
Matrix lattice_directions(std::size_t dimensions, std::size_t resolution);

/// The rows scaled to unit length. Throws InputError for a row that is zero or not finite.
Matrix unit_directions(MatrixView directions);

}  // namespace contourx

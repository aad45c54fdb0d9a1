// The one half-space intersection.
#pragma once

#include <contourx/execution.hpp>
#include <contourx/views.hpp>

namespace contourx::detail {

/// Throws InputError if so many planes would give too many vertices to hold.
void check_cell_size(std::size_t planes, std::size_t dimensions);

/// The distinct vertices of normal . x <= offset, for unit normals and positive offsets.
Matrix cell_vertices(const Matrix& normals, const std::vector<double>& offsets,
                     const Execution& execution);

[[noreturn]] void refuse_unbounded();

}  // namespace contourx::detail

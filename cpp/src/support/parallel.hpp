// The one parallel loop.
#pragma once

#include <contourx/execution.hpp>

namespace contourx::detail {

/// How many workers parallel_for uses for this many tasks.
unsigned worker_count(std::size_t tasks, const Execution& execution);

/// Calls body(task, worker) for each task. If tasks throw, the lowest one's exception is rethrown,
/// so that errors do not depend on the threads either.
void parallel_for(std::size_t tasks, const Execution& execution,
                  const std::function<void(std::size_t task, unsigned worker)>& body);

/// Calls body(begin, end) for consecutive ranges of `grain` items.
void parallel_ranges(std::size_t items, std::size_t grain, const Execution& execution,
                     const std::function<void(std::size_t begin, std::size_t end)>& body);

/// The same threads without progress, for short steps beside the main work.
inline Execution quietly(const Execution& execution) { return {execution.threads, {}}; }

}  // namespace contourx::detail

// How long work is run. No result depends on these settings.
#pragma once

#include <cstddef>
#include <functional>

namespace contourx {

struct Execution {
  /// 0 uses every CPU that the process may use.
  unsigned threads = 0;
  /// Called now and then on the calling thread. Throw from it to cancel the work.
  std::function<void(std::size_t done, std::size_t total)> progress = {};
};

/// The number of CPUs that this process may use.
unsigned available_threads();

}  // namespace contourx

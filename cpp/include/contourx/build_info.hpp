// Which build this is, and which vector code it runs.
#pragma once

#include <string>
#include <vector>

namespace contourx {

struct BuildInfo {
  std::string version;
  std::string compiler;
  /// The path in use: the widest available, unless the variable CONTOURX_SIMD names another.
  std::string simd;
  /// Those of "baseline", "avx2" and "avx512" that this build can run on this CPU.
  std::vector<std::string> simd_available;
};

/// Throws InputError if CONTOURX_SIMD names a path that is not available.
BuildInfo build_info();

}  // namespace contourx

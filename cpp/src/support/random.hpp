#pragma once

#include <cstdint>
#include <vector>

namespace contourx::detail {

/// The output function of SplitMix64 (Steele et al., 2014).
inline std::uint64_t scramble(std::uint64_t z) {
  z *= 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

/// The same uniform numbers on every call. They are those of NumPy's default generator for the
/// seed 0, which is the PCG64 of O'Neill (2014).
std::vector<double> fixed_uniform(std::size_t n);

}  // namespace contourx::detail

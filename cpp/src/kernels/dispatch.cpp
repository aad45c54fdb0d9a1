// Choosing the kernels for this CPU.
#include <contourx/build_info.hpp>
#include <cstdlib>

#include "kernels/kernels.hpp"
#include "support/message.hpp"

#if defined(CONTOURX_X86_KERNELS) && defined(_MSC_VER)
#include <intrin.h>
#endif

namespace contourx {
namespace {

using detail::Kernels;

// Narrowest first.
std::vector<const Kernels*> available_kernels() {
  std::vector<const Kernels*> found = {&detail::baseline_kernels};
#ifdef CONTOURX_X86_KERNELS
#ifdef _MSC_VER
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  const auto saved_state = basic[2] >> 27 & 1 ? _xgetbv(0) : 0;
  const bool avx2 = (saved_state & 0x6) == 0x6 && (basic[2] >> 12 & 1) && (extended[1] >> 5 & 1);
  const bool avx512 = (saved_state & 0xe6) == 0xe6 && (extended[1] & 0xc0030000) == 0xc0030000;
#else
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
#endif
  if (avx2) found.push_back(&detail::avx2_kernels);
  if (avx2 && avx512) found.push_back(&detail::avx512_kernels);
#endif
  return found;
}

const Kernels& choose_kernels() {
  const std::vector<const Kernels*> available = available_kernels();
  const char* const forced = std::getenv("CONTOURX_SIMD");
  if (!forced || !*forced) return *available.back();
  std::string names;
  for (const Kernels* candidate : available) {
    if (std::string(candidate->name) == forced) return *candidate;
    names += detail::message(names.empty() ? "" : ", ", candidate->name);
  }
  throw InputError(
      detail::message("CONTOURX_SIMD is '", forced,
                      "', which this machine cannot run. Unset it or use one of: ", names, "."));
}

}  // namespace

const Kernels& detail::kernels() {
  static const Kernels& chosen = choose_kernels();
  return chosen;
}

const Kernels& detail::scan_kernels([[maybe_unused]] std::size_t dimensions,
                                    [[maybe_unused]] double radius) {
#ifdef CONTOURX_X86_KERNELS
  // Integers leave more near ties. That pays only for long sums, and where no outlier takes up
  // their range.
  if (&kernels() == &avx2_kernels && dimensions >= 4 && radius < 20) return avx2_integers_kernels;
#endif
  return kernels();
}

BuildInfo build_info() {
  BuildInfo info{CONTOURX_VERSION, CONTOURX_COMPILER, detail::kernels().name, {}};
  for (const Kernels* candidate : available_kernels())
    info.simd_available.emplace_back(candidate->name);
  return info;
}

}  // namespace contourx

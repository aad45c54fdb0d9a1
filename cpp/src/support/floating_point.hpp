// The library marks gaps with NaN and compares infinities, so it needs the usual floating-point
// settings. A host may have turned on traps, or flushing to zero. Each entry point that computes
// holds one of these, and the threads that it starts inherit the settings.
#pragma once

#if defined(__SSE2__) || defined(_M_X64)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

#ifdef __FAST_MATH__
#error "contourx must be compiled without -ffast-math. Its CMake target sees to that."
#endif

namespace contourx::detail {

class UsualArithmetic {
 public:
  UsualArithmetic(const UsualArithmetic&) = delete;
  UsualArithmetic& operator=(const UsualArithmetic&) = delete;
#if defined(__SSE2__) || defined(_M_X64)
  // Reading the register is cheap, and most hosts need no more.
  UsualArithmetic() : hosts_(_mm_getcsr()) {
    if (differs()) _mm_setcsr(usual);
  }
  ~UsualArithmetic() {
    if (differs()) _mm_setcsr(hosts_);
  }

 private:
  static constexpr unsigned usual = 0x1f80, flags = 0x3f;
  bool differs() const { return (hosts_ & ~flags) != usual; }
  unsigned hosts_;
#else
  UsualArithmetic() {
    std::fegetenv(&hosts_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~UsualArithmetic() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_;
#endif
};

}  // namespace contourx::detail

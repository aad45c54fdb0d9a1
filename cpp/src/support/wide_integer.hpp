// Just enough exact arithmetic for determinants of integers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace contourx::detail {

/// A two's complement integer of at least `Bits` bits.
template <std::size_t Bits>
class WideInteger {
 public:
  WideInteger() = default;
  explicit WideInteger(std::uint32_t value) : limbs_{value} {}

  void add_product(const WideInteger& other, std::int64_t factor) {
    const WideInteger term = factor < 0 ? other.negated() : other;
    const auto size = static_cast<std::uint64_t>(factor < 0 ? -factor : factor);
    for (std::size_t shift = 0; shift < 2; ++shift) {
      const std::uint64_t half = size >> 32 * shift & 0xffffffff;
      std::uint64_t carry = 0;
      for (std::size_t i = shift; i < n_limbs; ++i) {
        carry += limbs_[i] + half * term.limbs_[i - shift];
        limbs_[i] = static_cast<std::uint32_t>(carry);
        carry >>= 32;
      }
    }
  }

  /// Correct to rounding, and so in its sign.
  double to_double() const {
    const bool negative = limbs_.back() >> 31;
    const WideInteger size = negative ? negated() : *this;
    double value = 0;
    for (std::size_t i = n_limbs; i-- > 0;) value = value * 0x1p32 + size.limbs_[i];
    return negative ? -value : value;
  }

 private:
  static constexpr std::size_t n_limbs = Bits / 32 + 1;

  WideInteger negated() const {
    WideInteger result;
    std::uint64_t carry = 1;
    for (std::size_t i = 0; i < n_limbs; ++i) {
      carry += ~limbs_[i];
      result.limbs_[i] = static_cast<std::uint32_t>(carry);
      carry >>= 32;
    }
    return result;
  }

  std::array<std::uint32_t, n_limbs> limbs_{};
};

}  // namespace contourx::detail

// The point where D planes meet, with a bound on its error and an exact form behind it.
//
// A plane is held as its pole p, with p . x <= 1. Poles are multiples of 2^-52 within [-1, 1], so
// their differences are exact, both as doubles and as integers.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "support/numbers.hpp"
#include "support/wide_integer.hpp"

namespace contourx::detail {

inline constexpr double pole_scale = 0x1p52;

template <std::size_t D>
using Point = std::array<double, D>;

template <std::size_t D>
double sum_of_sizes(const Point<D>& point) {
  double sum = 0;
  for (const double x : point) sum += std::abs(x);
  return sum;
}

// Laplace expansion of the minors of D - 1 rows. A minor is named by the bits of its columns.
template <std::size_t D>
struct Expansion {
  struct Term {
    std::uint8_t minor = 0, from = 0, row = 0, column = 0;
    bool negative = false;
  };
  Term terms[(D << (D - 1)) - D] = {};

  constexpr Expansion() {
    std::size_t used = 0;
    for (unsigned minor = 1; minor + 1 < 1u << D; ++minor) {
      unsigned size = 0, later = 0;
      for (unsigned column = 0; column < D; ++column) size += minor >> column & 1;
      for (unsigned column = D; column-- > 0;)
        if (minor >> column & 1)
          terms[used++] = {std::uint8_t(minor), std::uint8_t(minor ^ 1u << column),
                           std::uint8_t(size - 1), std::uint8_t(column), later++ % 2 == 1};
    }
  }
};

inline void add_product(double& sum, double a, double b) { sum += a * b; }

template <std::size_t Bits>
void add_product(WideInteger<Bits>& sum, const WideInteger<Bits>& a, double b) {
  sum.add_product(a, static_cast<std::int64_t>(b * pole_scale));
}

/// The vector at right angles to the differences of D poles, in any arithmetic.
template <class Number, std::size_t D>
class CrossProduct {
 public:
  explicit CrossProduct(const std::array<Point<D>, D - 1>& rows) {
    static constexpr Expansion<D> expansion;
    minors_[0] = Number(1);
#ifdef __GNUC__
#pragma GCC unroll 32
#endif
    for (const auto& term : expansion.terms) {
      const double entry = rows[term.row][term.column];
      add_product(minors_[term.minor], minors_[term.from], term.negative ? -entry : entry);
    }
  }

  /// Component j is sign(j) times this.
  const Number& minor(std::size_t j) const { return minors_[((1u << D) - 1) ^ 1u << j]; }
  static double sign(std::size_t j) { return j % 2 ? -1 : 1; }

  Number dot(const Point<D>& point) const {
    Number sum(0);
    for (std::size_t j = 0; j < D; ++j) add_product(sum, minor(j), sign(j) * point[j]);
    return sum;
  }

 private:
  std::array<Number, 1u << D> minors_{};
};

/// D planes whose poles are linearly independent, in exact arithmetic.
template <std::size_t D>
class Corner {
 public:
  struct Position {
    Point<D> x;
    double error;  ///< Bounds the error of pole . x for any pole.
  };

  Corner(const Point<D>* poles, const std::array<std::int32_t, D>& planes)
      : first_(poles[planes[0]]) {
    for (std::size_t i = 1; i < D; ++i) rows_[i - 1] = from_first(poles[planes[i]]);
  }

  Position position() const {
    constexpr double rounding = std::numeric_limits<double>::epsilon() / 2;
    const CrossProduct<double, D> normal(rows_);
    const double scale = 1 / normal.dot(first_);
    Position found{};
    for (std::size_t j = 0; j < D; ++j) found.x[j] = normal.sign(j) * normal.minor(j) * scale;
    // The minors' terms add up to at most the product of the rows' sizes.
    double growth = std::abs(scale);
    for (const Point<D>& row : rows_) growth *= sum_of_sizes(row);
    const double size = sum_of_sizes(found.x);
    found.error = (D * D + 4) * rounding * (growth * (1 + size * sum_of_sizes(first_)) + size);
    if (found.error < 1e-10 * size && size < infinity) return found;

    const CrossProduct<Exact, D> exact(rows_);
    const double determinant = exact.dot(first_).to_double() / pole_scale;
    for (std::size_t j = 0; j < D; ++j)
      found.x[j] = exact.sign(j) * exact.minor(j).to_double() / determinant;
    return {found.x, (D + 12) * rounding * sum_of_sizes(found.x)};
  }

  /// pole . x - 1, correct to rounding however small it is.
  double exact_height(const Point<D>& pole) const {
    const CrossProduct<Exact, D> exact(rows_);
    return exact.dot(from_first(pole)).to_double() / exact.dot(first_).to_double();
  }

 private:
  using Exact = WideInteger<54 * D + 17>;

  Point<D> from_first(Point<D> pole) const {
    for (std::size_t j = 0; j < D; ++j) pole[j] -= first_[j];
    return pole;
  }

  Point<D> first_;
  std::array<Point<D>, D - 1> rows_;
};

}  // namespace contourx::detail

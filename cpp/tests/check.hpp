// A test runner small enough to need nothing installed, on any target.
#pragma once

#include <cmath>
#include <contourx/contourx.hpp>
#include <random>
#include <string>
#include <vector>

namespace cx = contourx;

struct Test {
  Test(const char* test_name, void (*test_body)()) : name(test_name), body(test_body) {
    all().push_back(this);
  }
  static std::vector<const Test*>& all() {
    static std::vector<const Test*> tests;
    return tests;
  }
  const char* name;
  void (*body)();
};

#define TEST(name)                            \
  static void name();                         \
  static const Test name##_test(#name, name); \
  static void name()

#define CHECK(...)    \
  if (!(__VA_ARGS__)) \
  throw std::logic_error(std::string(__FILE__ ":") + std::to_string(__LINE__) + ": " #__VA_ARGS__)

inline bool near(double a, double b, double tolerance) { return std::abs(a - b) <= tolerance; }

/// Whether the call throws an InputError whose message has these words.
template <class Call>
bool refuses(const char* words, Call call) {
  try {
    call();
  } catch (const cx::InputError& error) {
    return std::string(error.what()).find(words) != std::string::npos;
  }
  return false;
}

/// Serially correlated columns. A positive `rounding` makes many ties.
inline cx::Matrix weather(std::size_t rows, std::size_t cols, double rounding = 0) {
  std::mt19937_64 random(rows + cols);
  std::normal_distribution<double> normal;
  cx::Matrix values(rows, cols);
  for (std::size_t j = 0; j < cols; ++j) {
    double x = 0;
    for (std::size_t i = 0; i < rows; ++i) {
      x = 0.9 * x + normal(random);
      values(i, j) = rounding > 0 ? std::round(x / rounding) * rounding : x;
    }
  }
  return values;
}

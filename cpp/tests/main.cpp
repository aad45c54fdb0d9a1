#include <iostream>

#include "check.hpp"

int main() {
  try {
    const std::string path = cx::build_info().simd;
    std::cout << "vector path: " << path << '\n';
  } catch (const cx::InputError& error) {
    std::cout << error.what() << '\n';
    return 77;
  }
  std::size_t failed = 0;
  for (const Test* test : Test::all()) {
    try {
      test->body();
    } catch (const std::exception& error) {
      std::cout << "FAILED " << test->name << ": " << error.what() << '\n';
      ++failed;
    }
  }
  std::cout << Test::all().size() - failed << " passed, " << failed << " failed\n";
  return failed != 0;
}

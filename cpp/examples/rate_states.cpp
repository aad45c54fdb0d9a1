// Checks states against a contour that Python exported, and prints their return periods.
//   rate_states contour.txt < states.txt
#include <contourx/contourx.hpp>
#include <cstdio>
#include <cstdlib>
#include <iostream>

int main(int argc, char** argv) {
  try {
    const auto contour = contourx::ExportedContour::read(argc == 2 ? argv[1] : "contour.txt");
    std::vector<double> state;
    for (std::string word; std::cin >> word;) {
      state.push_back(std::atof(word.c_str()));
      if (state.size() < contour.names().size()) continue;
      std::printf("%d %.12g\n", contour.contains(state), contour.return_period_of(state));
      state.clear();
    }
  } catch (const contourx::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}

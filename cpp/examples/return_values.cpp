// Prints each direction's 1-, 5- and 50-year return value for an hourly record.
// The record comes on standard input, as so many numbers a row:  return_values 4 < record.txt
#include <contourx/contourx.hpp>
#include <cstdio>
#include <cstdlib>
#include <iostream>

int main(int argc, char** argv) {
  const std::size_t columns = argc == 2 ? std::strtoul(argv[1], nullptr, 10) : 0;
  std::vector<double> values;
  for (double value; columns > 0 && std::cin >> value;) values.push_back(value);
  if (columns == 0 || !std::cin.eof() || values.size() % columns != 0) {
    std::cerr << "usage: return_values COLUMNS < whole rows of numbers\n";
    return 2;
  }

  try {
    contourx::Record record;
    record.values =
        contourx::MatrixView::row_major(values.data(), values.size() / columns, columns);
    record.time_step = 1;
    const auto fit = contourx::DirectIform::fit(record);
    const auto one = fit.return_values(1), five = fit.return_values(5),
               fifty = fit.return_values(50);
    for (std::size_t i = 0; i < one.size(); ++i)
      std::printf("%.17g %.17g %.17g\n", one[i], five[i], fifty[i]);
  } catch (const contourx::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}

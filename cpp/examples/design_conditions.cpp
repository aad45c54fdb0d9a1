// From an hourly record of wind speed and Hs to the 50-year Hs at some winds, with a band.
//   design_conditions < record.txt
#include <contourx/contourx.hpp>
#include <cstdio>
#include <iostream>

int main() {
  std::vector<double> values;
  for (double value; std::cin >> value;) values.push_back(value);
  try {
    contourx::Record record{contourx::MatrixView::row_major(values.data(), values.size() / 2, 2)};
    record.names = {"U10", "Hs"};
    record.columns = {{contourx::Quantity::wind_speed}, {contourx::Quantity::wave_height}};
    contourx::DirectIformOptions options;
    options.tail = contourx::TailModel::predictive;
    const contourx::ContourModel model(record, {{contourx::Formula::sqrt, 1}}, options);
    for (const contourx::Doubt& doubt : model.doubts(50))
      std::cerr << contourx::name_of(doubt.kind) << ": " << doubt.message << '\n';

    const auto bootstrap = model.bootstrap();
    const contourx::Contour contour = model.contour(50), inner = model.contour(50, bootstrap, 0.05),
                            outer = model.contour(50, bootstrap, 0.95);
    for (const double wind : {5.0, 10.0, 15.0}) {
      const contourx::Fixed at{{0, wind}};
      std::printf("%g %.12g %.12g %.12g\n", wind, contour.upper(1, at), inner.upper(1, at),
                  outer.upper(1, at));
    }
  } catch (const contourx::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}

// Fits a record through the public headers alone, and prints a contour with its kinds of doubt.
//   judge <method> <file of hourly rows of doubles> <start in seconds> <column names...>
#include <contourx/contourx.hpp>
#include <fstream>
#include <iostream>
#include <map>

namespace cx = contourx;

namespace {

void print(const char* label, const std::vector<double>& values) {
  std::cout << label;
  for (const double value : values) std::cout << ' ' << value;
  std::cout << std::endl;
}

// A seed means other numbers in C++, so each draw is asked of the test's NumPy generator.
class BorrowedRandom : public cx::Random {
 public:
  std::vector<double> uniform(std::size_t n) override { return ask<double>("random", n); }
  std::vector<double> normal(std::size_t n) override { return ask<double>("standard_normal", n); }
  std::vector<double> exponential(std::size_t n) override {
    return ask<double>("standard_exponential", n);
  }
  std::vector<double> laplace(std::size_t n) override { return ask<double>("laplace", n); }
  std::vector<std::size_t> integers(std::size_t below, std::size_t n) override {
    return ask<std::size_t>("integers", n, {static_cast<double>(below)});
  }
  std::vector<std::size_t> permutation(std::size_t n) override {
    return ask<std::size_t>("permutation", n);
  }
  std::size_t poisson(double mean) override { return ask<std::size_t>("poisson", 1, {mean})[0]; }
  cx::Matrix correlated(const cx::Matrix& covariance, std::size_t n) override {
    cx::Matrix rows(n, covariance.rows);
    rows.values = ask<double>("correlated", rows.values.size(), covariance.values);
    return rows;
  }

 private:
  template <class T>
  std::vector<T> ask(const char* name, std::size_t n, const std::vector<double>& given = {}) {
    std::cout << "draw " << name << ' ' << n;
    print("", given);
    std::vector<T> values(n);
    std::cin.read(reinterpret_cast<char*>(values.data()),
                  static_cast<std::streamsize>(n * sizeof(T)));
    return values;
  }
};

void report(const cx::Matrix& vertices, const std::vector<cx::Doubt>& doubts) {
  print("vertices", vertices.values);
  std::cout << "doubts";
  for (const cx::Doubt& doubt : doubts) std::cout << ' ' << cx::name_of(doubt.kind);
  std::cout << std::endl;
}

void judge(const std::string& method, const cx::Record& record) {
  if (method == "direct-iform") {
    const cx::ContourModel model(record);
    report(model.contour(50).vertices(), model.doubts(50));
  } else if (method == "predictive") {
    cx::DirectIformOptions options;
    options.tail = cx::TailModel::predictive;
    const std::size_t hs = cx::Series(record).variables().main();
    const cx::ContourModel model(record, {{cx::Formula::sqrt, hs}}, options);
    report(model.contour(50).vertices(), model.doubts(50));
  } else if (method == "spar") {
    const cx::SparModel model(record);
    report(model.contour(50), model.doubts(50));
  } else if (method == "highest-density") {
    const cx::SparModel model(record);
    const double alpha = cx::exceedance_probability(50, record.time_step);
    const cx::ModelContour found = cx::highest_density(model, alpha);
    std::vector<cx::Doubt> doubts =
        cx::failures(model.evidence().review(cx::MatrixView(found.boundary.vertices), {50, alpha}));
    doubts.insert(doubts.end(), model.fit_doubts().begin(), model.fit_doubts().end());
    doubts.insert(doubts.end(), found.doubts.begin(), found.doubts.end());
    report(found.boundary.vertices, doubts);
  } else {
    BorrowedRandom random;
    const cx::StormSimulator storms = cx::StormSimulator::fit_with(record, {}, random);
    print("blocks", {static_cast<double>(storms.storms().starts.size())});
    print("restart", {});
    const cx::ModelContour found = storms.contour(5, random, 200);
    report(found.boundary.vertices, found.doubts);
  }
}

}  // namespace

int main(int count, char** arguments) {
  const std::map<std::string, cx::Quantity> quantities{{"U10", cx::Quantity::wind_speed},
                                                       {"Hs", cx::Quantity::wave_height},
                                                       {"Tm", cx::Quantity::wave_period}};
  std::ifstream file(arguments[2], std::ios::binary);
  std::vector<double> values;
  for (double value; file.read(reinterpret_cast<char*>(&value), sizeof value);)
    values.push_back(value);

  const std::vector<std::string> names(arguments + 4, arguments + count);
  cx::Record record{
      cx::MatrixView::row_major(values.data(), values.size() / names.size(), names.size())};
  record.names = names;
  record.start = std::stod(arguments[3]);
  for (const std::string& name : names) record.columns.push_back({quantities.at(name)});
  std::cout.precision(17);
  try {
    judge(arguments[1], record);
  } catch (const cx::InputError& error) {
    std::cout << "refused " << error.what() << std::endl;
  }
}

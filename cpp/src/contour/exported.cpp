#include <algorithm>
#include <cmath>
#include <contourx/directions.hpp>
#include <contourx/exported.hpp>
#include <fstream>
#include <optional>

#include "boundary/ring_distance.hpp"
#include "contour/flat.hpp"
#include "contour/turns.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;

class Words {
 public:
  explicit Words(std::istream& text) : text_(text) { text.imbue(std::locale::classic()); }

  template <class T>
  T next(const char* what) {
    T value{};
    require(static_cast<bool>(text_ >> value),
            "the exported contour is damaged or cut short at its ", what, ". Export it again.");
    return value;
  }
  std::string word() { return next<std::string>("end"); }
  void expect(const char* word) {
    require(next<std::string>(word) == word,
            "the file is no exported contour, or is damaged: it lacks '", word,
            "'. Write it with contourx.export.");
  }
  std::size_t count(const char* word) {
    expect(word);
    return next<std::size_t>(word);
  }
  std::string line() {
    std::string rest;
    std::getline(text_ >> std::ws, rest);
    return rest.substr(0, rest.find_last_not_of("\r ") + 1);
  }
  // It grows as it is read, so a damaged count takes no memory.
  Matrix table(std::size_t rows, std::size_t cols, const char* what) {
    Matrix values(0, cols);
    for (; values.rows < rows; ++values.rows)
      for (std::size_t j = 0; j < cols; ++j) values.values.push_back(next<double>(what));
    return values;
  }

 private:
  std::istream& text_;
};

MatrixView first_columns(const Matrix& table, std::size_t from, std::size_t count) {
  return {table.values.data() + from, table.rows, count, static_cast<std::ptrdiff_t>(table.cols),
          1};
}

template <class Enum>
std::optional<Enum> named(const std::string& name, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k)
    if (name == name_of(static_cast<Enum>(k))) return static_cast<Enum>(k);
  return std::nullopt;
}

Doubt read_doubt(Words& words) {
  const auto kind = named<Doubt::Kind>(words.word(), doubt_kinds);
  require(kind.has_value(), "the exported contour has an unknown kind of doubt. Upgrade contourx.");
  Doubt doubt{*kind, words.next<std::size_t>("doubts"), words.next<double>("doubts"), words.line()};
  doubt.finding = doubt.message;
  return doubt;
}

SpaceBlock read_block(Words& words) {
  const auto formula =
      named<Formula>(words.word(), static_cast<std::size_t>(Formula::wind_curve) + 1);
  require(formula.has_value(), "the exported contour has an unknown space. Upgrade contourx.");
  SpaceBlock block{*formula,
                   words.next<std::size_t>("space"),
                   words.next<std::size_t>("space"),
                   words.next<double>("space"),
                   words.next<double>("space"),
                   words.next<bool>("space")};
  if (block.formula != Formula::wind_curve) return block;
  const std::size_t knots = words.count("knots");
  block.curve = {words.next<double>("space"), words.table(1, knots, "space").values,
                 words.table(1, knots, "space").values};
  return block;
}

}  // namespace

ExportedContour ExportedContour::read(const std::string& path) {
  std::ifstream file(path);
  require(file.is_open(), path, " cannot be opened. Check the path.");
  return ExportedContour(file);
}

ExportedContour::ExportedContour(std::istream& text) {
  const detail::UsualArithmetic usual;
  Words words(text);
  const std::size_t version = words.count("contourx-export");
  require(version == 1 || version == 2, "the exported contour has format ", version,
          ", and this contourx reads up to 2. Upgrade contourx.");
  const std::size_t d = words.count("variables");
  require(d >= 1 && d <= max_dimensions, "the exported contour has ", d,
          " variables. Export it again.");
  while (names_.size() < d) names_.push_back(words.line());
  units_.resize(d);
  if (version >= 2) {
    words.expect("units");
    for (std::string& unit : units_)
      if (unit = words.line(); unit == "-") unit.clear();
    for (std::size_t k = words.count("turns"); k > 0; --k)
      turns_.push_back({words.next<std::size_t>("turns"), words.next<double>("turns"),
                        words.next<double>("turns")});
    detail::check(turns_, d);
    for (std::size_t k = words.count("doubts"); k > 0; --k) doubts_.push_back(read_doubt(words));
  }
  std::vector<SpaceBlock> blocks;
  for (std::size_t k = words.count("blocks"); k > 0; --k) blocks.push_back(read_block(words));
  space_ = Space(d, blocks);
  words.expect("center");
  tails_.center = words.table(1, d, "center").values;
  words.expect("spread");
  tails_.spread = words.table(1, d, "spread").values;
  for (std::size_t k = words.count("contours"); k > 0; --k) {
    words.expect("years");
    Outline outline{words.next<double>("return period"), {}, {}};
    const std::string form = words.word();
    require(form == "planes" || (form == "edges" && d == 2), "the exported contour is damaged at '",
            form, "'. Export it again.");
    const Matrix rows =
        words.table(words.next<std::size_t>("size"), form == "planes" ? d + 1 : 4, "contour");
    require(rows.rows > 0, "the exported contour is empty. Export it again.");
    if (form == "planes")
      outline.body = Polytope(first_columns(rows, 0, d), detail::column_of(rows, d), tails_.center,
                              tails_.spread);
    else
      outline.edges = rows;
    outlines_.push_back(outline);
  }
  require(!outlines_.empty(), "the file holds no contour. Export it again.");
  const std::size_t directions = words.count("tails"), knots = words.count("knots");
  require(knots == 0 || knots == curve_knots, "the exported tails have ", knots,
          " knots. Export them again.");
  words.expect("years");
  tails_.years = words.next<double>("years");
  words.expect("block");
  tails_.block_years = words.next<double>("block");
  const Matrix rows = words.table(directions, d + 4 + knots, "tails");
  words.expect("end");
  if (directions == 0) return;
  tails_.directions = Matrix(first_columns(rows, 0, d));
  if (knots) tails_.curves = Matrix(first_columns(rows, d + 4, knots));
  for (std::size_t i = 0; i < directions; ++i) {
    require(rows(i, d) >= 1 && rows(i, d) < 1e15 && rows(i, d + 2) > 0,
            "an exported tail is damaged. Export it again.");
    tails_.tails.push_back({0,
                            static_cast<std::size_t>(rows(i, d)),
                            rows(i, d + 1),
                            {rows(i, d + 2), rows(i, d + 3)}});
  }
}

std::optional<Contour> ExportedContour::convex() const {
  if (!outlines_.front().body) return std::nullopt;
  return Contour(*outlines_.front().body, space_, turns_);
}

void ExportedContour::check(Span<double> state) const {
  require(state.size() == names_.size(), "a state has ", state.size(),
          " values, but the contour has ", names_.size(), " variables.");
}

double ExportedContour::excess(const Outline& outline, const double* working) const {
  if (outline.body) return outline.body->excess(Span<double>(working, names_.size()));
  double point[2];
  for (std::size_t j = 0; j < 2; ++j) point[j] = (working[j] - tails_.center[j]) / tails_.spread[j];
  if (!std::isfinite(point[0] + point[1])) return std::abs(point[0]) + std::abs(point[1]);
  return detail::ring_distance(outline.edges, MatrixView::row_major(point, 1, 2), {1, {}})[0];
}

bool ExportedContour::contains(Span<double> state) const {
  const detail::UsualArithmetic usual;
  check(state);
  const Outline& outline = outlines_.front();
  return detail::holds_on_turn(state, turns_, [&](double* tried) {
    space_.forward(tried);
    return outline.body ? outline.body->contains(Span<double>(tried, state.size()))
                        : excess(outline, tried) <= detail::on_boundary;
  });
}

double ExportedContour::return_period_of(Span<double> state) const {
  const detail::UsualArithmetic usual;
  double working[max_dimensions];
  check(state);
  detail::put_on_turn(state, turns_, working);
  space_.forward(working);
  if (!tails_.tails.empty()) return tails_.return_period_of_state({working, state.size()});
  require(outlines_.size() > 2,
          "this file holds one contour, which rates no state. Export its fit instead.");
  // After the first come nested contours. Between two, the period's logarithm follows the distance.
  double outside = excess(outlines_[1], working);
  if (!(outside > 0)) return std::isnan(outside) ? outside : 0;
  for (std::size_t k = 2; k < outlines_.size(); ++k) {
    const double next = excess(outlines_[k], working), period = outlines_[k - 1].return_period;
    if (next <= 0)
      return period * std::pow(outlines_[k].return_period / period, outside / (outside - next));
    outside = next;
  }
  return detail::infinity;
}

}  // namespace contourx

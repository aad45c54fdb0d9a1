#include <algorithm>
#include <cmath>
#include <contourx/contour_model.hpp>

#include "contour/turns.hpp"
#include "direct_iform/record_summary.hpp"
#include "record/series_data.hpp"
#include "record/wording.hpp"
#include "support/floating_point.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

constexpr double beyond_the_fold = -1e-9;

std::optional<DirectIform> without_fold(const DirectIform& fit, const Space& space) {
  const std::optional<std::size_t> axis = space.transverse();
  if (!axis) return std::nullopt;
  DirectIform rest{Matrix(0, fit.directions.cols),
                   {},
                   fit.center,
                   fit.spread,
                   fit.years,
                   Matrix(0, fit.curves.cols),
                   fit.block_years};
  for (const Population& other : fit.others)
    rest.others.push_back({other.label, {}, {}, rest.curves});
  for (std::size_t i = 0; i < fit.tails.size(); ++i) {
    if (fit.directions(i, *axis) < 0) continue;
    for (std::size_t p = 0; p < fit.others.size(); ++p) {
      rest.others[p].tails.push_back(fit.others[p].tails[i]);
      rest.others[p].lowest.push_back(fit.others[p].lowest[i]);
      if (fit.curves.rows) detail::add_row(rest.others[p].curves, fit.others[p].curves.row(i));
    }
    rest.tails.push_back(fit.tails[i]);
    detail::add_row(rest.directions, fit.directions.row(i));
    if (fit.curves.rows) detail::add_row(rest.curves, fit.curves.row(i));
  }
  if (rest.tails.empty()) return std::nullopt;
  return rest;
}

ContourModel with_blocks(const Series& series, const std::vector<SpaceBlock>& blocks,
                         const DirectIformOptions& options, const Execution& execution) {
  return ContourModel::in_space(series, Space::adapted_to(series, blocks), options, execution);
}

}  // namespace

struct ContourModel::Parts {
  const Series& series;
  const Space& space;
  const Series& working;
  const DirectIformOptions& options;
  DirectIform fit;
};

struct ContourModel::TailCheck : detail::Lazy<std::optional<Check>> {};

ContourModel::ContourModel(Parts parts)
    : space_(parts.space),
      working_(parts.working),
      options_(parts.options),
      fit_(std::move(parts.fit)),
      unfolded_(without_fold(fit_, space_)),
      evidence_(parts.series, space_, working_, fit_.years, options_.separation),
      tail_check_(std::make_shared<TailCheck>()) {
  const detail::UsualArithmetic usual;
  options_.directions = {};
  for (std::size_t j = 0; j < space_.dimensions(); ++j)
    if (const double turn = series().variables()[j].turn(); turn > 0 && !space_.block_of(j).polar())
      turns_.push_back(detail::turn_of(j, turn, series().least(j), series().largest(j)));
  if (!options_.find_doubts) return;
  fit_doubts_ = space_doubts(series(), space_, working_);
  detail::append(fit_doubts_, fit_.doubts);
  fit_.doubts = record_doubts(series());
  detail::append(fit_.doubts, fit_doubts_);
}

ContourModel::ContourModel(const Record& record, const std::vector<SpaceBlock>& blocks,
                           const DirectIformOptions& options, const Execution& execution)
    : ContourModel(with_blocks(record, blocks, options, execution)) {}

ContourModel ContourModel::in_space(const Series& series, const Space& space,
                                    const DirectIformOptions& options, const Execution& execution) {
  const Series working = space.working_series(series, detail::quietly(execution));
  return ContourModel(Parts{series, space, working, options,
                            detail::fit_tails(working.record(), options, execution)});
}

ContourModel ContourModel::restored(const Series& series, const Space& space,
                                    const DirectIformOptions& options, DirectIform fit) {
  detail::check_shape(fit);
  detail::require(fit.center.size() == space.dimensions(),
                  "the fit and the space have different variables.");
  detail::require(fit.others.empty() || !series.record().populations.empty(),
                  "the fit has populations, but the record has no labels.");
  fit.doubts.clear();
  return ContourModel(Parts{series, space, space.working_series(series), options, std::move(fit)});
}

Polytope ContourModel::within_floors(const Polytope& body) const {
  Planes floors;
  for (std::size_t j = 0; j < space_.dimensions() && options_.tail == TailModel::predictive; ++j) {
    if (!(series().variables()[j].never_negative() && space_.is_linear(j) &&
          series().least(j) >= 0))
      continue;
    std::vector<double> downwards(space_.dimensions());
    downwards[j] = -1;
    floors.add(downwards, 0);
  }
  return cut(body, floors);
}

Contour ContourModel::contour(double return_period) const {
  return Contour::enclosing(within_floors(fit_.contour(return_period)), space_, turns_);
}

Contour ContourModel::contour(double return_period, const DirectIformBootstrap& bootstrap,
                              double quantile) const {
  return Contour::enclosing(within_floors(bootstrap.contour(return_period, quantile)), space_,
                            turns_);
}

Polytope ContourModel::raised_to(const Polytope& body, std::size_t column, double value) const {
  const detail::UsualArithmetic usual;
  const Contour contour = Contour::enclosing(body, space_);
  const bool rises = space_.block_of(column).size() == 1 && !space_.is_custom(column);
  Matrix upwards(1, space_.dimensions());
  upwards(0, column) = 1;
  std::vector<double> state =
      rises ? space_.inverse(contour.body().farthest(upwards, {1, {}})).values
            : contour.worst_state([&](const double* x) { return x[column]; }, {1, {}});
  if (!(state[column] < value && state[column] > 0)) return body;
  const Variables& variables = series().variables();
  for (std::size_t j = 0; j < state.size(); ++j)
    if (variables[j].quantity == Quantity::wave_period &&
        variables[column].is(Quantity::wave_height))
      state[j] *= std::sqrt(value / state[column]);
  state[column] = value;
  space_.forward(state.data());
  for (std::size_t j = 0; j < state.size(); ++j)
    state[j] = (state[j] - body.center()[j]) / body.spread()[j];
  std::vector<double> offsets = body.offsets();
  for (std::size_t i = 0; i < offsets.size(); ++i)
    offsets[i] =
        std::max(offsets[i], detail::dot(body.normals().row(i).data(), state.data(), state.size()));
  return {body.normals(), offsets, body.center(), body.spread()};
}

std::vector<Check> ContourModel::review(const Outline& contour, const Promise& promise,
                                        const Execution& execution) const {
  const detail::UsualArithmetic usual;
  std::vector<Check> checks = evidence_.review(contour, promise, execution);
  // A rare population's storms are meant to lie far beyond the others' tail.
  if (!fit_.others.empty())
    checks.erase(std::remove_if(checks.begin(), checks.end(),
                                [](const Check& check) { return check.name == "farthest storm"; }),
                 checks.end());
  if (promise.quantile || options_.tail == TailModel::block_maxima || !fit_.others.empty())
    return checks;
  const std::optional<Check>& tails = tail_check_->get([&] {
    std::vector<double> counts;
    for (const Tail& tail : fit_.tails) counts.push_back(static_cast<double>(tail.n_exceedances));
    const bool free = options_.tail == TailModel::predictive;
    return evidence_.fit_of_tails(static_cast<std::size_t>(detail::select_quantile(counts, 0.5)),
                                  free ? ShapeBounds{-1, detail::infinity} : options_.shape_bounds,
                                  execution);
  });
  if (tails) checks.push_back(*tails);
  return checks;
}

std::vector<Doubt> ContourModel::doubts(double return_period) const {
  std::vector<Doubt> found = fit_.doubts;
  detail::append(found, failures(review(contour(return_period), {return_period})));
  return found;
}

double ContourModel::return_period_of(Span<double> state) const {
  const detail::UsualArithmetic usual;
  detail::require(state.size() == space_.dimensions(), "a state has ", state.size(),
                  " values, but the fit has ", space_.dimensions(), " variables.");
  double working[max_dimensions];
  detail::put_on_turn(state, turns_, working);
  space_.forward(working);
  // The planes that face a fold hold only for states beyond it.
  const bool beyond = unfolded_ && working[*space_.transverse()] < beyond_the_fold;
  return (beyond ? fit_ : rating()).return_period_of_state({working, state.size()});
}

std::vector<double> ContourModel::return_periods_of(MatrixView states,
                                                    const Execution& execution) const {
  const detail::UsualArithmetic usual;
  if (space_.is_linear() && turns_.empty()) return fit_.return_period_of(states, execution);
  detail::require(states.cols == space_.dimensions(), "states have ", states.cols,
                  " columns, but the fit has ", space_.dimensions(), " variables.");
  Matrix wrapped;
  if (!turns_.empty()) states = wrapped = Matrix(states);
  for (const Turn& turn : turns_)
    for (std::size_t i = 0; i < wrapped.rows; ++i)
      wrapped(i, turn.column) = turn.wrapped(wrapped(i, turn.column));
  std::vector<double> columns(states.rows * states.cols);
  space_.convert(states, true, columns.data(), detail::quietly(execution));
  const MatrixView working = MatrixView::column_major(columns.data(), states.rows, states.cols);
  std::vector<double> periods = rating().return_period_of(working, execution), state(states.cols);
  const std::optional<std::size_t> axis = space_.transverse();
  for (std::size_t i = 0; i < states.rows && axis; ++i) {
    if (!(working(i, *axis) < beyond_the_fold)) continue;
    detail::copy_row(working, i, state.data());
    periods[i] = fit_.return_period_of_state(state);
  }
  return periods;
}

DirectIform ContourModel::refit(DirectIformOptions options, const Execution& execution) const {
  if (options.directions.rows == 0) options.directions = fit_.directions;
  options.center = fit_.center;
  options.spread = fit_.spread;
  options.years = fit_.years;
  options.find_doubts = false;
  return DirectIform::fit(working_.record(), options, execution);
}

DirectIformBootstrap ContourModel::bootstrap(const BootstrapOptions& options,
                                             const Execution& execution) const {
  return DirectIformBootstrap::of(fit_, working_.record(), options_, options, execution);
}

}  // namespace contourx

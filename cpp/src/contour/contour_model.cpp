#include <algorithm>
#include <cmath>
#include <contourx/contour_model.hpp>
#include <contourx/directions.hpp>
#include <iterator>

#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/parallel.hpp"

namespace contourx {
namespace {

Space space_of(MatrixView states, std::vector<SpaceBlock> blocks) {
  for (SpaceBlock& block : blocks) block = block.adapted_to(states);
  return Space(states.cols, blocks);
}

// As in the contour, the directions that face a fold rate no state.
DirectIform without_fold(const DirectIform& fit, const Space& space) {
  DirectIform rest = fit;
  rest.tails.clear();
  rest.directions = Matrix(0, fit.directions.cols);
  rest.curves = Matrix(0, fit.curves.cols);
  const auto keep = [](const Matrix& from, std::size_t i, Matrix& to) {
    to.values.insert(to.values.end(), from.row(i).begin(), from.row(i).end());
    ++to.rows;
  };
  for (std::size_t i = 0; i < fit.tails.size(); ++i) {
    if (std::any_of(space.blocks().begin(), space.blocks().end(), [&](const SpaceBlock& block) {
          return block.mirrored && fit.directions(i, block.second) < 0;
        }))
      continue;
    rest.tails.push_back(fit.tails[i]);
    keep(fit.directions, i, rest.directions);
    if (fit.curves.rows) keep(fit.curves, i, rest.curves);
  }
  return rest.tails.empty() ? fit : rest;
}

}  // namespace

ContourModel::ContourModel(const Record& record, const std::vector<SpaceBlock>& blocks,
                           const DirectIformOptions& options, const Execution& execution)
    : space_(space_of(record.values, blocks)),
      working_(space_.forward(record.values, detail::quietly(execution))),
      time_step_(record.time_step),
      slots_(record.slots.begin(), record.slots.end()),
      names_(record.names),
      options_(options) {
  const detail::UsualArithmetic usual;
  for (std::size_t i = 0; i < working_.rows && !blocks.empty(); ++i) {
    double before = 0, after = 0;
    for (std::size_t j = 0; j < working_.cols; ++j) {
      before += std::abs(record.values(i, j));
      after += std::abs(working_(i, j));
    }
    detail::require(std::isnan(before) || !std::isnan(after), "row ", i,
                    " has no value in this space. Set it to NaN.");
  }
  fit_ = DirectIform::fit(working_record(), options_, execution);
  if (options.find_doubts && !blocks.empty()) {
    // A fill value shows only in the physical variables.
    std::vector<Doubt> doubts = doubts_of(record.values, record.names);
    std::copy_if(fit_.doubts.begin(), fit_.doubts.end(), std::back_inserter(doubts),
                 [](const Doubt& doubt) { return doubt.kind == Doubt::Kind::capped; });
    fit_.doubts = doubts;
  }
  options_.directions = {};
  rating_ = without_fold(fit_, space_);
}

Contour ContourModel::contour(double return_period) const {
  return Contour::enclosing(fit_.contour(return_period), space_);
}

double ContourModel::return_period_of(Span<double> state) const {
  detail::require(state.size() == space_.dimensions(), "a state has ", state.size(),
                  " values, but the fit has ", space_.dimensions(), " variables.");
  double working[max_dimensions];
  std::copy(state.begin(), state.end(), working);
  space_.forward(working);
  return rating_.return_period_of_state({working, state.size()});
}

DirectIformBootstrap ContourModel::bootstrap(const BootstrapOptions& options,
                                             const Execution& execution) const {
  return DirectIformBootstrap::of(fit_, working_record(), options_, options, execution);
}

Contour ContourModel::contour(double return_period, const DirectIformBootstrap& bootstrap,
                              double quantile) const {
  return Contour::enclosing(bootstrap.contour(return_period, quantile), space_);
}

}  // namespace contourx

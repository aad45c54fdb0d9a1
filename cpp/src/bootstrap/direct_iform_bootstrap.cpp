#include <algorithm>
#include <cmath>
#include <contourx/bootstrap.hpp>

#include "bootstrap/replicate.hpp"
#include "bootstrap/steady_tail.hpp"
#include "bootstrap/weighted_peaks.hpp"
#include "direct_iform/populations.hpp"
#include "direct_iform/record_summary.hpp"
#include "direct_iform/threshold.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::require;
using Draws = std::vector<std::vector<std::size_t>>;

// Populations are numbered with the largest first.
const Tail& tail_of(const DirectIform& fit, std::size_t population, std::size_t direction) {
  return (population ? fit.others[population - 1].tails : fit.tails)[direction];
}

SteadyTail steady_of(const Tail& tail, const DirectIform& fit) {
  const double rate = fit.block_years > 0 ? 1 / fit.block_years
                                          : static_cast<double>(tail.n_exceedances) / fit.years;
  return steady_tail(tail.threshold, rate, tail.gp.scale, tail.gp.shape);
}

std::size_t column_of(const DirectIform& fit, std::size_t population, std::size_t part,
                      std::size_t direction) {
  return (4 * population + part) * fit.tails.size() + direction;
}

void put_error(Matrix& errors, std::size_t replicate, std::size_t population, std::size_t direction,
               const Tail& tail, const DirectIform& original) {
  const SteadyTail again = steady_of(tail, original),
                   usual = steady_of(tail_of(original, population, direction), original);
  for (std::size_t part = 0; part < 4; ++part)
    errors(replicate, column_of(original, population, part, direction)) = again[part] - usual[part];
}

// The prior must not narrow the band, or a very light or heavy tail would lie outside it. So on the
// side where the likelihood fit lies, the errors are taken from that fit.
void span_both(Matrix& errors, const DirectIform& predictive, const DirectIform& likelihood) {
  for (std::size_t p = 0; p <= predictive.others.size(); ++p)
    for (std::size_t i = 0; i < predictive.tails.size(); ++i) {
      if (tail_of(predictive, p, i).n_exceedances == 0) continue;
      const SteadyTail mean = steady_of(tail_of(predictive, p, i), predictive),
                       best = steady_of(tail_of(likelihood, p, i), likelihood);
      for (std::size_t r = 0; r < errors.rows; ++r)
        if (errors(r, column_of(predictive, p, 3, i)) * (mean[3] - best[3]) > 0)
          for (std::size_t part = 0; part < 4; ++part)
            errors(r, column_of(predictive, p, part, i)) += mean[part] - best[part];
    }
}

void refit_each(Matrix& errors, const DirectIform& original, const Series& valid,
                const Record& record, const DirectIformOptions& options,
                const BlockBootstrap& blocks, const Draws& draws, const Execution& execution) {
  const std::size_t n = valid.size();
  detail::parallel_for(draws.size(), execution, [&](std::size_t r, unsigned) {
    const BlockBootstrap::Resample again = blocks.resample(draws[r]);
    std::vector<double> values(n * valid.variables().size());
    for (std::size_t j = 0; j < valid.variables().size(); ++j)
      for (std::size_t i = 0; i < n; ++i)
        values[j * n + i] = valid.column(j)[static_cast<std::size_t>(again.rows[i])];
    detail::as_replicate(r, [&] {
      const DirectIform fit =
          DirectIform::fit({MatrixView::column_major(values.data(), n, valid.variables().size()),
                            record.time_step, again.slots, record.names},
                           options, {1, {}});
      for (std::size_t i = 0; i < fit.tails.size(); ++i)
        put_error(errors, r, 0, i, fit.tails[i], original);
    });
  });
}

void weigh_each(Matrix& errors, const DirectIform& original, const Series& valid,
                const DirectIformOptions& options, const BlockBootstrap& blocks, const Draws& draws,
                const Execution& execution) {
  const detail::PackedRecord packed(valid.record(), options, execution);
  const detail::Populations populations(valid.record(), packed);
  constexpr std::size_t group = detail::Coverage::most_replicates;
  for (std::size_t first = 0; first < draws.size(); first += group) {
    const detail::Coverage coverage(packed, blocks,
                                    {&draws[first], std::min(group, draws.size() - first)});
    const auto fit_other = [&](detail::WeightedPeaks peaks, std::size_t p, std::size_t i) {
      for (std::size_t r = 0; r < coverage.replicates(); ++r) {
        Tail tail;
        const std::vector<double> excesses =
            detail::rare_excesses(peaks.highest(r, peaks.count(r)), options.exceedance, tail);
        // A resample with hardly any such storms still tells of their rate.
        if (excesses.size() >= 3) {
          tail.gp = fit_gp(excesses, options.shape_bounds);
        } else {
          tail = tail_of(original, p, i);
          tail.n_exceedances = 2;
        }
        put_error(errors, first + r, p, i, tail, original);
      }
    };
    const auto fit_direction = [&](detail::PeakFinder& finder, std::size_t list, std::size_t i) {
      detail::Peaks all = finder.take(list);
      for (std::size_t p = 1; p <= original.others.size(); ++p) {
        if (tail_of(original, p, i).n_exceedances == 0) continue;
        const auto apart = populations.move_to_end(all, original.others[p - 1].label);
        fit_other({{apart, all.cend()}, coverage}, p, i);
        all.erase(apart, all.cend());
      }
      detail::WeightedPeaks peaks(std::move(all), coverage);
      for (std::size_t r = 0; r < coverage.replicates(); ++r)
        detail::as_replicate(first + r, [&] {
          const auto highest = [&](std::size_t wanted) { return peaks.highest(r, wanted); };
          Tail tail;
          tail.gp = fit_gp(detail::excesses_in(original.directions.row(i), peaks.count(r), highest,
                                               options.exceedance, original.years, tail),
                           options.shape_bounds);
          put_error(errors, first + r, 0, i, tail, original);
        });
    };
    detail::scan_directions(packed, original.directions, 1, execution, fit_direction);
  }
}

// A replicate's tail: the fit's own, less the replicate's error.
detail::Exceedances corrected(const DirectIformBootstrap& again, std::size_t replicate,
                              std::size_t population, std::size_t direction) {
  const DirectIform& fit = again.fit;
  const Tail& tail = tail_of(fit, population, direction);
  ShapeBounds shapes = relaxed(again.shape_bounds);
  // Resamples that lack one great storm err wildly, far beyond what the posterior allows.
  if (fit.curves.rows)
    shapes.upper =
        std::clamp(tail.gp.shape + 3 / std::sqrt(static_cast<double>(tail.n_exceedances)),
                   shapes.lower, shapes.upper);
  SteadyTail steady = steady_of(tail, fit);
  for (std::size_t part = 0; part < 4; ++part)
    steady[part] -= again.errors(replicate, column_of(fit, population, part, direction));
  detail::Exceedances found = detail::exceedances_of(steady, shapes);
  if (population == 0) return found;
  found.lowest += fit.others[population - 1].lowest[direction] - tail.threshold;
  found.peak_rate *= static_cast<double>(tail.n_peaks) / static_cast<double>(tail.n_exceedances);
  return found;
}

}  // namespace

Draws draws_of(const BlockBootstrap& blocks, const BootstrapOptions& options) {
  Draws draws = options.draws;
  const std::size_t replicates = draws.empty() ? options.replicates : draws.size();
  require(replicates >= 2 && replicates <= 100'000, "replicates is ", replicates,
          "; it must lie between 2 and 100,000.");
  for (Random random(options.seed); draws.size() < replicates;)
    draws.push_back(blocks.draw(random));
  return draws;
}

DirectIformBootstrap DirectIformBootstrap::restored(const DirectIform& fit,
                                                    const DirectIformOptions& options,
                                                    Matrix errors) {
  const bool predictive = fit.curves.rows > 0;
  return {fit, predictive ? ShapeBounds{} : options.shape_bounds,
          predictive ? options.smoothing : 0, std::move(errors)};
}

DirectIformBootstrap DirectIformBootstrap::of(const DirectIform& fit, const Record& record,
                                              const DirectIformOptions& options,
                                              const BootstrapOptions& bootstrap,
                                              const Execution& execution) {
  const detail::UsualArithmetic usual;
  detail::check_shape(fit);
  const bool predictive = fit.curves.rows > 0;
  DirectIformBootstrap found = restored(fit, options, {});
  DirectIformOptions plain = options;
  plain.directions = fit.directions;
  plain.center = fit.center;
  plain.spread = fit.spread;
  plain.years = fit.years;
  plain.shape_bounds = relaxed(found.shape_bounds);
  plain.measure_misfit = plain.find_doubts = false;
  if (predictive) plain.tail = TailModel::likelihood;
  const DirectIform original = DirectIform::fit(record, plain, detail::quietly(execution));

  const Series valid(record);
  const BlockBootstrap blocks(valid.slots(), record.time_step, bootstrap.block);
  const Draws draws = draws_of(blocks, bootstrap);
  require(original.others.size() == fit.others.size(),
          "the record's populations are not the fit's.");
  found.errors = Matrix(draws.size(), column_of(fit, fit.others.size() + 1, 0, 0));
  if (plain.tail == TailModel::block_maxima)
    refit_each(found.errors, original, valid, record, plain, blocks, draws, execution);
  else
    weigh_each(found.errors, original, valid, plain, blocks, draws, execution);
  if (predictive) span_both(found.errors, fit, original);
  return found;
}

Matrix DirectIformBootstrap::return_values(double return_period, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::size_t m = fit.return_values(return_period).size();
  require(errors.cols == column_of(fit, fit.others.size() + 1, 0, 0) && errors.rows > 0,
          "the bootstrap's errors do not match its fit.");
  Matrix levels(errors.rows, m), excesses(m, errors.rows);
  detail::parallel_ranges(m, 64, execution, [&](std::size_t begin, std::size_t end) {
    std::vector<detail::Exceedances> tails;
    for (std::size_t i = begin; i < end; ++i)
      for (std::size_t r = 0; r < errors.rows; ++r) {
        tails.clear();
        for (std::size_t p = 0; p <= fit.others.size(); ++p)
          if (tail_of(fit, p, i).n_exceedances > 0) tails.push_back(corrected(*this, r, p, i));
        levels(r, i) = detail::level_at(tails, return_period);
        excesses(i, r) = levels(r, i) - tails[0].threshold;
      }
  });
  if (smoothing == 0) return levels;
  const Matrix smooth = smooth_over_directions(fit.directions, excesses, smoothing, execution);
  for (std::size_t r = 0; r < errors.rows; ++r)
    for (std::size_t i = 0; i < m; ++i) levels(r, i) += smooth(i, r) - excesses(i, r);
  return levels;
}

std::vector<double> DirectIformBootstrap::levels_at(double return_period, double quantile,
                                                    const Execution& execution) const {
  const detail::UsualArithmetic usual;
  require(quantile > 0 && quantile < 1, "quantile is ", quantile, "; it must lie between 0 and 1.");
  std::vector<double> levels = fit.return_values(return_period);
  const Matrix replicates = return_values(return_period, execution);
  for (std::size_t i = 0; i < levels.size(); ++i) {
    const double level =
        detail::quantile(detail::sorted(detail::column_of(replicates, i)), quantile);
    const bool on_the_wrong_side =
        quantile >= 0.9 ? level < levels[i] : quantile <= 0.1 && level > levels[i];
    if (!(on_the_wrong_side && fit.curves.rows)) levels[i] = level;
  }
  return levels;
}

Polytope DirectIformBootstrap::contour(double return_period, double quantile,
                                       const Execution& execution) const {
  fit.contour(return_period);  // It refuses directions that enclose nothing.
  return {fit.directions, levels_at(return_period, quantile, execution), fit.center, fit.spread};
}

}  // namespace contourx

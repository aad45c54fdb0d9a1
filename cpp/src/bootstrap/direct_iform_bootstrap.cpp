#include <algorithm>
#include <cmath>
#include <contourx/bootstrap.hpp>

#include "bootstrap/replicate.hpp"
#include "bootstrap/spliced_peaks.hpp"
#include "direct_iform/direction_pairs.hpp"
#include "direct_iform/record_summary.hpp"
#include "direct_iform/threshold.hpp"
#include "support/floating_point.hpp"
#include "support/message.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/statistics.hpp"

namespace contourx {
namespace {

using detail::Piece;
using detail::require;
using Draws = std::vector<std::vector<std::size_t>>;

SteadyTail steady_of(const Tail& tail, double rate) {
  return steady_tail(tail.threshold, rate, tail.gp.scale, tail.gp.shape);
}

void put_error(Matrix& errors, std::size_t replicate, std::size_t direction, const SteadyTail& tail,
               const DirectIform& original) {
  const SteadyTail usual = steady_of(original.tails[direction], original.rate(direction));
  for (std::size_t part = 0; part < 4; ++part)
    errors(replicate, part * original.tails.size() + direction) = tail[part] - usual[part];
}

// The prior must not narrow the band, or a very light or heavy tail would lie outside it. So on the
// side where the likelihood fit lies, the errors are taken from that fit.
void span_both(Matrix& errors, const DirectIform& predictive, const DirectIform& likelihood) {
  const std::size_t m = predictive.tails.size();
  for (std::size_t i = 0; i < m; ++i) {
    const SteadyTail own = steady_of(predictive.tails[i], predictive.rate(i)),
                     other = steady_of(likelihood.tails[i], likelihood.rate(i));
    for (std::size_t r = 0; r < errors.rows; ++r)
      if (errors(r, 3 * m + i) * (own[3] - other[3]) > 0)
        for (std::size_t part = 0; part < 4; ++part)
          errors(r, part * m + i) += own[part] - other[part];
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
        put_error(errors, r, i, steady_of(fit.tails[i], fit.rate(i)), original);
    });
  });
}

void splice_each(Matrix& errors, const DirectIform& original, const Series& valid, double time_step,
                 std::size_t reach, const DirectIformOptions& options, const BlockBootstrap& blocks,
                 const Draws& draws, const Execution& execution) {
  const std::size_t n = valid.size();
  std::vector<std::size_t> places(n);
  for (std::size_t i = 1; i < n; ++i)
    places[i] =
        places[i - 1] +
        std::min(static_cast<std::size_t>(valid.slots()[i] - valid.slots()[i - 1]), reach + 1);
  const std::size_t length = places.back() + 1;
  std::vector<double> normalised(length * valid.variables().size(), detail::not_a_number);
  for (std::size_t j = 0; j < valid.variables().size(); ++j)
    for (std::size_t i = 0; i < n; ++i)
      normalised[j * length + places[i]] =
          (valid.column(j)[i] - original.center[j]) / original.spread[j];
  std::vector<std::vector<Piece>> pieces(draws.size());
  std::vector<std::size_t> first_numbers{0};
  std::vector<std::pair<double, detail::Join>> by_season;
  for (std::size_t r = 0; r < draws.size(); ++r) {
    Piece last{0, 0};
    for (const auto& run : blocks.runs(draws[r])) {
      const Piece own{places[run.row], places[run.row + run.count - 1] + 1};
      if (std::min(last.end - last.begin, own.end - own.begin) >= 2 * reach)
        by_season.push_back(
            {std::fmod(static_cast<double>(valid.slots()[run.row]) * time_step, hours_per_year),
             {last.end, own.begin, first_numbers[r] + pieces[r].size()}});
      pieces[r].push_back(last = own);
    }
    first_numbers.push_back(first_numbers[r] + pieces[r].size());
  }
  std::sort(by_season.begin(), by_season.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<detail::Join> joins;
  for (const auto& entry : by_season) joins.push_back(entry.second);

  const auto pairs = detail::pairs_in_batches(original.directions, 1);
  std::vector<detail::SplicedPeaks> finders(detail::worker_count(pairs.size(), execution),
                                            detail::SplicedPeaks(reach));
  const auto replicate = [&](detail::SplicedPeaks& finder, std::size_t i) {
    finder.scan(joins, first_numbers.back());
    // A replicate's threshold lies near the record's own, so few peaks need sorting.
    const Tail& own = original.tails[i];
    const double floor = own.threshold;
    std::vector<double> room;
    const double step = 0.15 * own.gp.scale / (1 - std::min(own.gp.shape, 0.0));
    for (std::size_t r = 0; r < draws.size(); ++r) {
      const Span<double> peaks = finder.peaks_of(pieces[r], first_numbers[r]);
      const auto highest = [&](std::size_t wanted) {
        room.resize(std::max(room.size(), peaks.size() + 1));
        double* const high = room.data();
        for (double level = floor - step, drop = step + 1e-6;; level -= drop, drop *= 4) {
          std::size_t count = 0;
          for (const double peak : peaks) {
            high[count] = peak;
            count += peak > level;
          }
          if (count < wanted) continue;
          return std::vector<double>(high, high + count);
        }
      };
      detail::as_replicate(r, [&] {
        Tail tail;
        tail.gp = fit_gp(detail::excesses_in(original.directions.row(i), peaks.size(), highest,
                                             options.exceedance, original.years, tail),
                         options.shape_bounds);
        put_error(errors, r, i,
                  steady_of(tail, static_cast<double>(tail.n_exceedances) / original.years),
                  original);
      });
    }
  };
  detail::parallel_for(pairs.size(), execution, [&](std::size_t k, unsigned worker) {
    detail::SplicedPeaks& finder = finders[worker];
    finder.series.resize(length);
    double* const series = finder.series.data();
    for (std::size_t begin = 0; begin < length; begin += 1024) {
      const std::size_t end = std::min(begin + 1024, length);
      std::fill(series + begin, series + end, 0.0);
      for (std::size_t j = 0; j < valid.variables().size(); ++j) {
        const double weight = original.directions(pairs[k].direction, j),
                     *const y = &normalised[j * length];
        for (std::size_t i = begin; i < end; ++i) series[i] += weight * y[i];
      }
    }
    replicate(finder, pairs[k].direction);
    if (pairs[k].opposite == detail::unpaired) return;
    for (double& value : finder.series) value = -value;
    replicate(finder, pairs[k].opposite);
  });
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
  const std::size_t replicates = draws.size();
  found.errors = Matrix(replicates, 4 * fit.tails.size());

  // Splicing pays once its one pass over each projection is shared, and its joins are few.
  const auto reach = static_cast<std::size_t>(options.separation / record.time_step + 1e-9);
  const bool long_runs = valid.size() >= 8 * reach * blocks.choices().size();
  if (plain.tail == TailModel::likelihood && reach > 0 && long_runs && replicates >= 12)
    splice_each(found.errors, original, valid, record.time_step, reach, plain, blocks, draws,
                execution);
  else
    refit_each(found.errors, original, valid, record, plain, blocks, draws, execution);
  if (predictive) span_both(found.errors, fit, original);
  return found;
}

Matrix DirectIformBootstrap::return_values(double return_period, const Execution& execution) const {
  const detail::UsualArithmetic usual;
  const std::size_t m = fit.return_values(return_period).size();
  require(errors.cols == 4 * m && errors.rows > 0, "the bootstrap's errors do not match its fit.");
  Matrix levels(errors.rows, m), excesses(m, errors.rows);
  detail::parallel_ranges(m, 64, execution, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Tail& tail = fit.tails[i];
      const SteadyTail estimate = steady_of(tail, fit.rate(i));
      ShapeBounds shapes = relaxed(shape_bounds);
      // Resamples that lack one great storm err wildly, far beyond what the posterior allows.
      if (fit.curves.rows)
        shapes.upper =
            std::clamp(tail.gp.shape + 3 / std::sqrt(static_cast<double>(tail.n_exceedances)),
                       shapes.lower, shapes.upper);
      for (std::size_t r = 0; r < errors.rows; ++r) {
        SteadyTail own = estimate;
        for (std::size_t part = 0; part < 4; ++part) own[part] -= errors(r, part * m + i);
        levels(r, i) = steady_level(own, return_period, shapes);
        excesses(i, r) = levels(r, i) - own[0];
      }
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

// Direct-IFORM in a space: from a record of physical states to reviewed contours with confidence
// bands. Python's DirectIFORM holds one of these.
#pragma once

#include <contourx/bootstrap.hpp>
#include <contourx/review.hpp>

namespace contourx {

/// Immutable, and safe to use from several threads.
class ContourModel {
 public:
  /// Copies the record. Each block needs only its formula and columns; the rest follows from the
  /// record. Throws as DirectIform::fit does, and for a state with no value in the space.
  ContourModel(const Record& record, const std::vector<SpaceBlock>& blocks = {},
               const DirectIformOptions& options = {}, const Execution& execution = {});
  /// In a space that is ready, such as one with custom blocks.
  static ContourModel in_space(const Series& series, const Space& space,
                               const DirectIformOptions& options = {},
                               const Execution& execution = {});
  /// From the tails that this series, space and options once gave.
  static ContourModel restored(const Series& series, const Space& space,
                               const DirectIformOptions& options, DirectIform fit);

  const Series& series() const { return evidence_.series(); }
  const Series& working() const { return working_; }
  const Space& space() const { return space_; }
  const DirectIformOptions& options() const { return options_; }  ///< Without the directions.
  /// In the working variables, with the doubts about the record and the fit.
  const DirectIform& fit() const { return fit_; }
  /// Those of fit().doubts that are not about the record.
  const std::vector<Doubt>& fit_doubts() const { return fit_doubts_; }
  const Evidence& evidence() const { return evidence_; }
  /// Of the directions that the space leaves as they are.
  const std::vector<Turn>& turns() const { return turns_; }

  /// A predictive tail has no end point, so its contour is cut at zero where a column is described
  /// as a quantity that cannot be negative.
  Contour contour(double return_period) const;
  /// The tails' half-spaces within those floors, before the space has its say.
  Polytope within_floors(const Polytope& body) const;

  /// The body, with its planes moved out just enough to hold a state with this value of a column.
  /// That state is its present peak, at the same steepness. A body that reaches so far stays.
  Polytope raised_to(const Polytope& body, std::size_t column, double value) const;

  /// Of the record, the fit and this contour.
  std::vector<Doubt> doubts(double return_period) const;
  /// Each check of one of this model's contours, with its figures.
  std::vector<Check> review(const Outline& contour, const Promise& promise,
                            const Execution& execution = {}) const;

  /// As DirectIform::return_period_of, of a physical state. A direction may be in any turn.
  double return_period_of(Span<double> state) const;
  std::vector<double> return_periods_of(MatrixView states, const Execution& execution = {}) const;
  /// The tails that rate states: all but those that face a fold, as in the contour.
  const DirectIform& rating() const { return unfolded_ ? *unfolded_ : fit_; }

  /// The same analysis in the same normalised space, with other options and no doubts. Without
  /// directions in the options, it has the fit's.
  DirectIform refit(DirectIformOptions options, const Execution& execution = {}) const;

  DirectIformBootstrap bootstrap(const BootstrapOptions& options = {},
                                 const Execution& execution = {}) const;
  /// The confidence contour at a quantile, such as 0.05 or 0.95.
  Contour contour(double return_period, const DirectIformBootstrap& bootstrap,
                  double quantile) const;

 private:
  struct Parts;
  struct TailCheck;
  explicit ContourModel(Parts parts);

  Space space_;
  Series working_;
  DirectIformOptions options_;
  DirectIform fit_;
  std::optional<DirectIform> unfolded_;
  std::vector<Doubt> fit_doubts_;
  std::vector<Turn> turns_;
  Evidence evidence_;
  std::shared_ptr<const TailCheck> tail_check_;
};

}  // namespace contourx

// Direct-IFORM in a space: from a record of physical states to contours with confidence bands.
#pragma once

#include <contourx/bootstrap.hpp>
#include <contourx/contour.hpp>

namespace contourx {

class ContourModel {
 public:
  /// Copies the record. Each block needs only its formula and columns; the rest follows from the
  /// record. Throws as DirectIform::fit does, and for a state with no value in the space.
  ContourModel(const Record& record, const std::vector<SpaceBlock>& blocks = {},
               const DirectIformOptions& options = {}, const Execution& execution = {});

  const Space& space() const { return space_; }
  const DirectIform& fit() const { return fit_; }  ///< In the working variables, with the doubts.

  Contour contour(double return_period) const;
  /// As DirectIform::return_period_of, of a physical state.
  double return_period_of(Span<double> state) const;

  DirectIformBootstrap bootstrap(const BootstrapOptions& options = {},
                                 const Execution& execution = {}) const;
  /// The confidence contour at a quantile, such as 0.05 or 0.95.
  Contour contour(double return_period, const DirectIformBootstrap& bootstrap,
                  double quantile) const;

 private:
  Record working_record() const { return {working_, time_step_, slots_, names_}; }

  Space space_;
  Matrix working_;
  double time_step_;
  std::vector<std::int64_t> slots_;
  std::vector<std::string> names_;
  DirectIformOptions options_;
  DirectIform fit_, rating_;
};

}  // namespace contourx

// The one review of every method's contours: against physics, and against the storms of a record.
// docs/trust.md describes its checks.
#pragma once

#include <contourx/contour.hpp>
#include <contourx/doubts.hpp>
#include <contourx/gp.hpp>
#include <variant>

namespace contourx {

/// One line of a review.
struct Check {
  std::string name;      ///< Such as "storms beyond".
  std::string variable;  ///< What it is about, such as "high Hs and low Tz".
  double found = 0, limit = 0;
  std::string meaning;              ///< Of the figure that was found.
  std::optional<Doubt> doubt = {};  ///< If the check failed.
};

/// The doubts of the checks that failed.
std::vector<Doubt> failures(const std::vector<Check>& checks);

/// A contour that is convex in its space, or the states all over the boundary of any other.
using Outline = std::variant<Contour, MatrixView>;

/// What a contour claims. Without a return period or a probability, no storms are counted.
struct Promise {
  std::optional<double> return_period = {};  ///< Years.
  std::optional<double> probability = {};    ///< For one state. It serves where times are unknown.
  std::optional<double> quantile = {};       ///< For the edge of a confidence band.
  bool closed = true;                        ///< False for a curve with two ends.
  std::vector<Limit> limits =
      {};  ///< That the contour was cut to. Storms beyond them do not count.
};

/// Whether a contour holds negative, vast or breaking seas. This needs no record.
std::vector<Check> physical_checks(const Outline& outline, const Variables& variables,
                                   const Promise& promise = {});

/// A few directions in which contours are set against the storms of a record. Levels are in the
/// normalised working variables, (x - center) / spread.
struct Probes {
  Space space;
  Series working;
  std::vector<double> center, spread;
  Matrix directions;
  double separation = 48;  ///< Hours between storms, or rows if the times are unknown.

  /// The center and spread come from about `sample` states. Two variables get `around` directions.
  /// An angle that the space leaves as it is gets no weight.
  static Probes of(const Space& space, const Series& working, std::size_t around = 16,
                   std::size_t sample = max_rows);

  /// The level of one of the working series' rows.
  double level(std::size_t row, std::size_t probe) const;
  /// The contour's largest level in each probe.
  std::vector<double> reach(const Outline& outline, const Execution& execution = {}) const;

  struct Peak {
    std::size_t row;
    double level;
  };
  /// For each probe, the storms' peaks above its floor, in order of time.
  std::vector<std::vector<Peak>> peaks(Span<double> floors, const Execution& execution = {}) const;
  /// A probe in words, such as "high Hs and low Tz".
  std::string towards(std::size_t probe, const Variables& physical) const;
};

namespace detail {
struct EvidenceData;
}

/// What a record has to say about contours. Its storms are found once, at the first review.
/// Immutable, cheap to copy, and safe to use from several threads.
class Evidence {
 public:
  explicit Evidence(const Series& series);
  /// For contours that are convex in a space. `working` is the series there.
  Evidence(const Series& series, const Space& space, const Series& working, double years,
           double separation);

  const Series& series() const;
  /// Too many storms beyond the contour, one far beyond it, a reach far beyond the record, the
  /// physical checks, and a return period far beyond the record's length.
  std::vector<Check> review(const Outline& outline, const Promise& promise,
                            const Execution& execution = {}) const;
  /// Whether generalised Pareto tails suit the highest storms of the probes, which stand for all
  /// directions. Nothing if no probe has enough of them.
  std::optional<Check> fit_of_tails(std::size_t exceedances, ShapeBounds bounds,
                                    const Execution& execution = {}) const;

 private:
  std::shared_ptr<const detail::EvidenceData> data_;
};

/// The highest Hs that a record has at each wind speed or less. A severe sea state is set against
/// it.
struct WindEnvelope {
  std::vector<double> winds, heights;
  double years = 0;

  /// Empty unless the series has one wind speed and one Hs.
  static WindEnvelope of(const Series& series);
  /// The doubt that a contour's Hs at these winds is far above what the record has there.
  std::optional<Doubt> bridged(Span<double> at, Span<double> contour, double return_period) const;
};

/// Whether a space suits a series: a direction that seems to be in radians, and a cloud of states
/// that a convex contour cannot follow.
std::vector<Doubt> space_doubts(const Series& series, const Space& space, const Series& working);

}  // namespace contourx

// Linear responses to a JONSWAP sea (Hasselmann et al., 1973), whose spectrum goes as
//   w^-5 exp(-5/4 (w / wp)^-4) gamma^exp(-(w / wp - 1)^2 / (2 s^2)),
// with s = 0.07 below the peak and 0.09 above. gamma = 1 is the Pierson-Moskowitz spectrum.
#pragma once

#include <contourx/views.hpp>

namespace contourx {

/// The wave number in 1/m of a frequency in rad/s, from w^2 = g k tanh(k d). The depth d is in
/// metres, and may be infinite. Throws InputError unless it is positive.
double wave_number(double frequency, double depth);

/// Each mean period as a share of the peak period.
struct PeriodRatios {
  double zero_crossing = 0, first_moment = 0, energy = 0;
};

/// Throws InputError unless gamma lies between 1 and 20.
PeriodRatios period_ratios(double gamma);

/// A response spectrum's moments in a sea with Hs = 1, as (peak period, heading).
struct ResponseMoments {
  Matrix m0, m2;
};

/// `amplitudes` has a row for each of the rising `frequencies`, in rad/s, and a column for each
/// heading. They are linear between the frequencies, and zero outside.
ResponseMoments response_moments(Span<double> frequencies, MatrixView amplitudes, double gamma,
                                 Span<double> peak_periods);

}  // namespace contourx

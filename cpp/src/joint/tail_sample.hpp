// Sampling only the outer shell of a distribution, where all the exceedances lie.
#pragma once

#include <contourx/model_contours.hpp>

namespace contourx::detail {

/// Calls estimate(states, rank), where `rank` of the states stand for the probability, until
/// encloses(the shell's inner edge) shows that no exceedance was left unsampled. By default,
/// `beyond` states lie beyond the contour. Gives the number of states.
std::size_t sample_tail(const JointDistribution& distribution, double probability, double beyond,
                        const Sampling& sampling,
                        const std::function<void(MatrixView states, double rank)>& estimate,
                        const std::function<bool(MatrixView edge)>& encloses,
                        std::vector<Doubt>& doubts);

}  // namespace contourx::detail

// The whole C++ interface of contourx.
//
// - record.hpp, doubts.hpp, review.hpp: The record with its columns, its checks, and the review of
//   any contour.
// - preparation.hpp, return_level.hpp: A record without its faulty values; one variable's return
//   value with its best estimate.
// - contour_model.hpp, contour.hpp: Direct-IFORM in a space, its confidence bands, design
//   conditions and worst state.
// - direct_iform.hpp, directions.hpp, bootstrap.hpp: The fit itself, a state's return period, and
//   the block bootstrap.
// - decluster.hpp, gp.hpp, gev.hpp, predictive.hpp: The peaks of a series, and the tails that are
//   fitted to them.
// - space.hpp, polytope.hpp, sections.hpp, search.hpp: Spaces and limits; convex bodies with their
//   vertices, slices and projections; the largest response.
// - joint_distribution.hpp, model_contours.hpp, histogram.hpp: IFORM, ISORM, direct sampling and
//   highest density contours of any joint distribution.
// - spar_model.hpp, spar.hpp: SPAR of a record with its floors and doubts, and the bare fit.
// - storms.hpp, storm_series.hpp, storm_blocks.hpp, peak_models.hpp, block_resampling.hpp:
//   Simulated years of storms, and the parts that make them.
// - highest_density.hpp, density_grid.hpp, kernel_density.hpp: The highest density region of your
//   density, and a kernel density.
// - spectra.hpp: A linear response's moments in a JONSWAP sea.
// - exported.hpp: Contours from Python.
// - views.hpp, execution.hpp, errors.hpp, random.hpp: Views of your memory in either order, threads
//   and progress, errors, and random numbers.
// - waves.hpp, fatigue.hpp: The highest wave and crest; normal sea states and fatigue cases.
#pragma once

#include <contourx/block_resampling.hpp>
#include <contourx/bootstrap.hpp>
#include <contourx/build_info.hpp>
#include <contourx/contour.hpp>
#include <contourx/contour_model.hpp>
#include <contourx/decluster.hpp>
#include <contourx/density_grid.hpp>
#include <contourx/direct_iform.hpp>
#include <contourx/directions.hpp>
#include <contourx/doubts.hpp>
#include <contourx/errors.hpp>
#include <contourx/execution.hpp>
#include <contourx/exported.hpp>
#include <contourx/fatigue.hpp>
#include <contourx/gev.hpp>
#include <contourx/gp.hpp>
#include <contourx/highest_density.hpp>
#include <contourx/histogram.hpp>
#include <contourx/joint_distribution.hpp>
#include <contourx/kernel_density.hpp>
#include <contourx/model_contours.hpp>
#include <contourx/peak_models.hpp>
#include <contourx/polytope.hpp>
#include <contourx/predictive.hpp>
#include <contourx/preparation.hpp>
#include <contourx/random.hpp>
#include <contourx/record.hpp>
#include <contourx/return_level.hpp>
#include <contourx/review.hpp>
#include <contourx/search.hpp>
#include <contourx/sections.hpp>
#include <contourx/space.hpp>
#include <contourx/spar.hpp>
#include <contourx/spar_model.hpp>
#include <contourx/spectra.hpp>
#include <contourx/storm_blocks.hpp>
#include <contourx/storm_series.hpp>
#include <contourx/storms.hpp>
#include <contourx/views.hpp>
#include <contourx/waves.hpp>

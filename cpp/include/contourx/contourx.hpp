// The whole C++ interface of contourx.
#pragma once

#include <contourx/block_resampling.hpp>
#include <contourx/build_info.hpp>
#include <contourx/decluster.hpp>
#include <contourx/direct_iform.hpp>
#include <contourx/directions.hpp>
#include <contourx/errors.hpp>
#include <contourx/execution.hpp>
#include <contourx/gp.hpp>
#include <contourx/highest_density.hpp>
#include <contourx/polytope.hpp>
#include <contourx/predictive.hpp>
#include <contourx/spectra.hpp>
#include <contourx/views.hpp>

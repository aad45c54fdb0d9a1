"""Confidence bands for a SPAR model.

The states at one angle come from few storms. The curves follow those storms, so the tail is fitted
too short, and each refit is shorter again: quantiles of the refits as they come lie too low. So
the refits give only the spread and the bias, and the band is built around the corrected fit.
"""

from dataclasses import replace

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, thread_count
from .._data.block_bootstrap import BlockBootstrap, replicate
from .curves import Curves
from .law import AngularRadial

# A resample holds no storm that the record lacks. In simulations where the model holds, it shows
# half of the bias and nine tenths of the spread, and least where the fit is most too low. These
# factors make up for that; benchmarks/coverage_spar.py measures the result.
_BIAS, _SPREAD = 2.0, 1.3


def _centres(knots: Array) -> Array:
    """The knot at the middle of each coefficient's basis function."""
    return np.roll(knots, 1)


def _corrected(knots: Array, fitted: Array, refitted: Array) -> Array:
    """One spline's coefficients, with a row for each replicate."""
    at = _centres(knots)
    errors = np.array([_core.cyclic_spline(knots, c - fitted, at) for c in refitted])
    spread = errors.std(axis=0, ddof=1)
    # The bias at one angle only tells whether a great storm fell there. So it is pooled over all
    # angles, as a share of the spread.
    bias = spread * errors.mean() / max(spread.mean(), 1e-12)
    return fitted - _BIAS * bias + _SPREAD * (refitted - refitted.mean(axis=0))


def _within_bounds(fit: AngularRadial, curves: Curves) -> Curves:
    """Where the law will cut the shape off, raise the scale as much, to keep the mean excess."""
    shape = _core.cyclic_spline(fit.knots[2], curves.shape, _centres(fit.knots[1]))
    return replace(curves, log_scale=curves.log_scale + np.maximum(shape - fit.shape_bounds[1], 0))


def replicated_curves(
    fit: AngularRadial, replicates: int, seed: Seed, block: Duration, threads: int | None
) -> tuple[Curves, ...]:
    record = fit.record
    blocks = BlockBootstrap(record, block)
    refitter = _core.SparRefitter(fit.engine(), record.values)

    def again(random: np.random.Generator) -> Curves:
        weights = np.bincount(blocks.rows(random), minlength=len(record)).astype(float)
        return Curves(*refitter.refit(weights))

    refits = replicate(again, replicates, seed, thread_count(threads))
    thresholds, scales, shapes = (
        _corrected(knots, fitted, np.array([refit.splines[j] for refit in refits]))
        for j, (knots, fitted) in enumerate(zip(fit.knots, fit.curves.splines, strict=True))
    )
    return tuple(
        _within_bounds(fit, Curves(threshold, scale, shape, refit.angle_density))
        for threshold, scale, shape, refit in zip(thresholds, scales, shapes, refits, strict=True)
    )

"""Confidence contours for Direct-IFORM.

A prior would hide part of the error, so the replicates of a predictive fit are likelihood fits too.
"""

from typing import Any

import numpy as np

from .._base.arguments import Array, Duration, Seed, frozen, thread_count
from .._data.block_bootstrap import BlockBootstrap, replicate
from .._distributions.steady_tail import relaxed, steady, steady_levels
from .tails import Tails


def _steady(fit: Tails) -> Array:
    return steady(fit.threshold, fit.n_exceedances / fit.years, fit.scale, fit.shape)


def _relaxed_bounds(fit: Tails) -> tuple[float, float]:
    return relaxed((-1, 0) if fit.predictive else fit.shape_bounds)


def bootstrap_errors(
    fit: Tails, replicates: int, seed: Seed, block: Duration, threads: int | None
) -> Array:
    blocks = BlockBootstrap(fit.working, block)
    settings: dict[str, Any] = {"shape_bounds": _relaxed_bounds(fit), "tail": "likelihood"}
    original = _steady(fit.refit(**settings, threads=threads))

    def error(random: np.random.Generator) -> Array:
        again = fit.refit(blocks.resample(random), **settings, threads=1)
        return _steady(again) - original

    errors = replicate(error, replicates, seed, thread_count(threads))
    return frozen(np.array(errors))


def replicated_levels(fit: Tails, errors: Array, return_period: float) -> Array:
    """As (replicate, direction)."""
    fit.return_values(return_period)
    estimate, shapes = _steady(fit), _relaxed_bounds(fit)
    levels = np.array([steady_levels(estimate - error, return_period, shapes) for error in errors])
    if not fit.predictive:
        return levels
    thresholds = estimate[0] - errors[:, 0]
    return thresholds + fit.smoothed((levels - thresholds).T).T

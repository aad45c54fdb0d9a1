"""Confidence contours for Direct-IFORM.

Quantiles of the replicates' own return values cover too seldom: the fitted shape is biased low,
and a low shape also narrows the band. So each replicate's error is taken away from the fit instead
(the basic bootstrap), on scales where the error's size hardly depends on the true value.

A prior would hide part of the error, so the replicates of a predictive fit are likelihood fits too.
"""

from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, Duration, Seed, frozen, thread_count
from .._data.block_bootstrap import BlockBootstrap, replicate
from .tails import Tails

_HIGHEST_SHAPE = 0.5


def _steady(fit: Tails) -> Array:
    """Threshold, log rate, log mean excess and a stabilised shape, for each direction."""
    shape = fit.shape
    # The estimate's spread goes as 1 + shape, down to -1/2, where that theory ends.
    stable = np.log(np.maximum(1 + shape, 0.5)) + 2 * np.minimum(shape + 0.5, 0)
    mean = fit.scale / (1 - np.minimum(shape, _HIGHEST_SHAPE))
    return np.array([fit.threshold, np.log(fit.n_exceedances / fit.years), np.log(mean), stable])


def _levels(steady: Array, return_period: float, shapes: tuple[float, float]) -> Array:
    threshold, log_rate, log_mean, stable = steady
    knee = np.log(0.5)
    shape = np.exp(np.maximum(stable, knee)) - 1 + np.minimum(stable - knee, 0) / 2
    shape = np.clip(shape, *shapes)
    scale = np.exp(log_mean) * (1 - np.minimum(shape, _HIGHEST_SHAPE))
    return threshold + _core.gp_level(scale, shape, np.maximum(np.exp(log_rate) * return_period, 1))


def _relaxed_bounds(fit: Tails) -> tuple[float, float]:
    """A bound would hide the spread of every estimate that sits on it."""
    lower, upper = (-1, 0) if fit.predictive else fit.shape_bounds
    return lower, upper if lower == upper else max(upper, _HIGHEST_SHAPE)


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
    levels = np.array([_levels(estimate - error, return_period, shapes) for error in errors])
    if not fit.predictive:
        return levels
    thresholds = estimate[0] - errors[:, 0]
    return thresholds + fit.smoothed((levels - thresholds).T).T

"""The basic bootstrap of a generalised Pareto tail.

Quantiles of the replicates' own return values cover too seldom: the fitted shape is biased low,
and a low shape also narrows the band. So each replicate's error is taken away from the fit instead,
on scales where the error's size hardly depends on the true value.
"""

from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array

_HIGHEST_SHAPE = 0.5


def steady(threshold: Any, rate: Any, scale: Any, shape: Any) -> Array:
    """Threshold, log rate, log mean excess and a stabilised shape."""
    # The estimate's spread goes as 1 + shape, down to -1/2, where that theory ends.
    stable = np.log(np.maximum(1 + shape, 0.5)) + 2 * np.minimum(shape + 0.5, 0)
    mean = scale / (1 - np.minimum(shape, _HIGHEST_SHAPE))
    return np.array([threshold, np.log(rate), np.log(mean), stable])


def steady_levels(tails: Array, period: Any, shapes: tuple[float, float]) -> Array:
    """The levels that are passed once in a period, whose unit is that of the rate."""
    threshold, log_rate, log_mean, stable = tails
    knee = np.log(0.5)
    shape = np.exp(np.maximum(stable, knee)) - 1 + np.minimum(stable - knee, 0) / 2
    shape = np.clip(shape, *shapes)
    scale = np.exp(log_mean) * (1 - np.minimum(shape, _HIGHEST_SHAPE))
    return threshold + _core.gp_level(scale, shape, np.maximum(np.exp(log_rate) * period, 1))


def relaxed(bounds: tuple[float, float]) -> tuple[float, float]:
    """A bound would hide the spread of every estimate that sits on it."""
    lower, upper = bounds
    return lower, upper if lower == upper else max(upper, _HIGHEST_SHAPE)

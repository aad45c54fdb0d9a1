"""Declustering and the generalised Pareto fit, which every peaks-over-threshold method shares."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, pair, series, whole
from .._data.record import Record


def decluster(values: Any, half_window: int) -> Array:
    """The indices of the values that are the maximum within ±`half_window` samples.

    NaN marks a gap, which takes up time and is never a peak. A maximum that follows an equal one
    within the half-window is dropped, so a plateau has one peak: its first sample.
    """
    return _core.decluster(series(values, "values"), whole(half_window, "half_window", 0))


def peak_rows(record: Record, values: Array, separation: float) -> Array:
    """The rows at which one value for each row peaks, with windows measured in time."""
    reach = record.steps_in(separation)
    places = record.places(reach)
    in_time = np.full(places[-1] + 1, np.nan)
    in_time[places] = values
    return np.searchsorted(places, _core.decluster(in_time, reach))


@dataclass(frozen=True)
class GPFit:
    """P(excess > y) = (1 + shape · y / scale) ** (-1 / shape).

    `nll` is the negative log-likelihood. `bound` is "lower" or "upper" where the shape sits on
    that bound, and otherwise None.
    """

    scale: float
    shape: float
    nll: float
    bound: str | None

    @property
    def on_bound(self) -> bool:
        return self.bound is not None


def fit_gp(excesses: Any, shape_bounds: tuple[float, float | None] = (-1, 0)) -> GPFit:
    """The generalised Pareto distribution of greatest likelihood with its shape in the bounds.

    The default keeps the tail bounded. For hurricane seas, try `shape_bounds=(-1, 0.5)`.
    """
    bounds = pair(shape_bounds, "shape_bounds")
    scale, shape, nll, side = _core.fit_gp(series(excesses, "excesses"), *bounds)
    return GPFit(scale, shape, nll, {-1: "lower", 0: None, 1: "upper"}[side])

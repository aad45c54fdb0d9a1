"""Declustering, which every peaks-over-threshold method shares."""

import numpy as np

from .. import _core
from .._base.arguments import Array, series, whole
from .._base.types import Numbers
from .record import Record

STORM_HOURS = 48  # Between the peaks of two storms.


def decluster(values: Numbers, half_window: int) -> Array:
    """The indices of the values that are the maximum within ±`half_window` samples.

    NaN marks a gap, which takes up time and is never a peak. A maximum that follows an equal one
    within the half-window is dropped, so a plateau has one peak: its first sample.

    Args:
        values: A series on a regular time grid.
        half_window: In samples.

    Returns:
        The peaks' indices, ascending.
    """
    return _core.decluster(series(values, "values"), whole(half_window, "half_window", 0))


def peak_rows(record: Record, values: Array, separation: float) -> Array:
    """The rows at which one value for each row peaks, with windows measured in time."""
    reach = record.steps_in(separation)
    places = record.places(reach)
    in_time = np.full(places[-1] + 1, np.nan)
    in_time[places] = values
    return np.searchsorted(places, _core.decluster(in_time, reach))

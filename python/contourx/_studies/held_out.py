"""Counting the storms that exceed contours in years which their fits never saw."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import HOURS_PER_YEAR, Array, Seed, generator, thread_count
from .._base.errors import InputError
from .._contour.bands import band_quantiles
from .._contour.checks import outline_of
from .._contour.contour import Contour, view_of
from .._data.binding import bind
from .._data.peaks import STORM_HOURS
from .._data.record import Record
from .._data.space import Space
from .._method.declaration import STATES_BEYOND_EACH_PLANE, STATES_OUTSIDE
from .methods import METHODS

# A tie with the contour, as of calms with a limit at zero, does not exceed it.
_TIE = 1e-9
_LEAST_YEARS = 4


def halves(record: Record, splits: int, seed: Seed) -> list[Array]:
    """Marks of the rows to fit. Years run from July to June, so that no northern winter is cut."""
    if record.start is None:
        years = (record.slots * record.step // HOURS_PER_YEAR).astype(np.int64)
    else:
        years = (record.times().to_numpy().astype("M8[M]").astype(np.int64) - 6) // 12
    known, random = np.unique(years), generator(seed)
    if len(known) < _LEAST_YEARS or record.years < _LEAST_YEARS / 2:
        raise InputError(
            f"a record of {record.years:.2g} years is too short to validate. It must reach into at"
            f" least {_LEAST_YEARS} different years, so that each half has some."
        )
    chosen = [np.isin(years, random.permutation(known)[: len(known) // 2]) for _ in range(splits)]
    return [half for first in chosen for half in (first, ~first)]


def probes_of(record: Record, space: Any) -> _core.Probes:
    """In the record's own variables, but a direction and its magnitude are probed as components."""
    polar = [block for block in bind(space, record).blocks if block.seam is not None]
    return _core.Probes(Space.over(record.variables.names, polar).core, record.core)


@dataclass(frozen=True, eq=False)
class Trial:
    """One contour, set against the rows that were held out."""

    rows: Array  # Of each peak beyond the contour.
    probes: Array  # The probe in which it is.
    expected: float  # In each probe.
    loss: float
    states: float  # Beyond the contour, in the sense of the method's own promise.
    states_promised: float


def trial(
    contour: Contour, method: str, probes: _core.Probes, record: Record, held: Array, period: float
) -> Trial:
    rest, reach = (
        record.select(held),
        probes.reach(outline_of(view_of(contour)), thread_count()) + _TIE,
    )
    peaks = [
        (rows[held[rows]], levels[held[rows]])
        for rows, levels in probes.peaks(reach, thread_count())
    ]
    beyond = sum((levels - own).sum() for (_, levels), own in zip(peaks, reach, strict=True))
    expected, states = rest.years / period, np.nan
    if METHODS[method].exceedance == STATES_OUTSIDE:
        states = float((~view_of(contour).contains(rest.values)).sum())
    elif METHODS[method].exceedance == STATES_BEYOND_EACH_PLANE:
        states = (probes.levels(np.flatnonzero(held)) > reach).sum(axis=0).mean()
    return Trial(
        np.concatenate([rows for rows, _ in peaks]),
        np.repeat(np.arange(len(peaks)), [len(rows) for rows, _ in peaks]),
        expected,
        float(expected * reach.sum() + beyond),
        float(states),
        np.nan if np.isnan(states) else len(rest) * contour.details["probability"],
    )


def interval(record: Record, rows: Array, weight: float, level: float = 0.9) -> tuple[float, float]:
    """For the mean of a count in which each of these rows has the weight.

    A storm is counted in many probes and splits, so the storms are the independent events. Their
    weighted Poisson sum is taken as a gamma variable. The upper end allows for one more storm.
    """
    from scipy.special import gammaincinv

    rows = np.sort(rows)
    starts = record.storm_starts(rows, record.steps_in(STORM_HOURS))
    storms = weight * np.diff(starts, append=len(rows))
    # Where few storms were seen, the next could be one that exceeds half of all probes.
    unseen = max(storms.max(initial=0), 0.5)

    def quantile(weights: Array, probability: float) -> float:
        total, variance = weights.sum(), weights @ weights
        return variance / total * gammaincinv(total**2 / variance, probability) if total else 0.0

    low, high = band_quantiles(level)
    return quantile(storms, low), quantile(np.r_[storms, unseen], high)

"""What looks wrong in a record. `contourx inspect` prints it, and every fit warns of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from .. import _core
from .._base.arguments import Array
from .._base.errors import DataWarning, FarBeyondWarning, warn
from .._base.quantities import NOT_NEGATIVE, PERIODS, is_direction, is_wind_component, quantity
from .faults import fault_doubts
from .record import Record, thinned
from .seasons import time_doubts

FAR_BEYOND_THE_RECORD = _core.far_beyond_the_record


_doubting = ContextVar("doubting", default=True)


@contextmanager
def without_doubts() -> Iterator[None]:
    """For fits to parts or resamples of a record that has already been judged."""
    token = _doubting.set(False)
    try:
        yield
    finally:
        _doubting.reset(token)


def warn_of_doubts(record: Record) -> None:
    """A subset's gaps are meant, so its times are judged by the whole record."""
    if not _doubting.get():
        return
    whole = record if record.share == 1 else record.whole
    timed = [] if whole is None else fault_doubts(whole) + time_doubts(whole)
    for doubt in column_doubts(record) + timed:
        warn(doubt, DataWarning)


def far_beyond(return_period: float, years: float) -> str:
    """The doubt about a return period, if there is one."""
    if return_period <= FAR_BEYOND_THE_RECORD * years:
        return ""
    return (
        f"a return period of {return_period:g} years is {return_period / years:.0f} times the"
        f" record's {years:.3g} years, so the result is very uncertain. Use a longer record,"
        " and compare methods or bootstrap to see how uncertain."
    )


def warn_if_far_beyond(return_period: float, years: float) -> None:
    if doubt := far_beyond(return_period, years):
        warn(doubt, FarBeyondWarning)


def column_doubts(record: Record) -> list[str]:
    doubts = []
    names = record.variables.names
    for name, values in zip(names, record.values.T, strict=True):
        kind = None if is_wind_component(name, names) else quantity(name)
        low, high = values.min(), values.max()
        fills = [
            v
            for v in dict.fromkeys((high, low))
            if _core.is_fill_value(v, values, is_direction(name))
        ]
        doubts += [
            f"{name!r} is {fill:g} in {np.count_nonzero(values == fill):,} rows, which looks like"
            f" a fill value. If so, set it to NaN, or read with missing=[{fill:g}]."
            for fill in fills
        ]
        if kind in NOT_NEGATIVE and low < 0 and low not in fills:
            doubts.append(
                f"{name!r} is negative in {np.count_nonzero(values < 0):,} rows, down to {low:g}."
                " Set those values to NaN."
            )
        if kind in PERIODS and low == 0:
            doubts.append(
                f"{name!r} is 0 in {np.count_nonzero(values == 0):,} rows, which no wave period is."
                " Set those rows to NaN."
            )
        if kind in PERIODS and (steps := coarse_steps(values)):
            doubts.append(
                f"{name!r} takes only about {steps} distinct values, which distorts its tails."
                " Spread them with contourx.debin, or --debin."
            )
    return doubts


def coarse_steps(values: Array) -> int:
    """The number of distinct values, if they are few and more than 4% apart; otherwise 0."""
    sample = thinned(values)
    levels = np.unique(sample[sample > 0])
    if len(sample) < 200 or not 2 < len(levels) <= 64:
        return 0
    upper = levels[levels >= min(np.median(sample), levels[-2])]
    return len(levels) if np.median(np.diff(np.log(upper))) > 0.04 else 0

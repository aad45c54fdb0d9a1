"""A long simulation, counted into a histogram and annual maxima."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, whole
from .._base.errors import ExtrapolationWarning, warn
from .._base.progress import progress
from .._joint.empirical import MOST_CELLS, EmpiricalModel, default_cells
from .schedule import Schedule, Stretch

Item = TypeVar("Item")

_STATES_AT_ONCE = 1 << 23
# A histogram has room for states this many times the record's highest.
_REACH = 3


@dataclass(frozen=True, eq=False)
class Accumulation:
    """A long simulation's histogram, each year's largest values, and how far blocks were rescaled."""

    model: EmpiricalModel
    annual_maxima: pd.DataFrame
    rescaling: dict[str, float]


def _one_ahead(items: Iterator[Item]) -> Iterator[Item]:
    """Drawing storms takes one thread, so it goes on while the last ones are counted."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


def accumulate(schedule: Schedule, years: int, cells: Any) -> Accumulation:
    record = schedule.blocks.record
    years, dimensions = whole(years, "years", most=10**8), len(record.variables)
    usual = min(
        default_cells(dimensions) * 4 // 5, int((MOST_CELLS / 8) ** (1 / dimensions) / _REACH)
    )
    across = np.broadcast_to(
        [whole(n, "cells", 2) for n in np.ravel(usual if cells is None else cells)], dimensions
    )
    lows, highs = np.minimum(record.values.min(axis=0), 0), record.values.max(axis=0)
    widths, shape = (highs - lows) / across, (_REACH * across).tolist()
    whole(math.prod(shape), "the number of cells, with room beyond the record", most=MOST_CELLS)
    own = schedule.blocks.to_own_units
    counter = _core.StateCounter((_REACH * lows / own).tolist(), (widths / own).tolist(), shape)
    maxima = np.empty((years, dimensions))
    at_once = max(1, int(_STATES_AT_ONCE // max(record.states_in(1), 1)))

    def planned() -> Iterator[tuple[int, Array, Stretch]]:
        for year in range(0, years, at_once):
            ends = record.states_in(np.arange(year, min(year + at_once, years) + 1))
            yield year, ends - ends[0], schedule.take(int(ends[-1] - ends[0]))

    with progress("years") as report:
        for year, ends, stretch in _one_ahead(planned()) if schedule.threads > 1 else planned():
            plan = schedule.library, stretch.blocks, stretch.factors, schedule.blocks.waves
            maxima[year : year + at_once] = own * counter.add(
                *plan, ends + stretch.skipped, schedule.threads
            )
            report(year, years)
    schedule.warn_if_far()
    if (maxima > _REACH * highs).any():
        warn(
            f"some states pass {_REACH} times the record's highest, and are counted in the"
            " histogram's last cell. Check the tails of the peaks' margins.",
            ExtrapolationWarning,
        )
    counts = counter.counts().reshape(shape)
    filled = [
        np.flatnonzero(counts.any(axis=tuple(set(range(dimensions)) - {j})))[[0, -1]]
        for j in range(dimensions)
    ]
    model = EmpiricalModel(
        counts[tuple(slice(first, last + 1) for first, last in filled)],
        [
            _REACH * low + width * np.arange(first, last + 2)
            for low, width, (first, last) in zip(lows, widths, filled, strict=True)
        ],
        variable_names=record.variables.names,
        units=record.variables.units,
        state_duration=record.step,
        share=record.share,
    )
    return Accumulation(model, record.variables.frame(maxima), schedule.rescaling)

"""A simulated time series, in chunks that each fit in memory."""

import math
import os
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import number
from .._base.errors import InputError
from .schedule import Schedule


def stream(
    schedule: Schedule, years: float, chunk_years: float, return_blocks: bool
) -> Iterator[Any]:
    record = schedule.blocks.record
    years = number(years, "years", 0, 1e8)
    chunk_years = min(number(chunk_years, "chunk_years", 0), years)
    size = record.states_in(chunk_years) * 8.0 * (len(record.variables) + 1)
    if size > _memory() / 2:
        raise InputError(
            f"{chunk_years:,.0f} years would take {size / 2**30:,.0f} GiB of memory. Use stream for"
            " chunks of years, or accumulate for a histogram and annual maxima."
        )
    return _chunks(schedule, years, chunk_years, return_blocks)


def _chunks(
    schedule: Schedule, years: float, chunk_years: float, return_blocks: bool
) -> Iterator[Any]:
    blocks, record, first = schedule.blocks, schedule.blocks.record, 0
    unit, per_hour = ("s", 3600) if record.step * 3600 % 1 < 1e-9 else ("ms", 3_600_000)
    step, start = (
        round(record.step * per_hour),
        int(np.array("2000", f"datetime64[{unit}]").astype(np.int64)),
    )
    for chunk in range(1, math.ceil(years / chunk_years - 1e-9) + 1):
        count = int(record.states_in(min(chunk * chunk_years, years))) - first
        if count == 0:
            continue
        stretch = schedule.take(count)
        values = schedule.library.states(
            stretch.blocks, stretch.factors, blocks.waves, stretch.skipped, count, schedule.threads
        )
        if (blocks.to_own_units != 1).any():
            values *= blocks.to_own_units[:, None]
        ticks = np.arange(start + first * step, start + (first + count) * step, step)
        table = record.variables.frame(
            values.T, pd.DatetimeIndex(ticks.view(f"M8[{unit}]"), name="time", copy=False)
        )
        table.attrs |= {"rescaling": schedule.rescaling, "calendar": False}
        if return_blocks:
            lengths = blocks.lengths[stretch.blocks]
            rows = first - stretch.skipped + np.cumsum(lengths) - lengths
            facts = pd.DataFrame({"row": rows, "states": lengths, "source": stretch.blocks})
            peaks = blocks.variables.frame(blocks.peaks[stretch.blocks] * stretch.factors)
            yield table, pd.concat([facts, peaks], axis=1).iloc[min(stretch.skipped, 1) :]
        else:
            yield table
        first += count
    schedule.warn_if_far()


def _memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError):
        return 16 * 2**30

"""Values of a table that no sea can have produced, and the table without them."""

from typing import Any

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Array, Seed, generator
from .._base.errors import DataWarning, InputError, warn
from .._base.types import TableLike
from .record import as_frame
from .variables import Variables


def _in_time_order(table: pd.DataFrame, step: float = 0) -> tuple[Array, tuple[Any, ...]]:
    """The rows' order, and the table as the core takes one whose columns have gaps of their own."""
    slots, start = np.arange(len(table)), None
    if table.index.dtype.kind in "mM":
        slots, step = table.index.as_unit("ms").asi8, 1 / 3.6e6
        # Without a calendar, a fault's time is named in milliseconds from the start.
        start = 0.0 if table.index.dtype.kind == "M" else None
    order = np.argsort(slots, kind="stable")
    values = np.full(table.shape, np.nan, order="F")
    for j, (_, column) in enumerate(table.items()):
        if column.dtype.kind in "fiu":
            values[:, j] = column.to_numpy(float, na_value=np.nan)[order]
    variables = Variables.named(table.columns, table.attrs.get("units"))
    return order, (values, slots[order], step, start, variables.core)


def faults_in(table: pd.DataFrame) -> list[tuple[_core.Doubt, Array]]:
    """Each fault with its rows of the table."""
    if table.index.dtype.kind not in "mM" or table.index.hasnans:
        raise InputError("spikes are found by their times. Give a table with a DatetimeIndex.")
    order, record = _in_time_order(table)
    return [(fault, order[fault.rows]) for fault in _core.faults_of(*record)]


def prepared(
    table: pd.DataFrame, step: float, seed: Seed
) -> tuple[pd.DataFrame, list[_core.Doubt]]:
    """A copy of a table of numbers as the core prepares it for a design basis, and what was mended."""
    order, record = _in_time_order(table, step)
    values, mends = _core.prepare(*record, generator(seed))  # type: ignore[call-arg]
    result = pd.DataFrame(values[np.argsort(order)], table.index, table.columns)
    result.attrs = dict(table.attrs)
    return result, mends


def drop_spikes(data: TableLike) -> pd.DataFrame:
    """A copy of the table in which lone spikes, and seas too steep to be real, are gaps.

    A spike is one or two rows that stand far above the rows before and after, given the time
    between them. A storm's peak is none. The warning names what went.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.

    Returns:
        The table, with NaN in their place.
    """
    table = as_frame(data)
    kept = table.copy()
    for fault, rows in faults_in(table):
        for column in fault.columns:
            values = kept.iloc[:, column].to_numpy(float, copy=True, na_value=np.nan)
            values[rows] = np.nan
            kept.isetitem(column, values)
        text = f"{fault.finding} These are taken as gaps." if fault.columns else fault.message
        kept.attrs["notes"] = [*kept.attrs.get("notes", ()), text]
        warn(text, DataWarning)
    return kept

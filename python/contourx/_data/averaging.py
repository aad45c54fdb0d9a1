"""Longer states from shorter ones, as from hourly states to the usual three hours."""

import math

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration, duration_text, floats, hours
from .._base.errors import DataWarning, InputError, collected_warnings, warn
from .._base.quantities import PERIODS, listing
from .._base.types import TableLike
from .._base.units import wrapped
from .record import OF_THE_GRID, Record, as_frame, as_record
from .variables import Variables

# A mean period is a ratio of spectral moments, and moments add. The power p makes m0 / T^p one.
_POWERS = {"tz": 2, "tm01": 1}


def average_states(
    data: TableLike, duration: Duration = "3h", *, time_step: Duration | None = None
) -> pd.DataFrame:
    """The record as states of a longer duration, each stamped with its start.

    Hs keeps the mean energy. Periods and the waves' directions are weighted by the energy, and a
    wind's direction by its speed. Any other column is a plain mean. A state needs more than half of
    its rows in a column, and a gap in one column leaves the others whole. Return values fall a
    little, because a longer state smooths a storm's peak.

    Args:
        data: A time series: a DataFrame, an xarray Dataset, or an array with a sea state in each
            row.
        duration: Of the new sea states. It must be a whole number of time steps.
        time_step: Such as "1h". It is needed where the data has no time index.

    Returns:
        The averaged time series.
    """
    table, length = as_frame(data), hours(duration, "duration")
    variables = Variables.named(table.columns, table.attrs.get("units"))
    table = table.set_axis(variables.names, axis=1)
    dated = table.index.dtype.kind == "M" and table.attrs.get("calendar", True)
    if table.index.dtype.kind in "mM" and not dated:
        table.index = (
            table.index - table.index.min() + pd.Timestamp(0)
        )  # One origin for all columns.
    records, notes = _records(table, variables, time_step)
    columns = [_averaged(record, variables, j, length) for j, record in enumerate(records)]
    joined, main = pd.concat(columns, axis=1).sort_index(), records[variables.main]
    # States begin where the record's own grid does, such as at half past the hour.
    lag = math.remainder(main.start or 0, main.step * 3600)
    seconds = np.round(joined.index.to_numpy() * length * 3600 + lag).astype(np.int64)
    times = pd.Index(seconds.view("M8[s]" if dated else "m8[s]"), name="time")
    result = variables.frame(joined.to_numpy(), times)
    note = f"States of {duration_text(main.step)} were averaged into states of {duration_text(length)}."
    result.attrs = {
        **table.attrs,
        **result.attrs,
        "notes": [*table.attrs.get("notes", []), *notes, note],
    }
    return result


def _records(
    table: pd.DataFrame, variables: Variables, time_step: Duration | None
) -> tuple[list[Record], list[str]]:
    """Each column's, and what putting them on their time grid did, which it also warns of."""
    records, columns_of_note = [], dict[str, list[str]]()
    for column, name in enumerate(variables.names):
        with collected_warnings() as caught:
            records.append(_with_weights(table, variables, column, time_step))
        for warning in caught:
            columns_of_note.setdefault(str(warning), []).append(name)
    notes = [
        note if len(names) == len(variables) else f"in {listing(names)}, {note}"
        for note, names in columns_of_note.items()
    ]
    for note in notes:
        warn(note, DataWarning, OF_THE_GRID)
    return records, notes


def _with_weights(
    table: pd.DataFrame, variables: Variables, column: int, time_step: Duration | None
) -> Record:
    """One column's own rows, beside the weight of each."""
    name, quantity = variables.names[column], variables.descriptions[column].quantity
    source, power = ("wind", 1) if quantity == "wind direction" else ("hs", 2)
    pair = table[[name]].assign(**{f"{name} weight": 1.0})
    if sources := variables.of(source):
        sizes = floats(table[variables.names[sources[0]]], source)
        # Where the weight is missing throughout a state, its rows count alike.
        pair[f"{name} weight"] = np.nan_to_num(np.abs(sizes) ** power) + 1e-12
    pair.attrs = {}
    return as_record(pair, time_step)


def _averaged(record: Record, variables: Variables, column: int, length: float) -> pd.Series:
    """By the number of the state."""
    steps, quantity = length / record.step, variables.descriptions[column].quantity
    if steps < 1 or abs(steps - round(steps)) > 1e-6:
        raise InputError(
            f"states of {duration_text(length)} are no whole number of the record's {duration_text(record.step)}. Choose a multiple."
        )
    first = 0 if record.start is None else round(record.start / 3600 / record.step)
    states, which, counts = np.unique(
        (record.slots + first) // round(steps), return_inverse=True, return_counts=True
    )
    x, weights = record.values.T

    def mean(values: Array, weights: Array) -> Array:
        return np.bincount(which, values * weights) / np.bincount(which, weights)

    with np.errstate(all="ignore"):
        if turn := variables.turns.get(column):
            radians = x * (2 * np.pi / turn)
            angle = np.arctan2(mean(np.sin(radians), weights), mean(np.cos(radians), weights))
            least = 0 if x.min() >= 0 else -turn / 2
            # Rounding leaves a mean of 360 degrees a hair under zero.
            values = np.maximum(wrapped(angle * turn / (2 * np.pi), least + turn / 2, turn), least)
        elif quantity in PERIODS:
            power = _POWERS.get(quantity or "", -1)
            values = mean(x ** -float(power), weights) ** (-1 / power)
        elif quantity == "hs":
            values = np.sqrt(mean(x * x, np.ones(len(x))))
        else:
            values = mean(x, np.ones(len(x)))
    return pd.Series(values, states)[counts > steps / 2]

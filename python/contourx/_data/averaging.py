"""Longer states from shorter ones, as from hourly states to the usual three hours."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._base.arguments import Array, Duration, duration_text, hours
from .._base.errors import InputError
from .._base.quantities import PERIODS
from .._base.units import wrapped
from .record import as_frame, as_record

# A mean period is a ratio of spectral moments, and moments add. The power p makes m0 / T^p one.
_POWERS = {"tz": 2, "tm01": 1}


def average_states(
    data: Any, duration: Duration = "3h", *, time_step: Duration | None = None
) -> pd.DataFrame:
    """The record as states of a longer duration, each stamped with its start.

    Hs keeps the mean energy. Periods and the waves' directions are weighted by the energy, and a
    wind's direction by its speed. Any other column is a plain mean. A state needs more than half of
    its rows. Return values fall a little, because a longer state smooths a storm's peak.
    """
    table = as_frame(data)
    record, length = as_record(table, time_step), hours(duration, "duration")
    steps, variables = length / record.step, record.variables
    if steps < 1 or abs(steps - round(steps)) > 1e-6:
        raise InputError(
            f"states of {duration_text(length)} are no whole number of the record's {duration_text(record.step)}. Choose a multiple."
        )
    first = 0 if record.start is None else round(record.start / 3600 / record.step)
    groups, which, counts = np.unique(
        (record.slots + first) // round(steps), return_inverse=True, return_counts=True
    )
    kinds = [column.quantity for column in variables.descriptions]

    def mean(values: Array, weights: Any = 1.0) -> Array:
        weights = np.broadcast_to(weights, values.shape) + 1e-12
        return np.bincount(which, values * weights) / np.bincount(which, weights)

    def weight(kind: str, power: int) -> Any:
        return np.abs(record.values[:, kinds.index(kind)]) ** power if kind in kinds else 1.0

    columns = []
    with np.errstate(all="ignore"):
        for j, (kind, x) in enumerate(zip(kinds, record.values.T, strict=True)):
            if turn := variables.turns.get(j):
                weights = weight("wind", 1) if kind == "wind direction" else weight("hs", 2)
                radians = x * (2 * np.pi / turn)
                angle = np.arctan2(mean(np.sin(radians), weights), mean(np.cos(radians), weights))
                columns.append(wrapped(angle * turn / (2 * np.pi), turn / 2 * (x.min() >= 0), turn))
            elif kind in PERIODS:
                power = _POWERS.get(kind or "", -1)
                columns.append(mean(x ** -float(power), weight("hs", 2)) ** (-1 / power))
            else:
                columns.append(np.sqrt(mean(x * x)) if kind == "hs" else mean(x))
    enough = counts > steps / 2
    starts = replace(record, slots=groups * round(steps) - first, values=np.transpose(columns))
    result = variables.frame(starts.values[enough], starts.times(enough))
    note = f"States of {duration_text(record.step)} were averaged into states of {duration_text(length)}."
    result.attrs = {**table.attrs, **result.attrs, "notes": [*table.attrs.get("notes", []), note]}
    return result

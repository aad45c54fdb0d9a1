"""`contourx.fatigue_cases`."""

import numpy as np
import pandas as pd

from .. import _core
from .._base.arguments import Duration, whole
from .._base.conventions import is_towards
from .._base.errors import InputError
from .._base.types import TableLike
from .._base.units import wrapped
from .._data.doubts import warn_of_doubts
from .._data.record import Record, as_record
from .._data.variables import Column, Variables
from .waves import PERIOD_KINDS, period_kind


def _direction_pair(variables: Variables) -> tuple[int, int] | None:
    """The wind's direction and the waves', where both are known."""
    winds = variables.of("wind direction")
    others = [
        j
        for j in variables.directions
        if j not in variables.of("wind direction", "relative direction")
    ]
    waves = variables.of("wave direction") or variables.of("peak direction") or others
    return (winds[0], waves[0]) if winds and waves else None


def _half_turns(variables: Variables, pair: tuple[int, int]) -> float:
    wind, waves = (is_towards(variables.unit(j)) for j in pair)
    return 0 if wind == waves else 180


def misalignment_of(values: np.ndarray, variables: Variables, pair: tuple[int, int]) -> np.ndarray:
    """The waves' direction less the wind's, in degrees from -180 to 180."""
    wind, waves = (values[:, j] * variables.factor(j, "angle") for j in pair)
    return wrapped(waves - wind + _half_turns(variables, pair), 0, 360)


def _with_misalignment(record: Record, pair: tuple[int, int]) -> Record:
    variables = record.variables
    angles = misalignment_of(record.values, variables, pair)
    extra = Variables.named(["misalignment"])
    more = Variables(
        (*variables.names, " misalignment"),
        (*variables.units, ""),
        (*variables.descriptions, *extra.descriptions),
    )
    return record.with_values(np.asfortranarray(np.c_[record.values, angles]), more)


def fatigue_cases(
    data: TableLike,
    n: int = 100,
    *,
    wind: Column | None = None,
    directions: tuple[Column, Column] | None = None,
    period: str | None = None,
    seed: int = 0,
    time_step: Duration | None = None,
) -> pd.DataFrame:
    """Lump a record into at most n sea states that do the same fatigue damage.

    The cases keep the distribution of the wind speed, and that of the wind–wave misalignment where
    the record has both directions. A direction itself is only the mean of its case.

    Args:
        data: A time series with Hs, and usually a wave period and a wind speed. Only rows that have
            every column count.
        n: The most cases, up to 2,000.
        wind: The wind speed at the hub. By default the highest one.
        directions: The columns of the wind's direction and the waves'. By default their names say.
        period: The kind of the period, "tp", "tz", "tm01" or "te", if its name does not say. One of
            unknown kind is otherwise taken as Tz, which changes little.
        seed: For the search among ways to part the states.
        time_step: Needed only to check a record that has no time index.

    Returns:
        A row for each case, with the record's columns and units, and its "probability".

    Examples:
        >>> cases = cx.fatigue_cases(cx.synthetic_record(3)[["U10", "Hs", "Tm"]], n=50)
        >>> len(cases), round(float(cases["probability"].sum()), 6)
        (50, 1.0)
    """
    record = as_record(data, time_step)
    variables, count = record.variables, whole(n, "n", 1, _core.max_fatigue_cases)
    if "probability" in variables.names:
        raise InputError("the data has a column 'probability', which the result needs. Rename it.")
    warn_of_doubts(record)
    kind = "tp"
    if periods := variables.periods:
        known = variables.descriptions[periods[0]].quantity in PERIOD_KINDS
        kind = period_kind(variables.names[periods[0]], period or (None if known else "tz"))
        record = record.subset(record.values[:, periods[0]] > 0)
    highest = max(
        variables.of("wind"), key=lambda j: variables.descriptions[j].height or np.inf, default=None
    )
    pair = None if variables.of("relative direction") else _direction_pair(variables)
    if directions is not None:
        pair = variables.index(directions[0]), variables.index(directions[1])
    states, probabilities = _core.fatigue_cases(
        (_with_misalignment(record, pair) if pair else record).core,
        count,
        PERIOD_KINDS[kind],
        highest if wind is None else variables.index(wind),
        whole(seed, "seed", 0),
    )
    if pair:
        states, angles = states[:, :-1], states[:, -1] + _half_turns(variables, pair)
        degrees = states[:, pair[0]] * variables.factor(pair[0], "angle") + angles
        states[:, pair[1]] = degrees % 360 / variables.factor(pair[1], "angle")
    cases = variables.frame(states)
    cases["probability"] = probabilities
    return cases

"""From what a design basis is asked for to the prepared study that its sections share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np
import pandas as pd

from .._base.arguments import Duration
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import find, height_of, matches
from .._base.types import Labels
from .._data.averaging import average_states
from .._data.marks import labels_at, labels_of
from .._data.record import as_frame, as_record, without_labels
from .._data.variables import Column, Variables
from .._data.wind import USUAL_EXPONENT, wind_at_height
from .._geometry.limits import parse_limits
from .._responses.waves import checked_depth
from .._studies.anchored import tail_of
from .._studies.settings import Settings
from .preparation import Step, decided, mended
from .severe_sea import SEVERE_PERIOD
from .study import Study

USUAL_REPLICATES = 200


def study_of(
    data: Any,
    method: str,
    given: Settings,
    *,
    periods: list[float],
    with_severe_period: bool = False,
    variables: Sequence[Column] | None = None,
    direction: Column | None = None,
    wind: Column | None = None,
    wind_direction: Column | None = None,
    sectors: int = 12,
    convention: str | None = None,
    hub_height: float | None = None,
    wind_height: float | None = None,
    wind_exponent: float = USUAL_EXPONENT,
    response: Any = None,
    replicates: int = 0,
    splits: int = 0,
    time_step: Duration | None = None,
    prepare: bool = True,
    state_duration: float | None = None,
    depth: float | None = None,
    period: str | None = None,
    populations: Labels | None = None,
) -> tuple[Study, list[Step]]:
    """The arguments are those of `design_basis`. The steps are what was done to the record."""
    table, populations = without_labels(as_frame(data), populations)
    labels = _labels(populations, table, method, given)
    table, chosen, direction, wind, wind_direction = _columns(
        table, variables, direction, wind, wind_direction
    )
    steps: list[Step] = []
    if prepare:
        step = as_record(table[chosen[:1]], time_step).step
        table, steps = mended(table, step, given.given["seed"])
    if state_duration:
        table, time_step = (
            average_states(table, state_duration, time_step=time_step),
            state_duration,
        )
        labels = None if labels is None else labels_at(labels, table.index)
    if hub_height is not None:
        table, wind = _at_hub(table, wind, wind_height, hub_height, wind_exponent)
    elif wind and (wind_height or height_of(wind)) == 10 and wind not in chosen:
        warn(
            f"{wind!r} is the wind at 10 m, but a severe sea state is for the hub. Give hub_height (--hub-height).",
            DataWarning,
        )
    given, limits = _limits(given, chosen, wind)
    if prepare:
        given, choices = decided(method, given, Variables.named(chosen, table.attrs.get("units")))
        steps += choices
    if wind and with_severe_period:
        periods = [*periods, float(SEVERE_PERIOD)]
    if not isinstance(response, Mapping):
        response = {} if response is None else {"response": response}
    study = Study(
        table=table,
        variables=chosen,
        direction=direction,
        wind=wind,
        periods=sorted(set(periods)),
        method=method,
        settings=given,
        time_step=time_step,
        sectors=sectors,
        convention=convention,
        asked_responses=dict(response),
        replicates=replicates,
        splits=splits,
        limits=limits,
        anchored=prepare and tail_of(method, given) is not None,
        populations=labels,
        wind_direction=wind_direction,
        wind_height=hub_height or wind_height,
        depth=depth if checked_depth(depth) < float("inf") else None,
        period=period,
    )
    return study, steps


def _labels(
    populations: Labels | None, table: pd.DataFrame, method: str, settings: Settings
) -> pd.Series | None:
    if populations is None:
        return None
    if tail_of(method, settings) is None:
        raise InputError(
            f"populations need peaks over a threshold, which {method} does not fit. Leave out method."
        )
    rows = np.flatnonzero(table.notna().any(axis=1))
    numbers, names = labels_of(populations, table.index, rows)
    every = np.full(len(table), -1)
    every[rows] = numbers
    return pd.Series(pd.Categorical.from_codes(every, names), table.index)


def _limits(
    settings: Settings, variables: list[str], wind: str | None
) -> tuple[Settings, dict[str, Any]]:
    """The settings with the limits that suit the variables, and every limit by its column's name."""
    given, names = (
        settings.given.get("limits"),
        list(dict.fromkeys(filter(None, [*variables, wind]))),
    )
    if not isinstance(given, Mapping):
        parse_limits(given, Variables.named(names))  # Refuses anything but None.
        return settings, {}
    limits = {
        key if key == "steepness" and not matches(key, names) else names[find(key, names)]: ends
        for key, ends in given.items()
    }
    parse_limits(limits, Variables.named(names))
    of_variables = {
        name: ends for name, ends in limits.items() if name != wind or wind in variables
    }
    return replace(settings, given={**settings.given, "limits": of_variables}), limits


def _columns(
    table: pd.DataFrame,
    variables: Sequence[Column] | None,
    direction: Column | None,
    wind: Column | None,
    wind_direction: Column | None,
) -> tuple[pd.DataFrame, list[str], str | None, str | None, str | None]:
    columns = Variables.named(table.columns, table.attrs.get("units"))
    names = list(columns.names)

    def column(given: Column | None, likely: Sequence[int]) -> str | None:
        if given is not None:
            return names[find(given, names)]
        return names[likely[0]] if len(likely) == 1 and variables is None else None

    compass = [j for j in columns.directions if j not in columns.of("relative direction")]
    of_waves = [j for j in compass if j not in columns.of("wind direction")]
    sector, speed = column(direction, of_waves or compass), column(wind, columns.of("wind"))
    veer = column(wind_direction, columns.of("wind direction"))
    if veer is None and sector and names.index(sector) in columns.of("wind direction"):
        veer = sector
    if variables is not None:
        chosen = [names[find(name, names)] for name in variables]
    else:
        chosen = [
            name
            for j, name in enumerate(names)
            if name not in (speed, sector) and j not in columns.directions
        ]
        chosen = [speed, *chosen] if speed and len(chosen) < 2 else chosen
    if not 1 <= len(chosen) <= 4:
        raise InputError(
            f"a design basis takes one to four variables, not {len(chosen)}. Choose them with variables=."
        )
    used = list(dict.fromkeys(filter(None, [*chosen, sector, speed, veer])))
    return table.set_axis(names, axis=1)[used], chosen, sector, speed, veer


def _at_hub(
    table: pd.DataFrame, wind: str | None, height: float | None, hub: float, exponent: float
) -> tuple[pd.DataFrame, str]:
    if wind is None or (height := height or height_of(wind)) is None:
        raise InputError(
            "hub_height needs a wind and its height. Give wind and wind_height (--wind, --wind-height)."
        )
    speeds = cast(pd.Series, wind_at_height(table[wind], height, hub, exponent=exponent))
    name = str(speeds.name)
    raised = table.assign(**{name: speeds})
    note = f"{name} is {wind} taken from {height:g} m to {hub:g} m by a power law with the exponent {exponent:g}."
    raised.attrs = {
        **table.attrs,
        "units": {**table.attrs.get("units", {}), **speeds.attrs["units"]},
        "notes": [*table.attrs.get("notes", []), note],
    }
    return raised, name

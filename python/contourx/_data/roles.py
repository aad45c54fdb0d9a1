"""Which column plays each part in a model of wind and waves."""

import numpy as np

from .._base.errors import InputError
from .._base.quantities import PERIODS
from .._base.units import Kind
from .derive import steepness
from .record import Record, thinned

ROLE_KINDS: dict[str, Kind] = {"hs": "length", "period": "time", "wind": "speed",
                               "turbulence": "speed", "steepness": "ratio"}  # fmt: skip


def roles_of(record: Record) -> list[str | None]:
    quantities = (column.quantity for column in record.variables.descriptions)
    return ["period" if quantity in PERIODS else quantity for quantity in quantities]


def columns_for(roles: tuple[str, ...], record: Record, user: str) -> list[int]:
    """The column for each role: by name, and in order among those whose names say nothing."""
    found, names = roles_of(record), record.variables.names
    unnamed = [j for j, role in enumerate(found) if role is None]
    if len(found) != len(roles) or sum(role in found for role in roles) + len(unnamed) != len(
        roles
    ):
        raise InputError(
            f"{user} needs columns for {', '.join(roles)}; these are {', '.join(names)}."
        )
    guessed = bool(unnamed)
    columns = [found.index(role) if role in found else unnamed.pop(0) for role in roles]
    if "wind" in roles:
        check_wind_speed(record, columns[roles.index("wind")], user)
    medians = np.median(thinned(record.values), axis=0)
    typical = {
        role: medians[j] * record.variables.factor(j, ROLE_KINDS[role])
        for role, j in zip(roles, columns, strict=True)
    }
    swapped = typical.get("hs", 0) > typical.get("wind", np.inf)
    swapped |= typical.get("turbulence", 0) > typical.get("wind", np.inf)
    swapped |= steepness(typical.get("hs", 0), typical.get("period") or np.inf) > 0.2
    swapped |= guessed and typical.get("steepness", 0) > 0.2
    if swapped:
        listed = ", ".join(f"{role} {value:.3g}" for role, value in typical.items())
        raise InputError(
            f"the columns seem to be in the wrong order, or not in metres and seconds: {user} takes"
            f" them as {', '.join(roles)}, which gives medians of {listed}. Reorder or name them,"
            " or state their units."
        )
    return columns


def check_wind_speed(record: Record, column: int, user: str) -> None:
    """A lone u10 may be the speed or the eastward wind. Only the latter is often negative."""
    names, sample = record.variables.names, thinned(record.values)[:, column]
    # Fill values lie far below any wind, and have a warning of their own.
    often_negative = np.mean(sample < 0) > 0.02 and len(np.unique(sample[sample < 0])) > 5
    if often_negative or record.variables.descriptions[column].is_wind_component:
        raise InputError(
            f"{user} needs the wind speed, but {names[column]!r} is a component of the wind, or"
            " often negative as one is. Give the speed, which is the hypotenuse of both components."
        )

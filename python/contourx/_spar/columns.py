"""What SPAR needs of its two columns: no directions, no coarse steps, and where each one ends."""

from collections.abc import Mapping

import numpy as np

from .._base.arguments import Array, frozen, number
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import NOT_NEGATIVE, is_direction, is_wind_component, quantity
from .._data.derive import debin
from .._data.doubts import coarse_steps
from .._data.record import Record, thinned
from .._data.variables import Column

Floors = Mapping[Column, float | None]

_PLACES_IN_A_BIN = 1000
# How far through its bin each column moves in a time step. These fill a square evenly.
_STRIDES = np.sqrt([2, 3])


def refuse_directions(record: Record) -> None:
    for name, values in zip(record.variables.names, record.values.T, strict=True):
        # A name such as "roll angle" only hints at one, so it must also go far round the circle.
        span = np.ptp(values)
        if is_direction(name) and (quantity(name) or span > 90 or 6 < span <= 2 * np.pi):
            raise InputError(
                f"{name!r} is a direction, and SPAR would take it for a length with two ends. Fit"
                " the components, magnitude * cos(direction) and magnitude * sin(direction), or"
                " use Direct-IFORM with space='components'. If it is no direction, rename it."
            )


def _twins_joined(values: Array) -> Array:
    """One value for a step that was written with more and with fewer digits, as 8.33 and 8.3."""
    levels, which = np.unique(values, return_inverse=True)
    gaps = np.diff(levels)
    around = np.pad(gaps, 1)
    twins = np.flatnonzero(gaps < np.minimum(around[:-2], around[2:]) / 3)
    levels[twins] = levels[twins + 1] = levels[twins] + gaps[twins] / 2
    return levels[which]


def _spread(record: Record, column: int) -> Array:
    """A state's place in its bin follows from its time, so it stays if other rows come or go."""
    levels, which = np.unique(_twins_joined(record.values[:, column]), return_inverse=True)
    places = np.sort(np.reshape(debin(np.repeat(levels, _PLACES_IN_A_BIN)), (len(levels), -1)))
    first = 0 if record.start is None else round(record.start / 3600 / record.step)
    shares = (first + record.slots) * _STRIDES[column] % 1
    return places[which, (shares * _PLACES_IN_A_BIN).astype(int)]


def without_steps(record: Record) -> Record:
    """Spread any coarse steps over their bins.

    A ray that runs along a step meets all its states, and one beside it meets none, so the tail
    would leap from one angle to the next.
    """
    values = record.values
    for j, name in enumerate(record.variables.names):
        if values[:, j].min() >= 0 and (
            steps := coarse_steps(_twins_joined(thinned(values[:, j])))
        ):
            values = values.copy(order="F")
            values[:, j] = _spread(record, j)
            warn(
                f"{name!r} takes only about {steps} distinct values, so SPAR spread each over its"
                " bin. Use contourx.debin, or --debin, to do that yourself.",
                DataWarning,
            )
    return record.with_values(frozen(values))


def floors_of(record: Record, center: Array, given: Floors | None) -> tuple[float, ...]:
    """Zero for a quantity that cannot be negative, and for any other that never is."""
    names = record.variables.names
    known = [quantity(n) in NOT_NEGATIVE and not is_wind_component(n, names) for n in names]
    least = record.values.min(axis=0)
    floors = np.where((known | (least >= 0)) & (center > 0), 0, -np.inf)
    if not isinstance(given, Mapping | None):
        raise InputError(f"floors is {given!r}. Give it by name, as in {{{names[0]!r}: None}}.")
    for column, floor in (given or {}).items():
        j = record.variables.index(column)
        floors[j] = -np.inf if floor is None else number(floor, f"the floor of {names[j]!r}")
        if floors[j] >= center[j] or floors[j] > max(least[j], 0):
            raise InputError(
                f"the floor of {names[j]!r} is {floors[j]:g}, but the record goes down to"
                f" {least[j]:.4g}. Lower the floor, or set the values under it to NaN."
            )
    return tuple(floors.tolist())

"""Centred and scaled polar coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, choice, frozen
from .._base.errors import InputError
from .._data.record import Record


@dataclass(frozen=True, eq=False)
class PolarFrame:
    center: Array
    spread: Array
    norm: str

    def _length(self, x: Array, y: Array) -> Array:
        return np.abs(x) + np.abs(y) if self.norm == "L1" else np.sqrt(x * x + y * y)

    def _rays(self, radians: Array) -> Array:
        """The step in the data's units for each unit of radius."""
        x, y = np.cos(radians), np.sin(radians)
        return (np.array([x, y]) / self._length(x, y)).T * self.spread

    def polar(self, columns: Sequence[Array] | Array) -> tuple[Array, Array]:
        x, y = ((v - c) / s for v, c, s in zip(columns, self.center, self.spread, strict=True))
        return np.arctan2(y, x), self._length(x, y)

    def states(self, radians: Array, radii: Array) -> Array:
        return self.center + radii[:, None] * self._rays(radians)

    def area(self, radians: Array, radii: Array) -> Array:
        """The area in the data's units for each unit of radius and of angle."""
        stretch = 1 + np.abs(np.sin(2 * radians)) if self.norm == "L1" else 1
        return radii * self.spread.prod() / stretch

    def crossings(self, radians: Array, box: Array) -> tuple[Array, Array]:
        """The radii at which each ray enters and leaves a box."""
        ends = (box[:, None] - self.center) / self._rays(radians)
        return np.maximum(ends.min(axis=0).max(axis=1), 0), ends.max(axis=0).min(axis=1)


def origin_of(record: Record, origin: Any) -> Array:
    values = record.values
    for name, column in zip(record.variables.names, values.T, strict=True):
        if column.min() == column.max():
            raise InputError(f"column {name!r} is constant at {column[0]:g}. Leave it out.")
    if isinstance(origin, str):
        middle = np.mean if choice(origin, "origin", ("mean", "median")) == "mean" else np.median
        return frozen(middle(values, axis=0))
    center = record.variables.points(origin)[0][0].copy()
    if not np.isfinite(center).all():
        raise InputError(f"origin is {origin!r}; it must be a finite state.")
    return frozen(center)

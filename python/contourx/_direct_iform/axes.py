"""The record along one direction."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.arguments import Array, series, whole
from .._base.errors import InputError
from .._base.quantities import matches
from .._data.peaks import peak_rows
from .._data.variables import Column
from .fitted import Fitted

Direction = Column | Sequence[float] | Array


@dataclass(frozen=True)
class Axis:
    """A direction, and how its levels are shown: a named variable's are in its own units."""

    direction: Array
    label: str
    show: Any


def axis_of(fit: Fitted, direction: Direction) -> Axis:
    physical, working = fit.record.variables, fit.working_variables
    if not isinstance(direction, str | int):
        vector = series(direction, "direction")
        if len(vector) != len(working) or not 0 < np.linalg.norm(vector) < np.inf:
            raise InputError(f"a direction needs a weight for each of {list(working.names)}.")
        vector = vector / np.linalg.norm(vector)
        label = ", ".join(f"{weight:.2f}" for weight in vector)
        return Axis(vector, f"projection on ({label})", lambda level: level)
    own = isinstance(direction, int) or matches(direction, working.names)
    column = working.index(direction) if own else physical.index(direction)
    block, tails = fit.space.block_of(column), fit.core.fit
    if not own and not block.monotone:
        raise InputError(
            f"{direction!r} is no direction in this space. Use one of {list(working.names)}, or"
            " contourx.return_value on that column."
        )

    def show(level: Array) -> Array:
        values = tails.center[column] + tails.spread[column] * np.asarray(level)
        return values if own else block.inverse(values.reshape(-1, 1)).reshape(values.shape)

    return Axis(np.eye(len(working))[column], (working if own else physical).labels[column], show)


def projected(fit: Fitted, direction: Array) -> Array:
    levels, values, tails = np.zeros(len(fit.record)), fit.core.working.values, fit.core.fit
    # In the core's order of operations, so that the same peaks tie and exceed.
    for j, weight in enumerate(direction):
        levels += weight * ((values[:, j] - tails.center[j]) / tails.spread[j])
    return levels


def peaks_along(
    fit: Fitted, direction: Array, separation: float | None = None
) -> tuple[Array, Array]:
    levels = projected(fit, direction)
    apart = fit.core.options.separation if separation is None else separation
    rows = peak_rows(fit.record, levels, apart)
    return rows, levels[rows]


def in_plane(fit: Fitted, x: Column, y: Column, n: int) -> tuple[Array, Array]:
    working = fit.working_variables
    columns = [working.index(x), working.index(y)]
    if columns[0] == columns[1]:
        raise InputError(f"an angle needs two different variables, not {x!r} twice.")
    angles = np.linspace(0, 360, whole(n, "n", 4), endpoint=False)
    directions = np.zeros((len(angles), len(working)))
    directions[:, columns] = np.c_[np.cos(np.radians(angles)), np.sin(np.radians(angles))]
    return angles, directions.round(15)

"""Variable spaces: the coordinates in which a convex contour is built.

Pass one, a list of several, or a name as `space=`. Contours come back in the physical variables.
A column is a name or a position; where it is left out, it is found by its usual names.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arguments import Array, choice
from ._errors import InputError
from ._quantities import PERIODS, columns_of, is_direction, quantity
from ._table.record import Record
from ._table.space import Block, Space
from ._table.variables import Column, Variables

__all__ = ["Transform", "components", "custom", "product", "sqrt", "steepness", "wind_wave"]


@dataclass(frozen=True)
class Transform:
    """A change of some variables. Make one with this module's functions."""

    _formula: str
    _columns: tuple[Column | None, ...] | None
    _functions: tuple[Callable[[Array], Array], Callable[[Array], Array]] | None = None
    _names: tuple[str, ...] | None = None


def sqrt(column: Column | None = None) -> Transform:
    """The square root of Hs, which straightens the breaking limit. Name: "sqrt-hs"."""
    return Transform("sqrt", (column,))


def wind_wave(hs: Column | None = None, direction: Column | None = None) -> Transform:
    """HL = √Hs cos θ and HT = √Hs sin θ, for the wind–wave misalignment θ. Name: "wind-wave"."""
    return Transform("wind-wave", (hs, direction))


def components(magnitude: Column | None = None, direction: Column | None = None) -> Transform:
    """A magnitude and its direction as x and y components. Name: "components"."""
    return Transform("components", (magnitude, direction))


def steepness(hs: Column | None = None, period: Column | None = None) -> Transform:
    """Hs and 2π Hs / (g T²). Name: "hs-steepness"."""
    return Transform("steepness", (hs, period))


def product(hs: Column | None = None, period: Column | None = None) -> Transform:
    """Hs and Hs·T. Name: "hs-hst"."""
    return Transform("product", (hs, period))


def custom(
    forward: Callable[[Array], Array],
    inverse: Callable[[Array], Array],
    *,
    columns: Sequence[Column] | None = None,
    names: Sequence[str] | None = None,
) -> Transform:
    """Your own pair of functions, each from an (n, k) array to another.

    `columns` are the k variables that they change, by default all; `names` are the new ones'.
    """
    return Transform(
        "custom",
        None if columns is None else tuple(columns),
        (forward, inverse),
        None if names is None else tuple(names),
    )


_NAMED = {
    "sqrt-hs": sqrt(),
    "wind-wave": wind_wave(),
    "components": components(),
    "hs-steepness": steepness(),
    "hs-hst": product(),
}


def _bind(space: Any, record: Record) -> tuple[Space, Record]:
    """The space that a `space=` argument means, and the record in its working variables."""
    if isinstance(space, tuple | list) and len(space) == 2 and all(map(callable, space)):
        space = custom(*space)
    given = [] if space is None else space if isinstance(space, tuple | list) else [space]
    transforms = [
        t if isinstance(t, Transform) else _NAMED[choice(t, "space", _NAMED)] for t in given
    ]
    bound = Space.over(record.variables.names, [_block(t, record) for t in transforms])
    working = bound.forward(record.values)
    if not bound.linear and not np.isfinite(working).all():
        bad = ~np.isfinite(working).all(axis=1)
        state = dict(zip(record.variables.names, record.values[bad][0].tolist(), strict=True))
        raise InputError(
            f"{bad.sum():,} rows have no value in this space, such as {state}. Set them to NaN."
        )
    return bound, record.with_values(working, bound.working_variables(record.variables))


def _block(transform: Transform, record: Record) -> Block:
    formula, names = transform._formula, record.variables.names
    if transform._functions is not None:
        return _custom_block(transform, record)
    columns = _find_columns(transform, record.variables)
    first, last = names[columns[0]], names[columns[-1]]
    if formula == "sqrt":
        return Block(formula, columns, (f"sqrt({first})",), (0.0,))
    if formula in ("wind-wave", "components"):
        angles = record.values[:, columns[1]]
        low, high = angles.min(), angles.max()
        if max(-low, high) > 360:
            raise InputError(f"{last!r} runs from {low:g}° to {high:g}°. Set fill values to NaN.")
        seam = 0.0 if high > 180 else -180.0
        working = ("HL", "HT") if formula == "wind-wave" else (f"{first} x", f"{first} y")
        return Block(formula, columns, working, (None, None), seam, low >= 0 and high <= 180)
    working = (first, "steepness" if formula == "steepness" else f"{first}*{last}")
    # The period has no limit at zero, so the contour stops just short of the lowest states.
    values = Block(formula, columns, working, ()).forward(record.values[:, columns])
    floors = 0.9 * np.min(values, axis=0, where=values > 0, initial=np.inf)
    return Block(formula, columns, working, tuple(floors.tolist()))


def _find_columns(transform: Transform, variables: Variables) -> tuple[int, ...]:
    formula, names = transform._formula, variables.names
    given = transform._columns or ()
    heights = columns_of(["hs"], names)
    directions = [i for i, name in enumerate(names) if is_direction(name)]
    if formula == "wind-wave":
        directions = columns_of(["relative direction"], names) or directions
    roles = {
        "sqrt": [("Hs", heights)],
        "wind-wave": [("Hs", heights), ("relative direction", directions)],
        "components": [("magnitude", [i - 1 for i in directions if i]), ("direction", directions)],
    }.get(formula, [("Hs", heights), ("period", columns_of(PERIODS, names))])
    # Columns whose names say nothing are taken in the usual order.
    first = int(formula == "wind-wave" and len(names) > 2)
    columns = []
    for place, (column, (role, found)) in enumerate(zip(given, roles, strict=True), first):
        if column is not None:
            found = [variables.index(column)]
        elif not found and place < len(names) and not quantity(names[place]):
            found = [place]
        if len(found) != 1:
            raise InputError(
                f"the space {formula!r} needs one column for {role}, and {len(found)} of"
                f" {', '.join(names)} could be it. Name the columns with contourx.spaces."
            )
        columns.append(found[0])
    return tuple(columns)


def _custom_block(transform: Transform, record: Record) -> Block:
    given = transform._columns or range(len(record.variables))
    columns = tuple(record.variables.index(column) for column in given if column is not None)
    names = transform._names or tuple(f"y{column}" for column in columns)
    if len(names) != len(columns):
        raise InputError(f"the space has {len(columns)} columns but {len(names)} names.")
    block = Block("custom", columns, names, (None,) * len(columns), functions=transform._functions)
    sample = record.values[:: len(record) // 1000 + 1, columns]
    error = np.abs(block.inverse(block.forward(sample)) - sample)
    if (wrong := error > 1e-6 * np.abs(sample).max(axis=0)).any():
        raise InputError(
            f"the space's inverse does not undo its forward function at"
            f" {sample[wrong.any(axis=1)][0].tolist()}. Check the pair."
        )
    return block

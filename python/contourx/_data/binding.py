"""From a `space=` argument to the space of a record's own columns."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._base.arguments import choice
from .._base.errors import DataWarning, InputError, warn
from .._base.quantities import PERIODS, columns_of, is_direction, quantity
from .._base.units import is_stated
from .record import Record
from .space import Block, Space
from .transforms import NAMED, Recipe, Transform, custom, recipe_of
from .variables import Variables


def bind(space: Any, record: Record) -> tuple[Space, Record]:
    """The space that a `space=` argument means, and the record in its working variables."""
    if isinstance(space, tuple | list) and len(space) == 2 and all(map(callable, space)):
        space = custom(*space)
    given = [] if space is None else space if isinstance(space, tuple | list) else [space]
    transforms = [
        t if isinstance(t, Transform) else NAMED[choice(t, "space", NAMED)] for t in given
    ]
    bound = Space.over(record.variables.names, [_block(recipe_of(t), record) for t in transforms])
    working = bound.forward(record.values)
    if not bound.linear and not np.isfinite(working).all():
        bad = ~np.isfinite(working).all(axis=1)
        state = dict(zip(record.variables.names, record.values[bad][0].tolist(), strict=True))
        raise InputError(
            f"{bad.sum():,} rows have no value in this space, such as {state}. Set them to NaN."
        )
    return bound, record.with_values(working, bound.working_variables(record.variables))


def _block(recipe: Recipe, record: Record) -> Block:
    formula, names = recipe.formula, record.variables.names
    if recipe.functions is not None:
        return _custom_block(recipe, record)
    columns = _find_columns(recipe, record.variables)
    first, last = names[columns[0]], names[columns[-1]]
    if formula == "sqrt":
        return Block(formula, columns, (f"sqrt({first})",), (0.0,))
    if formula in ("wind-wave", "components"):
        angles, scale = record.values[:, columns[1]], record.variables.factor(columns[1], "angle")
        low, high = angles.min() * scale, angles.max() * scale
        if scale != 1:
            # A rounded π may lie just beyond the half turn.
            low, high = round(low), round(high)
        if max(-low, high) > 360:
            raise InputError(f"{last!r} runs from {low:g}° to {high:g}°. Set fill values to NaN.")
        working = ("HL", "HT") if formula == "wind-wave" else (f"{first} x", f"{first} y")
        folded = bool(low >= 0 and high <= 180)
        if (
            not is_stated(record.variables.unit(columns[1]))
            and high - low > 3
            and max(-low, high) < 6.3
        ):
            warn(
                f"{last!r} runs only from {low:.3g} to {high:.3g}, and is taken as degrees. If it is"
                f" in radians, name it '{last} (rad)'.",
                DataWarning,
            )
        block = Block(formula, columns, working, (), folded=folded, scale=scale)
        seam, mirrored, floors = block.engine().adapted_to(
            record.values, quantity(last) == "relative direction"
        )
        return replace(block, seam=seam, mirrored=mirrored, floors=tuple(floors))
    working = (first, "steepness" if formula == "steepness" else f"{first}*{last}")
    scale = record.variables.steepness_factor(*columns) if formula == "steepness" else 1.0
    block = Block(formula, columns, working, (), scale=scale)
    return replace(block, floors=tuple(block.engine().adapted_to(record.values, False)[2]))


def _find_columns(recipe: Recipe, variables: Variables) -> tuple[int, ...]:
    formula, names = recipe.formula, variables.names
    given = recipe.columns or ()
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
            found = [place] if "direction" in role or place not in directions else []
        if len(found) != 1:
            raise InputError(
                f"this space needs one column for {role}, and {len(found)} of"
                f" {', '.join(names)} could be it. Name the columns with contourx.spaces."
            )
        columns.append(found[0])
    return tuple(columns)


def _custom_block(recipe: Recipe, record: Record) -> Block:
    given = recipe.columns or range(len(record.variables))
    columns = tuple(record.variables.index(column) for column in given if column is not None)
    names = recipe.names or tuple(f"y{column}" for column in columns)
    if len(names) != len(columns):
        raise InputError(f"the space has {len(columns)} columns but {len(names)} names.")
    block = Block("custom", columns, names, (None,) * len(columns), functions=recipe.functions)
    sample = record.values[:: len(record) // 1000 + 1, columns]
    error = np.abs(block.inverse(block.forward(sample)) - sample)
    if (wrong := error > 1e-6 * np.abs(sample).max(axis=0)).any():
        raise InputError(
            f"the space's inverse does not undo its forward function at"
            f" {sample[wrong.any(axis=1)][0].tolist()}. Check the pair."
        )
    return block


def in_space(record: Record, space: Space) -> Record:
    return record.with_values(
        space.forward(record.values), space.working_variables(record.variables)
    )

"""From a `space=` argument to the space of a record's own columns."""

from dataclasses import replace
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import choice
from .._base.errors import InputError
from .._base.quantities import PERIODS
from .record import Record
from .space import Block, Space
from .transforms import NAMED, Recipe, Transform, custom, recipe_of
from .variables import Variables


def bind(space: Any, record: Record) -> Space:
    """The space that a `space=` argument means for this record."""
    if isinstance(space, tuple | list) and len(space) == 2 and all(map(callable, space)):
        space = custom(*space)
    given = [] if space is None else space if isinstance(space, tuple | list) else [space]
    transforms = [
        t if isinstance(t, Transform) else NAMED[choice(t, "space", NAMED)] for t in given
    ]
    return Space.over(record.variables.names, [_block(recipe_of(t), record) for t in transforms])


def _block(recipe: Recipe, record: Record) -> Block:
    if recipe.functions is not None:
        return _custom_block(recipe, record)
    variables, polar = record.variables, recipe.formula in ("wind-wave", "components")
    columns = _find_columns(recipe, variables)
    block = Block(recipe.formula, columns, (), ())
    if polar:
        block = replace(block, scale=variables.factor(columns[1], "angle"))
    elif recipe.formula == "steepness":
        block = replace(block, scale=variables.steepness_factor(*columns))
    adapted = block.in_core().adapted_to(record.core)
    if recipe.formula == "wind-curve":
        step, medians, spreads = adapted.curve
        block = replace(block, curve=(step, *medians, *spreads))
    names = _core.Space(len(variables), [adapted], []).working_names(variables.core)
    block = replace(
        block, names=tuple(names[j] for j in columns), floors=adapted.floors[: len(columns)]
    )
    if not polar:
        return block
    low, high = (end(columns[1]) * block.scale for end in (record.core.least, record.core.largest))
    if block.scale != 1:
        low, high = round(low), round(high)  # A rounded π may lie just beyond the half turn.
    folded = low >= 0 and high <= 180
    return replace(block, seam=adapted.seam, mirrored=adapted.mirrored, folded=folded)


def _find_columns(recipe: Recipe, variables: Variables) -> tuple[int, ...]:
    formula, names = recipe.formula, variables.names
    given = recipe.columns or ()
    heights, directions = variables.of("hs"), variables.directions
    if formula == "wind-wave":
        directions = variables.of("relative direction") or directions
    roles = {
        "sqrt": [("Hs", heights)],
        "wind-wave": [("Hs", heights), ("relative direction", directions)],
        "wind-curve": [("the wind speed", variables.of("wind")), ("Hs", heights)],
        "components": [("magnitude", [i - 1 for i in directions if i]), ("direction", directions)],
    }.get(formula, [("Hs", heights), ("period", variables.of(*PERIODS))])
    # Columns whose names say nothing are taken in the usual order.
    first = int(formula == "wind-wave" and len(names) > 2)
    columns = []
    for place, (column, (role, found)) in enumerate(zip(given, roles, strict=True), first):
        if column is not None:
            found = [variables.index(column)]
        elif not found and place < len(names) and not variables.descriptions[place].quantity:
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

"""A change of variables, bound to a record's columns. `binding.bind` builds them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, floats, thread_count
from .._base.errors import InputError
from .derive import period_at_steepness, steepness
from .variables import Variables

Function = Callable[[Array], Array]


def _components(magnitude: Array, degrees: Array) -> Any:
    return _core.components(magnitude, degrees, thread_count())


def _angle(x: Array, y: Array) -> Array:
    return np.degrees(np.arctan2(y, x))


_FORMULAS: dict[str, tuple[Callable[..., Sequence[Array]], Callable[..., Sequence[Array]]]] = {
    "linear": (lambda x: (x,), lambda x: (x,)),
    "sqrt": (lambda x: (np.sqrt(x),), lambda r: (r * r,)),
    "components": (_components, lambda x, y: (np.hypot(x, y), _angle(x, y))),
    "wind-wave": (
        lambda hs, angle: _components(np.sqrt(hs), angle),
        lambda x, y: (x * x + y * y, _angle(x, y)),
    ),
    "steepness": (
        lambda hs, t: (hs, steepness(hs, np.where(t > 0, t, np.nan))),
        lambda hs, s: (hs, period_at_steepness(hs, s)),
    ),
    "product": (lambda hs, t: (hs, hs * t), lambda hs, product: (hs, product / hs)),
}


@dataclass(frozen=True)
class Block:
    """Physical columns that turn into as many working ones, in the same places."""

    formula: str
    columns: tuple[int, ...]
    names: tuple[str, ...]
    floors: tuple[float | None, ...]  # Working values below these have no inverse.
    seam: float | None = None  # For a magnitude and a direction: the lowest given back, in degrees.
    folded: bool = False  # The record's directions all lie in [0, 180].
    functions: tuple[Function, Function] | None = None
    scale: float = 1.0  # Turns a direction into degrees, or corrects a steepness for its units.
    mirrored: bool = False  # A folded misalignment, whose sea goes on as its own mirror image.

    def __post_init__(self) -> None:
        if self.functions is None and self.formula not in _FORMULAS:
            raise InputError(f"there is no space formula {self.formula!r}.")

    @property
    def monotone(self) -> bool:
        return self.formula in ("linear", "sqrt")

    def forward(self, values: Array) -> Array:
        if self.scale == 1:
            return self._apply(0, values)
        if self.seam is None:
            return self._apply(0, values) * [1, self.scale]
        return self._apply(0, values * [1, self.scale])

    def inverse(self, values: Array) -> Array:
        if self.seam is None:
            return self._apply(1, values if self.scale == 1 else values / [1, self.scale])
        physical = self._apply(1, values)
        if self.mirrored:
            physical[:, 1] = np.abs(physical[:, 1])
        physical[:, 1] += 360 * (physical[:, 1] < self.seam)
        physical[:, 1] /= self.scale
        return physical

    def _apply(self, way: int, values: Array) -> Array:
        with np.errstate(all="ignore"):
            if self.functions is None:
                return np.asarray(_FORMULAS[self.formula][way](*values.T)).T
            result = floats(self.functions[way](values.copy()), "the space's result")
        if result.shape != values.shape:
            raise InputError(
                f"a function of the space turned shape {values.shape} into {result.shape}."
                " It must take and return one row for each state."
            )
        return result


@dataclass(frozen=True)
class Space:
    """Blocks that cover each column once."""

    blocks: tuple[Block, ...]

    @classmethod
    def over(cls, names: Sequence[str], blocks: Sequence[Block] = ()) -> "Space":
        """The given blocks, with every other column left as it is."""
        used = [column for block in blocks for column in block.columns]
        if len(set(used)) < len(used):
            raise InputError("the space transforms one column twice. Use each column once.")
        rest = [Block("linear", (i,), (n,), (None,)) for i, n in enumerate(names) if i not in used]
        return cls((*blocks, *rest))

    @property
    def linear(self) -> bool:
        return all(block.formula == "linear" for block in self.blocks)

    @property
    def size(self) -> int:
        return sum(len(block.columns) for block in self.blocks)

    @property
    def transverse(self) -> int | None:
        """The working column that a folded misalignment never makes negative."""
        return next((block.columns[1] for block in self.blocks if block.mirrored), None)

    def block_of(self, column: int) -> Block:
        return next(block for block in self.blocks if column in block.columns)

    def forward(self, values: Array) -> Array:
        return self._convert(values, Block.forward)

    def inverse(self, values: Array) -> Array:
        return self._convert(values, Block.inverse)

    def _convert(self, values: Array, way: Callable[[Block, Array], Array]) -> Array:
        if self.linear:
            return values
        result = np.empty(values.shape, order="F")
        for block in self.blocks:
            first, last = block.columns[0], block.columns[-1]
            # A slice needs no copy.
            adjacent = block.columns == tuple(range(first, last + 1))
            columns: Any = slice(first, last + 1) if adjacent else block.columns
            own = values[:, columns]
            result[:, columns] = own if block.formula == "linear" else way(block, own)
        return result

    def working_variables(self, physical: Variables) -> Variables:
        names, units = list(physical.names), list(physical.units)
        for block in self.blocks:
            for column, name in zip(block.columns, block.names, strict=True):
                if name != names[column]:
                    names[column], units[column] = name, ""
        return Variables(tuple(names), tuple(units))

    def restricted(self, columns: Sequence[int]) -> "Space":
        """The space of these columns, renumbered in this order. They must make whole blocks."""
        return Space(
            tuple(
                replace(block, columns=tuple(columns.index(c) for c in block.columns))
                for block in self.blocks
                if block.columns[0] in columns
            )
        )

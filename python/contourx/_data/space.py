"""A change of variables, bound to a record's columns. `binding.bind` builds them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, CachesCore, floats, thread_count
from .._base.errors import InputError
from .variables import Variables

Function = Callable[[Array], Array]


FORMULAS = (
    "linear",
    "sqrt",
    "components",
    "wind-wave",
    "steepness",
    "product",
    "wind-curve",
)  # As in the core.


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
    curve: tuple[float, ...] = ()  # Of Hs on the wind: its step, then its medians and its spreads.

    def __post_init__(self) -> None:
        if self.functions is None and self.formula not in FORMULAS:
            raise InputError(f"there is no space formula {self.formula!r}.")

    @property
    def monotone(self) -> bool:
        return self.formula in ("linear", "sqrt")

    def in_core(self) -> _core.SpaceBlock:
        seam, floors = -180 if self.seam is None else self.seam, (*self.floors, None, None)[:2]
        formula, first, last = FORMULAS.index(self.formula), self.columns[0], self.columns[-1]
        step, *knots = self.curve or (0.0,)
        curve = step, knots[: len(knots) // 2], knots[len(knots) // 2 :]
        return _core.SpaceBlock(
            formula, first, last, self.scale, seam, self.mirrored, floors, curve
        )

    def at_wind(self, speed: float) -> tuple["Block", "Block"]:
        """A wind's curve as a block for each column, which holds at this one speed."""

        def of_hs(forwards: bool) -> Function:
            return lambda hs: self.convert(np.c_[np.full(len(hs), speed), hs], forwards=forwards)[
                :, 1:
            ]

        (wind, hs), (wind_name, hs_name) = self.columns, self.names
        return (
            Block("linear", (wind,), (wind_name,), (None,)),
            Block("custom", (hs,), (hs_name,), (None,), functions=(of_hs(True), of_hs(False))),
        )

    def forward(self, values: Array) -> Array:
        return self.convert(values, forwards=True)

    def inverse(self, values: Array) -> Array:
        return self.convert(values, forwards=False)

    def convert(self, values: Array, *, forwards: bool) -> Array:
        if self.functions is None:
            alone = replace(self, columns=tuple(range(len(self.columns))))
            return _core.Space(len(self.columns), [alone.in_core()], []).convert(
                values, forwards, thread_count()
            )
        with np.errstate(all="ignore"):
            result = floats(self.functions[not forwards](values.copy()), "the space's result")
        if result.shape != values.shape:
            raise InputError(
                f"a function of the space turned shape {values.shape} into {result.shape}."
                " It must take and return one row for each state."
            )
        return result


@dataclass(frozen=True)
class Space(CachesCore):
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
    def follows_wind(self) -> bool:
        return any(block.curve for block in self.blocks)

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
        return self._convert(values, forwards=True)

    def inverse(self, values: Array) -> Array:
        return self._convert(values, forwards=False)

    @cached_property
    def core(self) -> _core.Space:
        built_in = [block.in_core() for block in self.blocks if not block.functions]
        custom = [(b.columns, b.names, b.forward, b.inverse) for b in self.custom]
        return _core.Space(self.size, built_in, custom)

    @property
    def custom(self) -> list[Block]:
        return [block for block in self.blocks if block.functions]

    def _convert(self, values: Array, *, forwards: bool) -> Array:
        return values if self.linear else self.core.convert(values, forwards, thread_count())

    def working_variables(self, physical: Variables) -> Variables:
        return physical if self.linear else physical.renamed(self.core.working_names(physical.core))

    def restricted(self, columns: Sequence[int]) -> "Space":
        """The space of these columns, renumbered in this order. They must make whole blocks."""
        return Space(
            tuple(
                replace(block, columns=tuple(columns.index(c) for c in block.columns))
                for block in self.blocks
                if block.columns[0] in columns
            )
        )

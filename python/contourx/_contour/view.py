"""A region as a contour shows it: sliced at some variables, and projected on others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from .._base.arguments import Array, number
from .._base.errors import InputError
from .._base.units import wrapped
from .._data.variables import Column, Variables
from .._geometry.shape import EmptyRegion, Fixed, Region, Shape


@dataclass(frozen=True, eq=False)
class View:
    region: Region
    variables: Variables  # Of the whole region.
    fixed: Fixed = field(default_factory=dict)
    kept: tuple[int, ...] = ()  # By default, all.

    def __post_init__(self) -> None:
        if not self.kept:
            object.__setattr__(self, "kept", tuple(range(len(self.variables))))

    @cached_property
    def own(self) -> Variables:
        return self.variables.select(self.kept)

    @cached_property
    def shape(self) -> Shape:
        return self.region.view(self.fixed, self.kept)

    @property
    def names(self) -> list[str]:
        return list(self.own.names)

    @property
    def fixed_by_name(self) -> dict[str, float]:
        return {self.variables.names[column]: at for column, at in self.fixed.items()}

    @property
    def where(self) -> str:
        return ", ".join(f"{name} = {value:g}" for name, value in self.fixed_by_name.items())

    def extent(self, column: int) -> Array:
        return self.region.view(self.fixed, [self.kept[column]]).boundary.box[:, 0]

    @cached_property
    def middles(self) -> dict[int, float]:
        return {j: self.region.middle(j, turn) for j, turn in self.variables.turns.items()}

    def on_turn(self, values: Array, columns: Sequence[int]) -> Array:
        """States of these columns of the whole region, with directions as the region gives them."""
        for place, column in enumerate(columns):
            if turn := self.variables.turns.get(column):
                values = np.array(values, float)
                values[..., place] = wrapped(values[..., place], self.middles[column], turn)
        return values

    def fixing(self, at: Fixed) -> Fixed:
        values = self.on_turn(np.array(list(at.values())), list(at))
        return {**self.fixed, **dict(zip(at, values.tolist(), strict=True))}

    def contains(self, values: Array) -> Array:
        inside = np.asarray(np.isfinite(values).all(axis=1))
        if inside.any():
            inside[inside] = self._contains(values if inside.all() else values[inside])
        return inside

    def _contains(self, values: Array) -> Array:
        values = self.on_turn(values, self.kept)
        inside = np.array(self.shape.contains(values))
        # A contour that treats a direction as a plain number may reach past the seam.
        for place, turn in self.own.turns.items():
            rows = np.flatnonzero(~inside)
            if len(rows):
                others = values[rows]
                others[:, place] += np.where(
                    others[:, place] < self.middles[self.kept[place]], turn, -turn
                )
                inside[rows] = self.shape.contains(others)
        return inside

    def project(self, columns: Sequence[Column] | Column) -> "View":
        chosen = [columns] if isinstance(columns, str | int) else list(columns)
        kept = tuple(self.kept[self.own.index(column)] for column in chosen)
        if not kept or len(set(kept)) < len(kept):
            raise InputError(f"project on {chosen}: give one or more different variables.")
        return self if kept == self.kept else replace(self, kept=kept)

    def slice(self, at: Mapping[Any, float]) -> "View":
        given = {
            self.kept[self.own.index(name)]: number(value, f"the slice's {name}")
            for name, value in at.items()
        }
        kept = tuple(column for column in self.kept if column not in given)
        if not given or not kept:
            raise InputError(
                f"a slice fixes some of {', '.join(self.names)}, and leaves at least one free."
                " To test a whole state, use contains."
            )
        cut = replace(self, fixed=self.fixing(given), kept=kept)
        try:
            self.region.check(cut.fixed, kept)
        except EmptyRegion:
            ranges = ", ".join(
                "{} from {:.4g} to {:.4g}".format(self.names[i], *self.extent(i))
                for i in map(self.kept.index, given)
            )
            raise InputError(
                f"the slice at {cut.where} misses the contour, which has {ranges}."
            ) from None
        return cut

"""A region of any form, with a known boundary and a level function."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .._base.arguments import Array, box_axes
from .._base.errors import InputError
from .cutting import LimitedLevel, cut
from .implicit import TracedShape, grid_points, implicit_view
from .limits import NOTHING_LEFT, Limit
from .shape import Boundary, EmptyRegion, Fixed, Level, Region, Shape


@dataclass(frozen=True, eq=False)
class RingLevel:
    rings: Boundary

    def __call__(self, points: Array) -> Array:
        return self.rings.ring_level(points)


@dataclass(frozen=True, eq=False)
class TableLevel:
    """A level function on a grid, which stands in for one that cannot be saved."""

    box: Array
    levels: Array

    @classmethod
    def of(cls, function: Level, box: Array) -> "TableLevel":
        nodes = max(4, int(300_000 ** (1 / box.shape[1])))
        levels = function(grid_points(box_axes(box, nodes)))
        cap = np.abs(levels[np.isfinite(levels)]).max()
        return cls(
            box,
            np.nan_to_num(levels, nan=cap, posinf=cap, neginf=-cap).reshape(
                (nodes,) * box.shape[1]
            ),
        )

    def __call__(self, points: Array) -> Array:
        from scipy.interpolate import interpn

        axes = box_axes(self.box, len(self.levels))
        return interpn(axes, np.array(self.levels), points, bounds_error=False, fill_value=np.inf)


def _padded(box: Array) -> Array:
    return box + 0.02 * np.ptp(box, axis=0) * np.c_[[-1, 1]]


@dataclass(frozen=True, eq=False)
class LevelRegion(Region):
    boundary: Boundary
    level: Level

    @classmethod
    def of_rings(cls, rings: Boundary) -> "LevelRegion":
        return cls(rings, RingLevel(rings))

    @classmethod
    def standing_in_for(cls, shape: Shape) -> "LevelRegion":
        """The same boundary, with a level function made of numbers alone."""
        boundary = shape.boundary
        if boundary.vertices.shape[1] == 2 and boundary.closed:
            return cls.of_rings(boundary)
        return cls(boundary, TableLevel.of(shape.level, _padded(boundary.box)))

    def limited(self, limits: Sequence[Limit]) -> "LevelRegion":
        try:
            boundary = cut(self.boundary, self.level, limits)
        except EmptyRegion:
            raise InputError(NOTHING_LEFT) from None
        return (
            self
            if boundary is self.boundary
            else LevelRegion(boundary, LimitedLevel(self.level, tuple(limits)))
        )

    def view(self, fixed: Fixed, kept: Sequence[int]) -> Shape:
        vertices = self.boundary.vertices
        if list(kept) == list(range(vertices.shape[1])):
            return TracedShape(self.boundary, self.level)
        if len(kept) == 1 and not fixed:
            spans = [
                np.array([part.min(0), part.max(0)])[:, kept[0]] for part in self.boundary.parts
            ]
            return _intervals(np.array(spans))
        if fixed and vertices.shape[1] == 2:
            return self._cut_rings(*next(iter(fixed.items())))
        shape = implicit_view(self.level, _padded(self.boundary.box), fixed, kept, vertices)
        if len(kept) == vertices.shape[1]:
            return TracedShape(self.boundary.reordered(kept), shape.level)
        return TracedShape(shape.boundary, None if len(kept) == 2 and shape.costly else shape.level)

    def _cut_rings(self, column: int, at: float) -> Shape:
        edges = self.boundary.edges()
        a, b = edges[:, 0, column] - at, edges[:, 1, column] - at
        # An edge owns its lower end, unless the cut is at the very top.
        crosses = (a > 0) != (b > 0) if a.max() > 0 else (a < 0) != (b < 0)
        if not crosses.any():
            raise EmptyRegion
        start, end = edges[crosses, :, 1 - column].T
        values = np.sort(start + (end - start) * a[crosses] / (a - b)[crosses])
        if not self.boundary.closed:
            values = np.array([min(values[0], self.boundary.box[0, 1 - column]), values[-1]])
        return _intervals(values.reshape(-1, 2))


@dataclass(frozen=True, eq=False)
class _IntervalLevel:
    spans: Array

    def __call__(self, points: Array) -> Array:
        return np.maximum(self.spans[:, 0] - points, points - self.spans[:, 1]).min(axis=1)


def _intervals(spans: Array) -> Shape:
    merged: list[Array] = []
    for span in spans[np.argsort(spans[:, 0])]:
        if merged and span[0] <= merged[-1][1]:
            merged[-1][1] = max(merged[-1][1], span[1])
        else:
            merged.append(span)
    return TracedShape(Boundary.of([s[:, None] for s in merged]), _IntervalLevel(np.array(merged)))

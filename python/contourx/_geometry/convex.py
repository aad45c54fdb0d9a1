"""A region that is convex in some variable space."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, thread_count
from .._base.units import middle_of
from .._data.space import Space
from .body import Body
from .envelope import envelope
from .implicit import bisect, implicit_view
from .limits import Limit
from .mapped import MappedBody, physical_box
from .shape import Boundary, EmptyRegion, Fixed, Region, Shape


@dataclass(frozen=True, eq=False)
class ConvexRegion(Region):
    polytope: _core.Polytope
    space: Space
    limits: tuple[Limit, ...] = ()  # Those that are not planes in this space.
    with_all_planes: _core.Polytope | None = None  # Where those that face a fold were left out.

    @classmethod
    def of(cls, polytope: _core.Polytope, space: Space) -> "ConvexRegion":
        """The polytope, cut where the space has no inverse, and without the planes that face a fold."""
        if space.linear:
            return cls(polytope, space)
        body = _core.Contour.enclosing(polytope, space.core).body
        if space.transverse is None:
            return cls(body, space)
        whole = _core.within_floors(polytope, space.core)
        return cls(body, space, (), None if np.array_equal(whole.offsets, body.offsets) else whole)

    def limited(self, limits: Sequence[Limit]) -> "ConvexRegion":
        planes, curved = [], list(self.limits)
        for limit in limits:
            if limit.turn and self.space.block_of(limit.columns[0]).formula == "linear":
                limit = limit.around(_middle(self.polytope, limit.columns[0], limit.turn))
            if (flat := limit.planes(self.space)) is None:
                curved.append(limit)
            else:
                planes.append(flat)
        whole = self.with_all_planes and _cut(self.with_all_planes, planes)
        return ConvexRegion(_cut(self.polytope, planes), self.space, tuple(curved), whole)

    def within(self, other: "ConvexRegion") -> "ConvexRegion":
        """The part that lies in another region of the same space."""
        normals = other.polytope.normals / other.polytope.spread
        offsets = other.polytope.offsets + normals @ other.polytope.center
        return replace(self, polytope=_core.cut(self.polytope, normals, offsets))

    @cached_property
    def body(self) -> Body:
        return Body.whole(self.polytope)

    def middle(self, column: int, turn: float) -> float:
        block = self.space.block_of(column)
        if block.seam is not None:
            return (block.seam + 180) / block.scale
        if block.formula == "linear":
            return _middle(self.polytope, column, turn)
        return super().middle(column, turn)

    def upper(self, column: int, given: Sequence[int], values: Array) -> Array:
        short = any(block.folded for block in self.space.blocks) and self.with_all_planes is None
        engine = _core.Contour(self.polytope, self.space.core)
        tops = [cut.high for cut in self.limits if cut.columns == (column,) and cut.low <= 0]
        only_tops = not self.limits or (self.space.follows_wind and len(tops) == len(self.limits))
        if short or not only_tops or not engine.has_upper(column, given):
            return super().upper(column, given, values)
        return np.minimum(
            engine.upper(column, given, values, thread_count()), min(tops, default=np.inf)
        )

    def check(self, fixed: Fixed, kept: Sequence[int]) -> None:
        # The fewest variables that the fixed ones and the limits involve tell the most cheaply.
        involved = [*fixed, *(c for limit in self.limits for c in limit.columns)]
        partners = sorted(
            {c for j in involved for c in self.space.block_of(j).columns} - set(fixed)
        )
        _ = self.view(fixed, partners or kept[:1]).boundary

    def view(self, fixed: Fixed, kept: Sequence[int]) -> Shape:
        """Do exactly what is linear in the space, and leave only the rest to a level function."""
        flat: Fixed = {}
        for block in self.space.blocks:
            if block.curve and block.columns[0] in fixed:
                others = tuple(other for other in self.space.blocks if other is not block)
                space = Space((*others, *block.at_wind(fixed[block.columns[0]])))
                return replace(self, space=space).view(fixed, kept)
            short = block.folded and self.with_all_planes is None
            if short and 0 <= (angle := fixed.get(block.columns[1], -1) * block.scale) <= 180:
                # With all its planes, a contour stops a hair short of the ends of its directions.
                fixed = {**fixed, block.columns[1]: min(max(angle, 0.5), 179.5) / block.scale}
            if all(column in fixed for column in block.columns):
                values = block.forward(np.array([[fixed[c] for c in block.columns]]))[0]
                flat.update(zip(block.columns, values, strict=True))
        free = [j for j in self.body.axes if j not in flat]
        wanted = {*kept, *fixed, *(c for limit in self.limits for c in limit.columns)} - set(flat)
        used = sorted({c for column in wanted for c in self.space.block_of(column).columns})
        body = self.body.sliced(flat).projected([free.index(column) for column in used])
        space = self.space.restricted(used)
        order = [used.index(column) for column in kept]
        if len(used) == len(kept) and not self.limits:
            return MappedBody(body, space, order)
        limited = _Limited(MappedBody(body, space, range(len(used))), self.limits, used, fixed)
        rest = {used.index(column): at for column, at in fixed.items() if column not in flat}
        return _CurvedView(limited, rest, order)


def _cut(polytope: _core.Polytope, planes: Sequence[tuple[Array, Array]]) -> _core.Polytope:
    return (
        _core.cut(polytope, *map(np.concatenate, zip(*planes, strict=True))) if planes else polytope
    )


def _clip(ring: Array, excess: Array) -> Array:
    """The part of a ring where a linear excess is not positive."""
    after, inside = np.roll(np.arange(len(ring)), -1), excess <= 0
    edges = np.flatnonzero(inside != inside[after])
    shares = excess[edges] / (excess[edges] - excess[after[edges]])
    crossings = ring[edges] + shares[:, None] * (ring[after[edges]] - ring[edges])
    return np.insert(ring, edges + 1, crossings, axis=0)[np.insert(inside, edges + 1, True)]


def _middle(polytope: _core.Polytope, column: int, turn: float) -> float:
    axis = np.eye(len(polytope.center))[column]
    low, high = Body.whole(polytope).farthest(np.array([-axis, axis]))[:, column]
    return middle_of(low, high, turn)


@dataclass(frozen=True, eq=False)
class _Limited:
    """The level function of a body within limits that may involve columns sliced away."""

    mapped: MappedBody
    limits: tuple[Limit, ...]
    columns: list[int]
    fixed: Fixed

    def __call__(self, points: Array) -> Array:
        level = self.mapped.level(points)
        for limit in self.limits:
            values = [
                points[:, self.columns.index(c)]
                if c in self.columns
                else np.full(len(points), self.fixed[c])
                for c in limit.columns
            ]
            level = np.maximum(level, limit.level(np.stack(values, axis=1)))
        return level


@dataclass(frozen=True, eq=False)
class _CurvedView(Shape):
    """A slice or projection that splits a block of the space, or meets a curved limit."""

    limited: _Limited
    fixed: Fixed
    kept: list[int]

    @cached_property
    def _corners(self) -> Array:
        """The body's corners, drawn in to the limits."""
        mapped = self.limited.mapped
        working = mapped.body.vertices if len(self.kept) > 3 else mapped.starts()
        beyond = self.limited(mapped.physical(working)) > 1e-9
        if beyond.any() and not beyond.all():
            inside = np.broadcast_to(working[~beyond].mean(axis=0), working[beyond].shape)
            working = working.copy()
            working[beyond] = bisect(
                lambda points: self.limited(mapped.physical(points)), inside, working[beyond]
            )
        return mapped.physical(working)

    @cached_property
    def _implicit(self) -> Shape:
        box = physical_box(self.limited.mapped.body, self.limited.mapped.space)
        return implicit_view(self.limited, box, self.fixed, self.kept, self._corners)

    def level(self, points: Array) -> Array:
        if len(self.kept) == 2 and len(self.limited.columns) > 2 + len(self.fixed):
            return self.boundary.ring_level(points)
        return self._implicit.level(points)

    def _clipped(self) -> Boundary:
        """Limits on the wind and Hs are straight in those variables, so they cut the ring itself."""
        ring = self.limited.mapped.boundary.vertices
        for limit in self.limited.limits:
            column = self.limited.columns.index(limit.columns[0])
            ring = _clip(ring, ring[:, column] - limit.high)
            ring = _clip(ring, limit.low - ring[:, column])
        if not len(ring):
            raise EmptyRegion
        boundary = Boundary.of([ring])
        if len(self.kept) == 2:
            return boundary.reordered(self.kept)
        return Boundary.of([boundary.box[:, self.kept]])

    def trace(self) -> Boundary:
        mapped = self.limited.mapped
        if mapped.space.follows_wind and len(self.limited.columns) == 2 and not self.fixed:
            return self._clipped()
        if len(self.kept) > 3 and not self.fixed and len(self.kept) == len(self.limited.columns):
            return Boundary.of(
                [self._corners[self.contains(self._corners[:, self.kept])][:, self.kept]]
            )
        if len(self.kept) == 1 and self.limited.limits and not self.fixed:
            inside = self._corners[self.limited(self._corners) <= 1e-9][:, self.kept]
            reached = np.vstack([self._implicit.boundary.vertices, inside])
            return Boundary.of([np.array([reached.min(axis=0), reached.max(axis=0)])])
        curved = [block for block in mapped.space.blocks if not block.monotone]
        plain = not self.fixed and not self.limited.limits and len(self.kept) <= 3
        if plain and len(curved) == 1 and len(curved[0].columns) == 2:
            (column,) = set(self.kept) & set(curved[0].columns)
            if curved[0].seam is None or column == curved[0].columns[0]:
                boundary = envelope(mapped.body, mapped.space, column)
                return boundary.reordered([sorted(self.kept).index(c) for c in self.kept])
        return self._implicit.boundary

"""A convex body seen in physical variables, where its straight edges curve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .. import _core
from .._base.arguments import Array, thread_count
from .._base.errors import InputError
from .._data.space import Block, Space
from .body import MOST_HULL_DIMENSIONS, Body
from .hull import convex_surface
from .implicit import ImplicitShape
from .shape import Boundary, Level, Shape, anticlockwise, subdivide

_RING_POINTS = 720


def physical_box(body: Body, space: Space) -> Array:
    box = np.empty((2, len(body.axes)))
    for block in space.blocks:
        shadow = body.projected(sorted(block.columns))
        own = space.restricted(sorted(block.columns))
        if block.monotone:
            points = own.inverse(shadow.box)
        elif len(block.columns) == 2:
            points = np.concatenate(physical_rings(shadow.vertices, own))
        else:
            points = own.inverse(shadow.vertices)
        ends = np.array([np.nanmin(points, axis=0), np.nanmax(points, axis=0)])
        if len(block.columns) > 2:
            # Curved faces can bulge past the corners.
            ends += 0.05 * np.ptp(ends, axis=0) * np.c_[[-1, 1]]
        box[:, sorted(block.columns)] = ends
    return box


def physical_rings(polygon: Array, space: Space) -> list[Array]:
    if space.linear:
        return [polygon]
    block = space.blocks[0]
    if block.seam is None:
        return [anticlockwise(space.inverse(subdivide(polygon, _RING_POINTS)))]
    in_degrees = replace(block, scale=1.0)
    rings = _polar_rings(anticlockwise(polygon[:, block.columns]), in_degrees, block.seam)
    return [anticlockwise((ring / [1, block.scale])[:, block.columns]) for ring in rings]


def _half_ring(polygon: Array, block: Block) -> Array:
    """An edge along the fold passes the origin, where the direction turns from opposed to aligned."""
    points = subdivide(polygon, _RING_POINTS)
    on_fold, ring = points[:, 1] <= 1e-9 * np.abs(points).max(), block.inverse(points)
    left = points[:, 0] < 0
    ring[on_fold, 1] = 180.0 * left[on_fold]
    turns = np.flatnonzero(on_fold & left & np.roll(on_fold & ~left, -1))
    return np.insert(ring, turns[0] + 1, [[0, 180], [0, 0]], axis=0) if len(turns) else ring


def _polar_rings(polygon: Array, block: Block, seam: float) -> list[Array]:
    """Magnitude against direction, cut where the direction wraps around."""
    if block.mirrored:
        return [_half_ring(polygon, block)]
    after = np.roll(polygon, -1, axis=0)
    crosses = np.flatnonzero((polygon[:, 1] < 0) != (after[:, 1] < 0))
    a, b = polygon[crosses], after[crosses]
    on_axis = a + (b - a) * (a[:, 1] / (a[:, 1] - b[:, 1]))[:, None]
    on_axis[:, 1] = 0
    points = subdivide(np.insert(polygon, crosses + 1, on_axis, axis=0), _RING_POINTS)
    ring = block.inverse(points)
    on_seam = (points[:, 1] == 0) & (points[:, 0] * np.cos(np.radians(seam)) > 0)
    if not on_seam.any():
        return [ring]
    ring[on_seam, 1] = seam
    if len(on_axis) and on_axis[:, 0].min() < 0 < on_axis[:, 0].max():
        ring = ring[np.argsort(ring[:, 1], kind="stable")]
        return [np.vstack([ring, [[ring[0, 0], seam + 360], [0, seam + 360], [0, seam]]])]
    late = ring[:, 1] > seam + 180
    wrapped = ring + np.outer(on_seam, [0, 360])
    halves = [ring[~late], wrapped[late | on_seam]]
    return [half for half in halves if np.ptp(half[:, 1]) > 0]


def _split_triangles(vertices: Array, triangles: Array) -> tuple[Array, Array]:
    sides = np.sort(np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2), axis=2)
    edges, which = np.unique(sides.reshape(-1, 2), axis=0, return_inverse=True)
    (a, b, c), (ab, bc, ca) = triangles.T, len(vertices) + which.reshape(-1, 3).T
    quarters = [(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]
    return np.vstack([vertices, vertices[edges].mean(axis=1)]), np.hstack(quarters).T


@dataclass(frozen=True, eq=False)
class MappedBody(Shape):
    """A body and its space. The shape's variable i is the body's axis order[i]."""

    body: Body
    space: Space
    order: Sequence[int]

    def working(self, points: Array) -> Array:
        return self.space.forward(points[:, np.argsort(self.order)])

    def physical(self, points: Array) -> Array:
        return self.space.inverse(points)[:, self.order]

    def level(self, points: Array) -> Array:
        return np.nan_to_num(self.body.excess(self.working(points)), nan=np.inf)

    def contains(self, points: Array) -> Array:
        if self.body.is_whole:
            return self.body.polytope.contains(self.working(points), thread_count())
        return super().contains(points)

    def trace(self) -> Boundary:
        boundary = self._trace_in_body_order()
        if not (self.space.linear or np.isfinite(boundary.vertices).all()):
            raise InputError(
                "the contour reaches states for which the space's inverse has no value."
                " Make the inverse hold there, or use another space."
            )
        return boundary.reordered(self.order)

    def _trace_in_body_order(self) -> Boundary:
        vertices, dimensions = self.body.vertices, len(self.order)
        if dimensions == 1:
            return Boundary.of([np.sort(self.space.inverse(vertices), axis=0)])
        if dimensions == 2:
            return Boundary.of(physical_rings(vertices, self.space))
        if dimensions > 3:
            return Boundary.of([self.space.inverse(vertices)])
        if any(block.seam is not None for block in self.space.blocks):
            plain = MappedBody(self.body, self.space, range(3))
            box = physical_box(self.body, self.space)
            return ImplicitShape(plain.level, box, self.space.inverse(vertices)).boundary
        triangles = convex_surface(vertices)
        while not self.space.linear and len(triangles) < 8000:
            vertices, triangles = _split_triangles(vertices, triangles)
        return Boundary.of([self.space.inverse(vertices)], triangles)

    def support(self, directions: Array) -> Array:
        own = directions[:, np.argsort(self.order)]
        linear = [b.columns[0] for b in self.space.blocks if b.formula == "linear"]
        straight = ~np.delete(own, linear, axis=1).any(axis=1)
        reach = np.empty(len(own))
        reach[straight] = np.einsum("ij,ij->i", own[straight], self.body.farthest(own[straight]))
        for i in np.flatnonzero(~straight):
            reach[i] = self._curved_support(own[i])
        return reach

    def _curved_support(self, direction: Array) -> float:
        used = sorted(
            {c for j in np.flatnonzero(direction).tolist() for c in self.space.block_of(j).columns}
        )
        shadow = MappedBody(
            self.body.projected(used), self.space.restricted(used), range(len(used))
        )
        return float(shadow.maximise(lambda points: points @ direction[used]) @ direction[used])

    def candidates(self) -> Array:
        return super().candidates() if len(self.order) < 3 else self.physical(self.starts())

    def starts(self) -> Array:
        """Corners, or where there are too many, the ends of the body along many directions."""
        dimensions = len(self.order)
        if dimensions <= 3 or (dimensions == 4 and self.body.is_whole):
            return self.body.vertices
        random = np.random.default_rng(0).normal(size=(400, dimensions))
        directions = np.vstack([_core.lattice_directions(dimensions, 2), random])
        return self.body.farthest(directions / np.ptp(self.body.box, axis=0))

    def maximise(self, function: Level) -> Array:
        if len(self.order) < 3:
            return super().maximise(function)

        def value(working: Array) -> Array:
            return function(self.physical(working))

        starts = self.starts()
        if not self.body.is_whole and len(self.order) > MOST_HULL_DIMENSIONS:
            # Such a shadow has no planes of its own, so its whole body is searched.
            axes = list(self.body.axes)
            best = _core.largest_on_body(
                self.body.polytope,
                lambda points: value(points[:, axes]),
                starts[:0],
                thread_count(),
            )[axes]
        else:
            best = _core.largest_on_body(self.body.half_spaces, value, starts, thread_count())
        return self.physical(best[None])[0]

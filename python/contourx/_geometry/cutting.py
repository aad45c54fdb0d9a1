"""Cutting a region that is known by its boundary and its level function."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._base.arguments import Array
from .._data.derive import period_at_steepness
from .implicit import ImplicitShape, bisect
from .limits import Limit
from .shape import Boundary, Level

_ARC_POINTS = 100


@dataclass(frozen=True, eq=False)
class LimitedLevel:
    level: Level
    limits: tuple[Limit, ...]

    def __call__(self, points: Array) -> Array:
        return np.max(
            [self.level(points), *(_broken(limit)(points) for limit in self.limits)], axis=0
        )


def _broken(limit: Limit) -> Level:
    return lambda points: limit.level(points[:, limit.columns])


def cut(boundary: Boundary, level: Level, limits: Sequence[Limit]) -> Boundary:
    """The same object if the limits do not touch it. May raise EmptyRegion."""
    vertices = boundary.vertices
    within = np.all([_broken(limit)(vertices) <= 0 for limit in limits], axis=0)
    if within.all():
        return boundary
    if vertices.shape[1] == 2:
        parts = boundary.parts
        for limit in limits:
            parts = [
                own for part in parts if len(own := _clipped(part, limit, boundary.closed)) > 1
            ]
        return Boundary.of(parts, None, boundary.closed)
    box = boundary.box
    for limit in (limit for limit in limits if len(limit.columns) == 1 and not limit.turn):
        box[:, limit.columns] = np.clip(box[:, limit.columns], limit.low, limit.high)
    marks = vertices[within] if within.any() else None
    traced = ImplicitShape(LimitedLevel(level, tuple(limits)), box, marks).boundary
    # Beyond three variables a boundary is only points, and the grid's are few.
    return (
        traced
        if vertices.shape[1] <= 3
        else Boundary.of([np.vstack([vertices[within], traced.vertices])])
    )


def _clipped(ring: Array, limit: Limit, closed: bool) -> Array:
    """After Sutherland and Hodgman, for one end of the limit at a time."""
    if len(limit.columns) == 1 and not limit.turn and np.isfinite([limit.low, limit.high]).all():
        ring = _clipped(ring, replace(limit, low=-np.inf), closed)
        return _clipped(ring, replace(limit, high=np.inf), closed)
    within = _broken(limit)(ring) <= 0
    crosses = np.flatnonzero((within != np.roll(within, -1))[: None if closed else -1])
    if not len(crosses):
        return ring[within]
    after, leaves = (crosses + 1) % len(ring), within[crosses]
    inner, outer = ring[np.where(leaves, crosses, after)], ring[np.where(leaves, after, crosses)]
    points = bisect(_broken(limit), inner, outer, 100)
    added = [point[None] for point in points]
    for k in np.flatnonzero(leaves) if closed and len(limit.columns) == 2 else ():
        # A limit on steepness is a curve, which the ring follows until it comes back.
        arc = np.linspace(points[k], points[(k + 1) % len(points)], _ARC_POINTS, endpoint=False)
        hs, period = limit.columns
        arc[:, period] = period_at_steepness(np.maximum(arc[:, hs], 0), limit.high)
        added[k] = arc
    places = np.repeat(crosses + 1, [len(own) for own in added])
    return np.insert(ring, places, np.vstack(added), axis=0)[np.insert(within, places, True)]

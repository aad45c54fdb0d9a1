"""Slices and projections of a convex body, from its half-spaces alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import _core
from .._base.arguments import Array, thread_count
from .._base.errors import FitError, InputError
from .._base.progress import map_threads
from .hull import convex_hull
from .shape import ON_BOUNDARY, EmptyRegion, Fixed

MOST_HULL_DIMENSIONS = 4


def corners(polytope: _core.Polytope) -> Array:
    """The core's verified vertices, or Qhull's should the verification fail."""
    try:
        return polytope.vertices()
    except FitError:
        return _qhull_corners(polytope)


def _qhull_corners(polytope: _core.Polytope) -> Array:
    from scipy.spatial import HalfspaceIntersection, QhullError

    center, spread = polytope.center, polytope.spread
    inside = (polytope.inscribed_ball()[0] - center) / spread
    try:
        cell = HalfspaceIntersection(np.c_[polytope.normals, -polytope.offsets], inside)
    except QhullError as error:
        raise FitError(f"the half-spaces could not be intersected: {error}") from None
    points = _distinct(cell.intersections)
    if len(center) == 2:
        points = points[np.argsort(np.arctan2(*(points - inside).T[::-1]))]
    points = center + spread * points
    if not np.abs(polytope.excess(points, thread_count())).max() < 1e-8:
        raise FitError("the intersection of the half-spaces failed its verification.")
    return points


def _distinct(points: Array) -> Array:
    return points[np.sort(np.unique(points.round(10), axis=0, return_index=True)[1])]


def with_planes(polytope: _core.Polytope, normals: Array, offsets: Array) -> _core.Polytope:
    """The polytope cut by normals @ x <= offsets, which are in its own units."""
    center, spread = polytope.center, polytope.spread
    return _core.Polytope(
        np.vstack([polytope.normals, normals * spread]),
        np.r_[polytope.offsets, offsets - normals @ center],
        center,
        spread,
    )


def section(polytope: _core.Polytope, fixed: Fixed) -> _core.Polytope:
    """The polytope of the other columns, which may be empty. It is centred for accuracy."""
    normals, center, spread = polytope.normals, polytope.center, polytope.spread
    columns = list(fixed)
    free = [j for j in range(len(center)) if j not in fixed]
    at = (np.array(list(fixed.values())) - center[columns]) / spread[columns]
    offsets = polytope.offsets - normals[:, columns] @ at
    normals = normals[:, free]
    cuts = np.abs(normals).max(axis=1) > 1e-9
    if not np.isfinite(at).all() or (offsets[~cuts] < -ON_BOUNDARY).any():
        raise EmptyRegion
    return _core.Polytope(normals[cuts], offsets[cuts], center[free], spread[free])


@dataclass(frozen=True, eq=False)
class Body:
    """A polytope's shadow on some of its axes, in ascending order."""

    polytope: _core.Polytope
    axes: tuple[int, ...]

    @classmethod
    def whole(cls, polytope: _core.Polytope) -> "Body":
        return cls(polytope, tuple(range(len(polytope.center))))

    @property
    def is_whole(self) -> bool:
        return len(self.axes) == len(self.polytope.center)

    def sliced(self, fixed: Fixed) -> "Body":
        """The slice at values of some of the body's own axes."""
        if not fixed:
            return self
        at = {self.axes[axis]: value for axis, value in fixed.items()}
        polytope = section(self.polytope, at)
        inside, radius = polytope.inscribed_ball()
        if radius < -ON_BOUNDARY:
            raise EmptyRegion
        # A slice that only touches the body gets just enough room to have corners.
        shift = polytope.normals @ ((inside - polytope.center) / polytope.spread)
        offsets = np.maximum(polytope.offsets - shift, ON_BOUNDARY / 2)
        polytope = _core.Polytope(polytope.normals, offsets, inside, polytope.spread)
        return Body(polytope, tuple(a - sum(j < a for j in at) for a in self.axes if a not in at))

    def projected(self, axes: Sequence[int]) -> "Body":
        if len(axes) == len(self.axes):
            return self
        return Body(self.polytope, tuple(self.axes[axis] for axis in axes))

    def farthest(self, directions: Array) -> Array:
        full = np.zeros((len(directions), len(self.polytope.center)))
        full[:, self.axes] = directions
        return self.polytope.farthest(full, thread_count())[:, self.axes]

    @cached_property
    def box(self) -> Array:
        axes = np.eye(len(self.axes))
        return np.array([self.farthest(sign * axes).diagonal() for sign in (-1, 1)])

    @cached_property
    def vertices(self) -> Array:
        """The corners; anticlockwise in two dimensions."""
        if self.is_whole:
            return corners(self.polytope)
        if len(self.axes) == 1:
            return self.box
        center, spread = self._frame
        return center + spread * self._hull.points[self._hull.vertices]

    @cached_property
    def half_spaces(self) -> _core.Polytope:
        if self.is_whole:
            return self.polytope
        if len(self.axes) == 1:
            return _core.Polytope(np.c_[[-1.0, 1.0]], np.ones(2), *self._frame)
        planes = _distinct(self._hull.equations)
        return _core.Polytope(planes[:, :-1], -planes[:, -1], *self._frame)

    def excess(self, points: Array) -> Array:
        """Negative inside, in about the body's own size."""
        if self.is_whole or len(self.axes) <= MOST_HULL_DIMENSIONS:
            return self.half_spaces.excess(points, thread_count())
        return np.array([self._lack_of_room(point) for point in points])

    def _lack_of_room(self, point: Array) -> float:
        try:
            cut = section(self.polytope, dict(zip(self.axes, point, strict=True)))
        except EmptyRegion:
            return np.inf
        return -cut.inscribed_ball()[1]

    @property
    def _frame(self) -> tuple[Array, Array]:
        return self.box.mean(axis=0), np.ptp(self.box, axis=0) / 2

    @cached_property
    def _hull(self) -> Any:
        """Grow a hull of support points until the body ends at each of its faces."""
        if len(self.axes) > MOST_HULL_DIMENSIONS:
            raise InputError(
                f"a projection on {len(self.axes)} variables has too many vertices to find."
                f" Project on {MOST_HULL_DIMENSIONS} or fewer, or use slice, support or contains."
            )
        center, spread = self._frame
        # A body that is thin beside its polytope's spread cannot be located more finely.
        tolerance = 1e-10 * max(1, (self.polytope.spread[list(self.axes)] / spread).max())

        def reach(normals: Array) -> Array:
            return (self.farthest(normals / spread) - center) / spread

        points = _distinct(reach(_core.lattice_directions(len(self.axes), 2)))
        for _ in self.axes:
            widths, across = np.linalg.svd(points - points[0])[1:]
            if len(widths) == len(self.axes) and widths[-1] > 1e-6:
                break
            points = _distinct(np.vstack([points, reach(np.array([across[-1], -across[-1]]))]))

        settled: set[bytes] = set()
        while True:
            hull = convex_hull(points)
            keys = [plane.tobytes() for plane in hull.equations.round(11)]
            fresh = {key: place for place, key in enumerate(keys) if key not in settled}
            settled.update(fresh)
            planes = hull.equations[list(fresh.values())]
            # Like directions in a row share their planes.
            planes = planes[np.argsort(np.arctan2(planes[:, 1], planes[:, 0]))]
            found = reach(planes[:, :-1])
            beyond = np.einsum("ij,ij->i", found, planes[:, :-1]) + planes[:, -1] > tolerance
            if not beyond.any():
                return hull
            points = _distinct(np.vstack([points[hull.vertices], found[beyond]]))


def find_vertices(bodies: Sequence[Body], threads: int) -> None:
    """Fill in whole bodies' vertices in parallel, which cached_property's lock would prevent."""
    found = map_threads(corners, [body.polytope for body in bodies], threads)
    for body, vertices in zip(bodies, found, strict=True):
        vars(body)["vertices"] = vertices

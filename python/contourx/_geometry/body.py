"""Slices and projections of a convex body, from its half-spaces alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, thread_count
from .._base.errors import FitError
from .._base.progress import map_threads
from .shape import EmptyRegion, Fixed

MOST_HULL_DIMENSIONS = _core.max_projected_dimensions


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
        if (polytope := _core.slice(self.polytope, at)) is None:
            raise EmptyRegion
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
        return self.box if len(self.axes) == 1 else self._shadow[1]

    @property
    def half_spaces(self) -> _core.Polytope:
        return self.polytope if self.is_whole else self._shadow[0]

    def excess(self, points: Array) -> Array:
        """Negative inside, in about the body's own size."""
        if self.is_whole or len(self.axes) <= MOST_HULL_DIMENSIONS:
            return self.half_spaces.excess(points, thread_count())
        return -np.array(
            [
                _core.room_at(self.polytope, dict(zip(self.axes, point, strict=True)))
                for point in points
            ]
        )

    @cached_property
    def _shadow(self) -> tuple[_core.Polytope, Array]:
        return _core.project(self.polytope, self.axes, thread_count())


def find_vertices(bodies: Sequence[Body], threads: int) -> None:
    """Fill in whole bodies' vertices in parallel, which cached_property's lock would prevent."""
    found = map_threads(corners, [body.polytope for body in bodies], threads)
    for body, vertices in zip(bodies, found, strict=True):
        vars(body)["vertices"] = vertices

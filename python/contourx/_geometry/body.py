"""Slices and projections of a convex body, from its half-spaces alone."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, thread_count
from .._base.errors import FitError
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
        # A slice is first checked and then drawn, so the last one is kept.
        last_at, polytope = vars(self).get("_last_slice", (None, None))
        if at != last_at:
            vars(self)["_last_slice"] = at, (polytope := _core.slice(self.polytope, at))
        if polytope is None:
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


@contextmanager
def finding_vertices(bodies: Sequence[Body], threads: int) -> Iterator[None]:
    """Fills in whole bodies' vertices on the other threads meanwhile, and then helps to finish."""
    with ThreadPoolExecutor(max(threads - 1, 1)) as pool:
        futures = [pool.submit(corners, body.polytope) if threads > 1 else None for body in bodies]
        yield
        for body, future in reversed(list(zip(bodies, futures, strict=True))):
            waiting = future is None or future.cancel()
            # cached_property's lock would let only one thread work.
            vars(body)["vertices"] = (
                future.result() if future and not waiting else corners(body.polytope)
            )

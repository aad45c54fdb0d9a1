"""What every region offers once it has been sliced and projected."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .. import _core
from .._base.arguments import Array, frozen, thread_count
from .._base.units import middle_of
from .hull import convex_surface
from .limits import Limit

Level = Callable[[Array], Array]
Fixed = dict[int, float]

# A level this small still counts as inside, so that a contour contains its own vertices.
ON_BOUNDARY = 1e-9


class EmptyRegion(Exception):
    """A slice has missed. The contour, which knows the names, words the message."""


@dataclass(frozen=True, eq=False)
class Boundary:
    """Intervals' ends in 1-D, ordered rings in 2-D, surfaces in 3-D, and points beyond that."""

    vertices: Array
    sizes: tuple[int, ...]  # Each part's number of vertices.
    triangles: Array | None = None
    closed: bool = True  # False for a 2-D curve with two ends.

    @classmethod
    def of(
        cls, parts: Sequence[Array], triangles: Array | None = None, closed: bool = True
    ) -> "Boundary":
        if not len(parts):
            raise EmptyRegion
        vertices = parts[0] if len(parts) == 1 else np.concatenate(parts)
        faces = None if triangles is None else frozen(triangles)
        return cls(frozen(vertices), tuple(len(part) for part in parts), faces, closed)

    @classmethod
    def traced(cls, found: _core.Boundary | None) -> "Boundary":
        if found is None:
            raise EmptyRegion
        triangles = found.triangles
        return cls(
            found.vertices, tuple(found.sizes), triangles if len(triangles) else None, found.closed
        )

    @property
    def parts(self) -> list[Array]:
        return np.split(self.vertices, np.cumsum(self.sizes)[:-1])

    @property
    def box(self) -> Array:
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @cached_property
    def faces(self) -> Array:
        """A surface's triangles. One that was given none is the image of `sphere_points`."""
        if self.triangles is not None:
            return self.triangles
        return frozen(convex_surface(_core.sphere_points(len(self.vertices), 3)))

    def edges(self) -> Array:
        """The 2-D rings' edges, as (edge, end, coordinate)."""
        return self._edges

    @cached_property
    def _edges(self) -> Array:
        edges = [np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in self.parts]
        return np.concatenate([ring if self.closed else ring[:-1] for ring in edges])

    def ring_level(self, points: Array) -> Array:
        """The signed distance from the 2-D rings, in units of their extent."""
        extent = np.ptp(self.vertices, axis=0)
        return _core.ring_distance(
            (self.edges() / extent).reshape(-1, 4), points / extent, thread_count()
        )

    def reordered(self, columns: Sequence[int]) -> "Boundary":
        if list(columns) == sorted(columns):
            return self
        parts = [part[:, columns] for part in self.parts]
        if len(columns) == 2:
            return Boundary.of([part[::-1] for part in parts], None, self.closed)
        triangles = self.faces if len(columns) == 3 else None
        if triangles is not None and np.linalg.det(np.eye(3)[list(columns)]) < 0:
            triangles = triangles[:, ::-1]
        return Boundary.of(parts, triangles)


def signed_area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def anticlockwise(ring: Array) -> Array:
    return ring if signed_area(ring) >= 0 else ring[::-1]


def subdivide(ring: Array, total: int, closed: bool = True) -> Array:
    """The ring's own vertices, and about `total` more spread along its edges."""
    ends = np.vstack([ring, ring[:1]]) if closed else ring
    steps = np.diff(ends, axis=0)
    lengths = np.linalg.norm(steps / np.maximum(np.ptp(ring, axis=0), 1e-300), axis=1)
    pieces = np.maximum(np.ceil(lengths / max(lengths.sum(), 1e-300) * total), 1).astype(int)
    edge = np.repeat(np.arange(len(pieces)), pieces)
    share = (np.arange(len(edge)) - (np.cumsum(pieces) - pieces)[edge]) / pieces[edge]
    points = ends[edge] + share[:, None] * steps[edge]
    return points if closed else np.vstack([points, ring[-1:]])


class Shape(ABC):
    """A set of points in physical variables."""

    @abstractmethod
    def level(self, points: Array) -> Array:
        """Negative inside, and growing outwards."""

    @abstractmethod
    def trace(self) -> Boundary: ...

    @cached_property
    def boundary(self) -> Boundary:
        return self.trace()

    def contains(self, points: Array) -> Array:
        return self.level(points) <= ON_BOUNDARY

    def candidates(self) -> Array:
        """Points all over the boundary, close enough to search among."""
        boundary = self.boundary
        if boundary.vertices.shape[1] != 2:
            return boundary.vertices
        return np.concatenate([subdivide(ring, 4000, boundary.closed) for ring in boundary.parts])

    def support(self, directions: Array) -> Array:
        vertices = self.boundary.vertices
        return np.array([(vertices @ direction).max() for direction in directions])

    def maximise(self, function: Level) -> Array:
        """The point of the boundary where the function is largest."""
        points = self.candidates()
        return points[function(points).argmax()]


class Region(ABC):
    @abstractmethod
    def view(self, fixed: Fixed, kept: Sequence[int]) -> Shape:
        """Slice at the fixed values, then project on the kept columns. May raise EmptyRegion."""

    def middle(self, column: int, turn: float) -> float:
        """The middle of the turn in which the region gives this direction."""
        low, high = self.view({}, [column]).boundary.box[:, 0]
        return middle_of(low, high, turn)

    def upper(self, column: int, given: Sequence[int], values: Array) -> Array:
        """The column's largest value at each row of values of the given ones; NaN off the region."""
        found = np.full(len(values), np.nan)
        for k, row in enumerate(values.tolist()):
            with suppress(EmptyRegion):
                found[k] = self.view(
                    dict(zip(given, row, strict=True)), [column]
                ).boundary.vertices.max()
        return found

    @abstractmethod
    def limited(self, limits: Sequence[Limit]) -> "Region":
        """The part within the limits."""

    def check(self, fixed: Fixed, kept: Sequence[int]) -> None:
        """Raise EmptyRegion if that view has no points."""
        _ = self.view(fixed, kept).boundary

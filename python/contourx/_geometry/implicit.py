"""Shapes that are known only through a level function, and their slices and projections."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _core
from .._base.arguments import Array, box_axes
from .shape import Boundary, EmptyRegion, Fixed, Level, Shape

_NODES = {1: 1500, 2: 150, 3: 40}
_MOST_NODES = 400_000


def grid_points(axes: Sequence[Array]) -> Array:
    return np.stack(np.meshgrid(*axes, indexing="ij", copy=False)).reshape(len(axes), -1).T


def _node_points(axes: Sequence[Array], nodes: Array) -> Array:
    indices = np.unravel_index(nodes, [len(axis) for axis in axes])
    return np.stack([axis[index] for axis, index in zip(axes, indices, strict=True)]).T


def bisect(level: Level, inside: Array, outside: Array, steps: int = 36) -> Array:
    """Points just inside the boundary, between pairs of points on either side of it."""
    for _ in range(steps):
        middle = (inside + outside) / 2
        within = (level(middle) <= 0)[:, None]
        inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
    return inside


@dataclass(frozen=True, eq=False)
class ImplicitShape(Shape):
    """The points of a box where a function is not positive.

    The grid passes through the extremes of the `landmarks`, so that sharp tips are not cut off.
    A `costly` function is traced on a coarser grid.
    """

    function: Level
    box: Array
    landmarks: Array | None = None
    costly: bool = False

    def level(self, points: Array) -> Array:
        return self.function(points)

    def trace(self) -> Boundary:
        dimensions = self.box.shape[1]
        nodes = _NODES.get(dimensions) or max(4, int(_MOST_NODES ** (1 / dimensions)))
        axes = box_axes(self.box, nodes // 2 if self.costly else nodes)
        if self.landmarks is not None and dimensions <= 3:
            tips = self.landmarks[np.r_[self.landmarks.argmin(0), self.landmarks.argmax(0)]]
            tips = np.clip(tips + 1e-7 * (self.landmarks.mean(axis=0) - tips), *self.box)
            axes = [np.union1d(axis, tip) for axis, tip in zip(axes, tips.T, strict=True)]
        inside = (self.function(grid_points(axes)) <= 0).reshape([len(axis) for axis in axes])
        # A rim of outside nodes, on the box itself, closes the boundary there.
        axes = [np.pad(axis, 1, mode="edge") for axis in axes]

        def locate(within: Array, beyond: Array) -> Array:
            ends = _node_points(axes, within), _node_points(axes, beyond)
            return bisect(self.function, *ends, steps=14 if self.costly else 32)

        return Boundary.traced(_core.trace_nodes(np.pad(inside, 1), locate))


@dataclass(frozen=True, eq=False)
class _Shadow:
    """A level function with some columns fixed, and minimised over those that are not kept."""

    function: Level
    box: Array
    fixed: Fixed
    kept: list[int]
    hidden: list[int]

    def __call__(self, points: Array) -> Array:
        full = np.empty((len(points), self.box.shape[1]))
        full[:, self.kept] = points
        full[:, list(self.fixed)] = list(self.fixed.values())
        if not self.hidden:
            return self.function(full)
        pieces = np.array_split(full, len(full) // 2000 + 1)
        return np.concatenate([self._least(piece) for piece in pieces])

    def _best_of(self, full: Array, trials: Array) -> tuple[Array, Array]:
        """The least level among each point's (point, trial, hidden) values, and where it is."""
        states = np.repeat(full[:, None], trials.shape[1], axis=1)
        states[:, :, self.hidden] = trials
        levels = self.function(states.reshape(-1, full.shape[1])).reshape(states.shape[:2])
        best = np.arange(len(full)), np.nan_to_num(levels, nan=np.inf).argmin(axis=1)
        return levels[best], states[best][:, self.hidden]

    def _least(self, full: Array) -> Array:
        box, count = self.box[:, self.hidden], len(self.hidden)
        nodes = {1: 33, 2: 11, 3: 6}.get(count, 3)
        coarse = grid_points(box_axes(box, nodes))
        least, place = self._best_of(full, coarse[None])
        moves = grid_points([np.array([0, -1, 1])] * count)
        if count > 3:
            moves = moves[np.abs(moves).sum(axis=1) <= 1]
        step = np.ptp(box, axis=0) / (nodes - 1)
        for _ in range(12 if count == 1 else 24):
            step = step * (0.5 if count == 1 else 0.7)
            rest = np.flatnonzero(np.isfinite(least) & (least > 0))
            if not len(rest):
                break
            trials = np.clip(place[rest, None] + moves * step, *box)
            least[rest], place[rest] = self._best_of(full[rest], trials)
        return least


def implicit_view(
    function: Level, box: Array, fixed: Fixed, kept: Sequence[int], landmarks: Array | None
) -> ImplicitShape:
    """The slice and projection of function <= 0. Landmarks are points of the whole boundary."""
    margin = 1e-9 * np.ptp(box, axis=0)
    if any(not box[0, j] - margin[j] <= at <= box[1, j] + margin[j] for j, at in fixed.items()):
        raise EmptyRegion
    hidden = [j for j in range(box.shape[1]) if j not in fixed and j not in kept]
    if landmarks is not None and fixed:
        # Near a tip the slice is small, and only the nearest landmarks lead to it.
        offsets = (landmarks[:, list(fixed)] - list(fixed.values())) / margin[list(fixed)]
        landmarks = landmarks[np.argsort(np.abs(offsets).sum(axis=1))[:2]]
    shadow = _Shadow(function, box, fixed, list(kept), hidden)
    marks = None if landmarks is None else landmarks[:, kept]
    return ImplicitShape(shadow, box[:, kept], marks, costly=bool(hidden))


@dataclass(frozen=True, eq=False)
class TracedShape(Shape):
    """A boundary that is already known, with its level function; in 2-D its rings can serve."""

    known: Boundary
    function: Level | None = None

    def level(self, points: Array) -> Array:
        return self.known.ring_level(points) if self.function is None else self.function(points)

    def trace(self) -> Boundary:
        return self.known

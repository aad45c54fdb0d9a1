"""The largest value of a function on a boundary in three or more variables.

A narrow resonance is a thin ridge that passes between the corners. So the search starts from points
close together all along the outlines, and then tries ever smaller random steps from the best.
"""

import itertools
from collections.abc import Callable

import numpy as np

from .._base.arguments import Array
from .body import MOST_HULL_DIMENSIONS, Body
from .implicit import bisect
from .shape import Level, subdivide
from .sphere import sphere_points

_OUTLINE_POINTS = 1500
_STARTS, _TRIALS, _ROUNDS = 6, 48, 44


def outlines(body: Body) -> Array:
    """Points of the body all along its outline in each pair of axes."""
    count, circle = len(body.axes), sphere_points(120, 2)
    size, rings = np.ptp(body.box, axis=0), []
    for pair in itertools.combinations(range(count), 2):
        directions = np.zeros((len(circle), count))
        directions[:, pair] = circle
        rings.append(subdivide(body.farthest(directions / size), _OUTLINE_POINTS))
    return np.vstack(rings)


def search_surface(body: Body, value: Level, starts: Array) -> Array:
    """A few local maxima of the body's surface, the best first."""
    if not body.is_whole and len(body.axes) > MOST_HULL_DIMENSIONS:
        return starts[np.argsort(-value(starts))[:_STARTS]]
    planes, middle = body.half_spaces, starts.mean(axis=0)
    normals = planes.normals / planes.spread
    slopes = (normals / (planes.offsets - normals @ (middle - planes.center))[:, None]).T

    def onto(points: Array) -> Array:
        # Just inside, where the space is sure to have an inverse.
        rays = points - middle
        return middle + rays * ((1 - 1e-12) / (rays @ slopes).max(axis=1, keepdims=True))

    return refine(value, starts, onto)


def along_rays(level: Level, middle: Array) -> Callable[[Array], Array]:
    """Moves points that are near the boundary onto it, or at least inside, as seen from `middle`."""

    def onto(points: Array) -> Array:
        inner, outer = (middle + share * (points - middle) for share in (0.6, 1.4))
        inner = np.where((level(inner) <= 0)[:, None], inner, np.nan)
        return np.where(
            np.isnan(inner),
            np.nan,
            bisect(level, np.where(np.isnan(inner), middle, inner), outer, 22),
        )

    return onto


def refine(value: Level, starts: Array, onto: Callable[[Array], Array]) -> Array:
    """`onto` puts trial points on the boundary, or gives NaN."""
    values, size = value(starts), np.maximum(np.ptp(starts, axis=0), 1e-300)
    chosen, open_values = [], values.copy()
    for _ in range(_STARTS):
        chosen.append(best := int(open_values.argmax()))
        open_values[np.abs((starts - starts[best]) / size).max(axis=1) < 0.1] = -np.inf
    points, values, random = starts[chosen], values[chosen], np.random.default_rng(0)
    rows = np.arange(len(points))
    for step in np.geomspace(0.15, 2e-5, _ROUNDS):
        # Each axis has a step of its own size, so that some trials run along a ridge.
        shape = (len(points), _TRIALS, len(size))
        moves = random.normal(size=shape) * step * size * 10 ** random.uniform(-1.5, 0.3, shape)
        trials = onto((points[:, None] + moves).reshape(-1, len(size))).reshape(shape)
        trials = np.where(np.isnan(trials), points[:, None], trials)
        found = value(trials.reshape(-1, len(size))).reshape(shape[:2])
        better = found.max(axis=1) > values
        points[better], values[better] = (
            trials[rows, found.argmax(axis=1)][better],
            found.max(axis=1)[better],
        )
    return points[np.argsort(-values)]

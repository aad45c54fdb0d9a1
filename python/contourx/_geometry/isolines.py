"""The boundary of a set of grid nodes."""

from collections.abc import Callable, Sequence

import numpy as np

from .. import _core
from .._base.arguments import Array
from .shape import Boundary, EmptyRegion, signed_area

Locate = Callable[[Array, Array], Array]

_PIECE = 1 << 15


def grid_points(axes: Sequence[Array]) -> Array:
    return np.stack(np.meshgrid(*axes, indexing="ij", copy=False)).reshape(len(axes), -1).T


def node_points(axes: Sequence[Array], nodes: Array) -> Array:
    indices = np.unravel_index(nodes, [len(axis) for axis in axes])
    return np.stack([axis[index] for axis, index in zip(axes, indices, strict=True)]).T


def trace_grid(inside: Array, locate: Locate) -> Boundary:
    """The boundary of the nodes that are inside, none of which is on the grid's rim.

    locate(inside, outside) gives the boundary's points between pairs of flat node indices.
    """
    if inside.ndim == 2:
        return _rings(inside, locate)
    edges, triangles, surfaces = _core.level_crossings(inside)
    if not len(edges):
        raise EmptyRegion
    points = np.empty((len(edges), inside.ndim), order="F")
    for start in range(0, len(edges), _PIECE):
        points[start : start + _PIECE] = locate(*edges[start : start + _PIECE].T)
    if inside.ndim == 1:
        return Boundary.of(list(points.reshape(-1, 2, 1)))
    if inside.ndim > 3:
        return _point_parts(points, edges[:, 0], inside)
    if not surfaces.any():
        return Boundary.of([points], triangles)
    parts, order = _by_part(points, surfaces)
    return Boundary.of(parts, np.argsort(order).astype(np.int32)[triangles])


def _rings(inside: Array, locate: Locate) -> Boundary:
    import contourpy

    rows, columns = (np.flatnonzero(inside.any(axis=other)) for other in (1, 0))
    if not len(rows):
        raise EmptyRegion
    around = inside[rows[0] - 1 : rows[-1] + 2, columns[0] - 1 : columns[-1] + 2]
    lines = contourpy.contour_generator(z=around.T, line_type="Separate").lines(0.5)
    middles = (
        np.concatenate([np.asarray(line)[:-1] for line in lines])
        + np.array([rows[0], columns[0]])
        - 1
    )
    a, b = (
        np.ravel_multi_index(tuple(side(middles).astype(int).T), inside.shape)
        for side in (np.floor, np.ceil)
    )
    a_inside = inside.ravel()[a]
    points = locate(np.where(a_inside, a, b), np.where(a_inside, b, a))
    rings = np.split(points, np.cumsum([len(line) - 1 for line in lines])[:-1])
    rings = [ring[(ring != np.roll(ring, 1, axis=0)).any(axis=1)] for ring in rings]
    return Boundary.of(sorted((r for r in rings if len(r)), key=lambda r: -abs(signed_area(r))))


def _by_part(points: Array, labels: Array) -> tuple[list[Array], Array]:
    """The points of each label, largest part first, and the order in which they now stand."""
    sizes = np.bincount(labels)
    order = np.lexsort((labels, -sizes[labels]))
    return np.split(points[order], np.cumsum(np.sort(sizes[sizes > 0])[::-1])[:-1]), order


def _point_parts(points: Array, nodes: Array, inside: Array) -> Boundary:
    from scipy.ndimage import label

    labels = label(inside, structure=np.ones((3,) * inside.ndim))[0]
    return Boundary.of(_by_part(points, labels.ravel()[nodes])[0])

"""The boundary of the nodes of a grid that reach a level."""

from collections.abc import Callable, Sequence

import numpy as np

from .. import _core
from .._arguments import Array
from .shape import Boundary, EmptyRegion, signed_area

Locate = Callable[[Array, Array], Array]


def grid_points(axes: Sequence[Array]) -> Array:
    return np.stack(np.meshgrid(*axes, indexing="ij", copy=False)).reshape(len(axes), -1).T


def node_points(axes: Sequence[Array], nodes: Array) -> Array:
    indices = np.unravel_index(nodes, [len(axis) for axis in axes])
    return np.stack([axis[index] for axis, index in zip(axes, indices, strict=True)]).T


def trace_grid(field: Array, level: float, locate: Locate) -> Boundary:
    """The boundary of field >= level, where the grid's outermost nodes are all below the level.

    locate(inside, outside) gives the boundary's points between pairs of flat node indices.
    """
    if field.ndim == 2:
        return _rings(field >= level, locate)
    edges, triangles = _core.level_crossings(field, level)
    if not len(edges):
        raise EmptyRegion
    points = locate(edges[:, 0], edges[:, 1])
    if field.ndim == 1:
        return Boundary.of(list(points.reshape(-1, 2, 1)))
    if field.ndim > 3:
        return _point_parts(points, edges[:, 0], field >= level)
    return _surfaces(points, triangles)


def _rings(inside: Array, locate: Locate) -> Boundary:
    import contourpy

    lines = contourpy.contour_generator(z=inside.T.astype(float), line_type="Separate").lines(0.5)
    if not lines:
        raise EmptyRegion
    middles = np.concatenate([np.asarray(line)[:-1] for line in lines])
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


def _surfaces(points: Array, triangles: Array) -> Boundary:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    # Two sides of each triangle link all three of its corners.
    links = (triangles[:, :2].ravel(), triangles[:, 1:].ravel())
    graph = coo_array((np.ones(len(links[0]), bool), links), shape=(len(points),) * 2)
    count, labels = connected_components(graph, directed=False)
    if count == 1:
        return Boundary.of([points], triangles)
    parts, order = _by_part(points, labels)
    return Boundary.of(parts, np.argsort(order).astype(np.int32)[triangles])


def _point_parts(points: Array, nodes: Array, inside: Array) -> Boundary:
    from scipy.ndimage import label

    labels = label(inside, structure=np.ones((3,) * inside.ndim))[0]
    return Boundary.of(_by_part(points, labels.ravel()[nodes])[0])
